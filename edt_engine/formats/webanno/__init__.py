"""WebAnno TSV 3, as WebAnno and INCEpTION write it."""

from edt_engine.formats.layers import KEEPS
from edt_engine.formats.webanno.reader import read
from edt_engine.formats.webanno.writer import files

__all__ = ["KEEPS", "files", "read"]
