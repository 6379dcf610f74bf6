"""The shipped heads, on the real multilingual BERT."""

import json

import pytest

from edt_engine.document import Document
from edt_engine.pipeline.encoder_starter import encoder_starter
from edt_engine.project import STARTER, Project, edits
from edt_engine.shipped import resource
from tests.cli.conftest import edt, windows  # noqa: F401
from tests.encoder.setting import found

NEWS = "挪威首相斯特勒昨天访问了上海。他说，挪威愿意同复旦大学合作。"
SAMPLES = {
    "zh": (NEWS, {("挪威", "GPE"), ("斯特勒", "PER"), ("上海", "GPE"), ("他", "PER"), ("复旦大学", "ORG")}),
    "en": ("Mrs. Harlow left London, and she never came back.", {("Mrs. Harlow", "PER"), ("London", "GPE")}),
    "ar": ("ولد نجيب محفوظ في القاهرة.", {("نجيب محفوظ", "PER"), ("القاهرة", "LOC")}),
}
SHIPPED = sorted(path.stem for path in resource("models", "encoder").glob("*.edtm"))


@pytest.mark.parametrize("language", SHIPPED)
def test_the_command_tags_with_the_starter_of_the_text(real_encoder, edt, tmp_path, language):  # noqa: F811
    text, expected = SAMPLES[language]
    (tmp_path / "text.txt").write_text(text, encoding="utf-8")
    record = json.loads(edt("tag", "text.txt", "--model", "encoder").out)
    assert {(text[m["start"] : m["end"]], m["type"]) for m in record["mentions"]} >= expected


def test_the_starter_links_in_either_script(real_encoder):
    for text in (NEWS, "挪威首相斯特勒昨天訪問了上海。他說，挪威願意同復旦大學合作。"):
        output = encoder_starter("zh").annotate(text)
        entity = {output.text_of(mention): mention.entity for mention in output.mentions}
        assert entity["他"] == entity["斯特勒"] != entity["挪威"]


def test_switching_it_on_helps_at_once_and_one_fix_still_carries_over(real_encoder, tmp_path):
    with Project.create(tmp_path / "news.edt") as project:
        project.import_documents([Document("first", NEWS), Document("second", "记者昨天采访了复旦大学。")])
        project.annotate()
        project.apply(edits.ChooseRecipe("encoder"))
        project.annotate()
        assert found(project.document("first")) == found(encoder_starter("zh").annotate(NEWS))
        assert project.model().recipe == "encoder"

        start = NEWS.index("复旦大学")
        project.apply(edits.AddMention("first", start, start + 4, "FAC", "NAM"))
        project.retrain()
        assert ("复旦大学", "FAC") in found(project.document("second"))


def test_the_starter_follows_the_recipe_and_undo_but_no_base_stays_no_base(tmp_path):
    with Project.create(tmp_path / "news.edt") as project:
        project.apply(edits.ChooseRecipe("encoder"))
        assert project.models.base() is encoder_starter("zh")
        project.apply(edits.ChooseRecipe("tbl"))
        assert project.settings.base == STARTER
        project.undo()
        assert project.models.base() is encoder_starter("zh")
        project.apply(edits.ChooseBase(None))
        project.apply(edits.ChooseRecipe("default"))
        assert project.models.base() is None
