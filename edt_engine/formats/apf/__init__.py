"""ACE's APF annotations, with the SGM file that holds their text."""

from edt_engine.formats.apf.reader import read
from edt_engine.formats.apf.writer import KEEPS, files

__all__ = ["KEEPS", "files", "read"]
