"""CoNLL-U, with CorefUD's mentions in its last column."""

from edt_engine.formats.conllu.reader import read
from edt_engine.formats.conllu.writer import KEEPS, write

__all__ = ["KEEPS", "read", "write"]
