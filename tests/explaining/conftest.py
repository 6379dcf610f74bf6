import pytest

from edt_engine.document import Document
from edt_engine.pipeline.rulebook import Rulebook
from edt_engine.project import Project, edits
from edt_engine.project.reasons import Excerpt, Inquiry
from edt_engine.project.rule_list import list_rules


class Study:
    """A project without a starter, whose every suggestion comes from a rule that a test can name."""

    def __init__(self, path):
        self.project = Project.create(path, scheme="ace2003")
        self.do(edits.ChooseBase(None), edits.ChooseRecipe("tbl-tag"))

    def do(self, *steps):
        for edit in steps:
            self.project.apply(edit)
        self.project.annotate(outdated_only=True)

    def add(self, name, text):
        self.project.import_documents([Document(name, text, "zh")])
        self.project.annotate(outdated_only=True)

    def teach(self, name, text, **types):
        self.add(name, text)
        for words, type in types.items():
            for start in (at for at in range(len(text)) if text.startswith(words, at)):
                self.project.apply(edits.AddMention(name, start, start + len(words), type, "NOM"))
        if others := [mention.key for mention in self.project.sheet(name).mentions() if mention.suggested]:
            self.project.apply(edits.DeleteMentions(name, others))
        self.project.apply(edits.FinishDocument(name))

    def write(self, instead=None, **data):
        [line] = Rulebook.from_data([{key.rstrip("_"): value for key, value in data.items()}]).kept
        self.do(edits.WriteRule(line, instead))
        return line

    def retrain(self):
        self.project.retrain(guarded=False)

    def reopen(self):
        self.project.close()
        self.project = self.project.reopen()

    def rule(self, words):
        return next(row for row in list_rules(self.project) if words in row.text)

    def marks(self, name="new"):
        document = self.project.document(name)
        return {document.text_of(mention): mention.type for mention in document.mentions or ()}

    def why(self, words, name="new", nth=0):
        sheet = self.project.sheet(name)
        start = [at for at in range(len(sheet.text)) if sheet.text.startswith(words, at)][nth]
        span = start, start + len(words)
        excerpt = Excerpt.around(self.project, self.project.sheet(name), start)
        return Inquiry(self.project, excerpt).reasons(self.project, span, sheet.mention_on(*span), sheet.text)


@pytest.fixture
def study(tmp_path):
    study = Study(tmp_path / "study.edt")
    yield study
    study.project.close()


@pytest.fixture
def taught(study):
    """It has learned that 公司 is an organisation and 记者 a person."""
    text = "公司发布产品。记者提出问题。天气很好，公司增加产量。时间不多，记者离开。桌子上有苹果和报纸。"
    study.teach("old", text, 公司="ORG", 记者="PER")
    study.add("new", "记者说，这家公司在码头有仓库。")
    study.retrain()
    assert study.marks() == {"记者": "PER", "公司": "ORG"}
    return study
