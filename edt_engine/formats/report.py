"""What happened to each file of an import."""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import StrEnum

from edt_engine.wording import Message


class NoteKind(StrEnum):
    REPAIRED = "repaired"
    SKIPPED = "skipped"  # faulty, or of no known format
    NOT_KEPT = "not kept"  # sound, but with no place in a document: relations, events, bridging
    ASSUMED = "assumed"  # the likeliest of several readings


@dataclass(frozen=True)
class Note:
    kind: NoteKind
    path: str
    line: int | None
    message: Message

    def __str__(self) -> str:
        return _in_words(self, [self.line] if self.line else [], 1)


@dataclass(frozen=True)
class FileRead:
    path: str
    format: str
    encoding: str | None  # a key of ENCODINGS unless the user named another; None for Word and Excel files
    documents: int


@dataclass
class Report:
    files: list[FileRead] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    failed: list[str] = field(default_factory=list)  # files that could not be read; each has a note too

    def lines(self) -> list[str]:
        """What was read, then the warnings."""
        return [*self.summary(), *self.warnings()]

    def summary(self) -> list[str]:
        """A line for each format and encoding."""
        groups: defaultdict[str, list[FileRead]] = defaultdict(list)
        for file in self.files:
            groups[", ".join(filter(None, (file.format, file.encoding)))].append(file)
        return [
            f"Read {counted(sum(file.documents for file in files), 'document')} from "
            f"{files[0].path if len(files) == 1 else counted(len(files), 'file')} ({kind})."
            for kind, files in groups.items()
        ]

    def warnings(self) -> list[str]:
        """The notes in words. Those that say the same of one file share a line."""
        groups: defaultdict[tuple[str, str, str], list[Note]] = defaultdict(list)
        for note in self.notes:
            groups[note.path, note.kind, note.message].append(note)
        return [
            _in_words(notes[0], sorted({note.line for note in notes if note.line}), len(notes))
            for notes in groups.values()
        ]


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def shown(text: object, limit: int = 40) -> str:
    """A piece of a user's file, short and on one line, to quote in a message."""
    whole = str(text)
    visible = "".join(c if c.isprintable() or c == "\u3000" else ascii(c)[1:-1] for c in whole[:limit])
    return f'"{visible}{"…" if len(whole) > limit else ""}"'


def _in_words(note: Note, lines: list[int], times: int) -> str:
    place = note.path
    if lines:
        place += f", line{'s' if len(lines) > 1 else ''} {', '.join(map(str, lines[:8]))}"
        place += f" and {len(lines) - 8:,} more" if len(lines) > 8 else ""
    count = f" ({times:,} times)" if times > 1 else ""
    return f"{place}: {note.kind}{count}: {note.message}"
