import pytest

from edt_engine.document import Document, Mention
from edt_engine.project import Project


class Desk:
    """One document under review, spoken of by its words rather than by offsets."""

    def __init__(self, project):
        self.project = project

    def open(self, text, suggested=(), name="doc"):
        """`suggested` holds (words, type, entity), in reading order."""
        mentions, start = [], 0
        for words, type, entity in suggested:
            start = text.index(words, start)
            mentions.append(Mention(start, start + len(words), type, "NAM", entity))
            start += 1
        self.project.import_documents([Document(name, text, "zh", mentions=mentions or None)])
        self.name = name
        self.sheet = self.project.sheet(name)

    def span(self, words, nth=0):
        start = -1
        for _ in range(nth + 1):
            start = self.sheet.text.index(words, start + 1)
        return start, start + len(words)

    def mention(self, words, nth=0):
        return self.sheet.mention_on(*self.span(words, nth))

    def key(self, words, nth=0):
        return self.mention(words, nth).key

    def entity(self, words, nth=0):
        return self.mention(words, nth).entity

    def do(self, edit, *arguments, **options):
        return self.project.apply(edit(self.name, *arguments, **options))

    def labels(self):
        return {self.sheet.text_of(m): m.type for m in self.sheet.mentions()}

    def chains(self):
        return [[self.sheet.text_of(m) for m in entity.mentions] for entity in self.sheet.document().entities]

    def words(self):
        return "/".join(map(self.sheet.text_of, self.sheet.tokens()))

    def reopen(self):
        self.project.close()
        self.project = self.project.reopen()
        self.sheet = self.project.sheet(self.name)


@pytest.fixture
def project(location):
    with Project.create(location, scheme="ace2003") as project:
        yield project


@pytest.fixture
def desk(project):
    desk = Desk(project)
    yield desk
    desk.project.close()
