"""Reads the chains of a whole project."""

import sys
from collections import Counter
from threading import Lock
from typing import NamedTuple

from edt_engine.languages import get_language
from edt_engine.pipeline.together import topic_words
from edt_engine.progress import Progress, part_of, silent
from edt_engine.project.across.chains import Chain, chains_of
from edt_engine.project.across.grouping import Group, groups_of
from edt_engine.project.echoes import occurring
from edt_engine.project.project import Project
from edt_engine.project.search import look_at
from edt_engine.statistical.topics import cluster
from edt_engine.store import Listing

_OPENING = 2000  # characters, which tell a document's topic
_AT_ONCE = 500


class _Read(NamedTuple):
    state: object  # what it was read under
    language: str
    text: str
    words: tuple[str, ...]
    chains: tuple[Chain, ...]


class Scanner:
    """It remembers what it has read, even in a cancelled scan, and reads again only what has changed.

    Keep it to one project and annotator. Any thread may scan, with a connection of its own.
    """

    def __init__(self) -> None:
        self._lock = Lock()
        self._read: dict[int, _Read] = {}  # by document
        self._votes: dict[str, dict[str, Counter[str]]] = {}  # by language, the decided strings
        self._words: list[tuple[str, ...]] = []
        self._topics: list[list[int]] = []

    def scan(self, project: Project, progress: Progress = silent) -> list[Group]:
        """Every chain that has a name or an id is in one of the groups."""
        with self._lock:
            project.refresh()
            rows = project.store.documents.listing(project.annotator)
            for language in {row.language for row in rows}:
                self._forget_echoed(project, language, progress)
            self._read_all(project, rows, part_of(progress, 0.0, 0.9))
            documents = [self._read[row.document_id] for row in rows]
            words = [document.words for document in documents]
            if words != self._words:
                self._words, self._topics = words, cluster(words)
            chains = [document.chains for document in documents]
            return groups_of(chains, self._topics, project.scheme, part_of(progress, 0.9, 1.0))

    def _read_all(self, project: Project, rows: list[Listing], progress: Progress) -> None:
        settings = project.settings
        look = (settings.scheme_yaml, settings.suggestions, settings.rulebook.forgotten)
        for first in range(0, len(rows), _AT_ONCE):
            some = rows[first : first + _AT_ONCE]
            revisions = project.store.documents.revisions([row.set_id for row in some if row.set_id])
            for number, row in enumerate(some, first):
                progress(number / len(rows), "Reading chains")
                known = self._read.get(row.document_id)
                if known and known.state == (row.name, look, revisions.get(row.set_id or 0)):
                    continue
                sheet = look_at(project, row)
                if known and (known.text, known.language) == (sheet.text, sheet.language):
                    words = known.words
                else:
                    words = tuple(map(sys.intern, topic_words(sheet.text[:_OPENING], sheet.language)))
                state = (row.name, look, (sheet.owner.revision, sheet.output_revision))
                self._read[row.document_id] = _Read(
                    state, sheet.language, sheet.text, words, tuple(chains_of(sheet))
                )

    def _forget_echoed(self, project: Project, language: str, progress: Progress) -> None:
        """A string decided in one document changes the suggestions of others, with nothing stored there."""
        strings = project.shelf.decided_strings(project.annotator, language)
        strings.catch_up()
        old, new = self._votes.get(language, {}), {string: +tags for string, tags in strings.votes.items()}
        changed = {string for string in old.keys() | new.keys() if old.get(string) != new.get(string)}
        normalise = get_language(language).normalise
        for id, read in self._read.items() if changed else ():
            progress(0.0, "Reading chains")
            if read.language == language and any(occurring(changed, normalise(read.text))):
                self._read[id] = read._replace(state=None)
        self._votes[language] = new
