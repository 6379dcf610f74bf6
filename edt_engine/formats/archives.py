"""Zip files, which Word and Excel files are too. Nothing is unpacked to disk."""

import io
import zipfile
import zlib

from edt_engine.formats import limits
from edt_engine.formats.source import Source
from edt_engine.wording import Message

# What zipfile raises for a damaged or encrypted archive.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


class Archive:
    def __init__(self, source: Source) -> None:
        self._source = source
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(source.data))
        except _DAMAGE as error:
            raise source.error("the file is damaged or cut short. Save or fetch it again.") from error
        members = self._zip.infolist()
        unpacked = sum(member.file_size for member in members)
        if unpacked > limits.UNPACKED_BYTES or len(members) > limits.ZIP_MEMBERS:
            raise source.error(
                "the file unpacks to {size:,} MB in {count:,} parts. "
                "The limits are {limit} MB and {most:,} parts. Split it.",
                size=unpacked // limits.MEGABYTE,
                count=len(members),
                limit=limits.UNPACKED_BYTES // limits.MEGABYTE,
                most=limits.ZIP_MEMBERS,
            )
        # Only with these does zipfile stop at the size that a member declares.
        if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
            raise source.error("the file is packed in an unusual way. Unpack it, and give the folder.")
        self.names = [member.filename for member in members if not member.filename.endswith("/")]

    def member(self, name: str) -> Source:
        """Its notes join the archive's."""
        try:
            with self._zip.open(name) as file:
                data = file.read(self._zip.getinfo(name).file_size + 1)
        except (*_DAMAGE, KeyError) as error:
            cause = Message(
                "its part {name} is missing, damaged or locked by a password. Save it again.", name=name
            )
            raise self._source.error(cause) from error
        return Source(io.BytesIO(data), f"{self._source.name}/{name}", notes=self._source.notes)
