"""Consistency checks. Each is a module with a `find(documents)`, listed in CHECKS."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from edt_engine.document import Document, Mention, Review
from edt_engine.progress import Progress, silent
from edt_engine.project.checks import mixed_chain, pronoun_chain, stray_head, two_labels
from edt_engine.project.checks.finding import Finding, Place
from edt_engine.project.project import Project
from edt_engine.project.search import look_at
from edt_engine.project.sheet import Sheet

__all__ = ["CHECKS", "Finding", "Place", "check_documents", "check_project"]

CHECKS = (two_labels, mixed_chain, pronoun_chain, stray_head)


def check_documents(documents: Sequence[Document]) -> list[Finding]:
    return [finding for check in CHECKS for finding in check.find(documents)]


def check_project(
    project: Project,
    documents: Iterable[str] | None = None,
    *,
    suggestions: bool = False,
    progress: Progress = silent,
) -> list[Finding]:
    """Check the annotator's decisions, and with `suggestions` all that the window shows."""
    rows = project.store.documents.listing(project.annotator)
    if documents is not None:
        wanted = set(documents)
        rows = [row for row in rows if row.name in wanted]
    if not suggestions:
        worked_on = {row.id for row in project.store.documents.decided_sets()}
        rows = [row for row in rows if row.set_id in worked_on]
    views = []
    for number, row in enumerate(rows):
        progress(number / len(rows), "Checking")
        sheet = look_at(project, row)
        mentions = list(sheet.mentions() if suggestions else _decided(sheet))
        review = Review(finished=sheet.finished or suggestions)
        views.append(Document(sheet.id, sheet.text, sheet.language, mentions=mentions, review=review))
    return check_documents(views)


def _decided(sheet: Sheet) -> Iterator[Mention]:
    """A link that is only suggested is nobody's mistake yet."""
    for mention in sheet.mentions():
        if sheet.link_decided(mention.key):
            yield mention
        elif not mention.suggested:
            yield replace(mention, entity=None)
