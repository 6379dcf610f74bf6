"""UIMA CAS as XMI or JSON, through dkpro-cassis."""

from edt_engine.formats.uima.reader import read
from edt_engine.formats.uima.writer import KEEPS, as_json, files, folder_files

__all__ = ["KEEPS", "as_json", "files", "folder_files", "read"]
