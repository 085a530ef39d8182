"""A private copy of a file as it was when opened, so that nothing that happens to it later matters."""

import codecs
import io
import os
import re
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

from wallwright.errors import WallwrightError
from wallwright.files import archive
from wallwright.files.atomic import BLOCK, blocks, checksum

# A larger copy is kept in a temporary file.
IN_MEMORY = 4 * 2**20

_FOREIGN = {
    rb"version https://(git-lfs|hawser)": "is a Git LFS pointer, not the model; fetch it with `git lfs pull`",
    rb"(?is)<(?!!doctype html|html).*(ifcxml|iso_10303_28|buildingsmart|iai-tech)": (
        "is ifcXML, which cannot be read; export the model as .ifc or .ifczip"
    ),
    rb"(?i)<(!doctype html|html)": "is not an IFC file but a web page; download the raw file instead",
}
_WIDE_CODECS = "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"


class Source:
    """The model's text in an encoding that extends ASCII, and what it takes to make the file's bytes again."""

    def __init__(self, stream: IO[bytes], max_size: int) -> None:
        self.archive: IO[bytes] | None = None
        content = _read(stream, max_size)
        self.checksum = checksum([content])
        if content.startswith(archive.SIGNATURES):
            self.archive = self._keep(content)
            _check_size(archive.unpacked_size(self.archive), max_size, "unpacks to")
            with archive.model_in(self.archive) as model:
                content = _read(model, max_size)
        self._codec = _wide_codec(content)
        if self._codec:
            try:
                content = content.decode(self._codec, "surrogatepass").encode("utf-8", "surrogatepass")
            except UnicodeError:
                raise WallwrightError("is truncated or damaged: it breaks off within a character") from None
        self.size = len(content)
        self._text = self._keep(content)

    @classmethod
    def of_file(cls, path: Path, max_size: int) -> "Source":
        if path.is_dir():
            raise WallwrightError("is a folder, not a file")
        if not path.exists():
            raise WallwrightError("no such file: it does not exist")
        with path.open("rb") as stream:
            before = os.fstat(stream.fileno())
            _check_size(before.st_size, max_size, "is")
            source = cls(stream, max_size)
            if path.is_file() and os.fstat(stream.fileno()).st_mtime_ns != before.st_mtime_ns:
                raise WallwrightError("changed while it was being read; try again when it is complete")
        return source

    def read(self, start: int, end: int) -> bytes:
        self._text.seek(start)
        return self._text.read(end - start)

    def pieces(self, start: int, end: int) -> Iterator[bytes]:
        return (self.read(at, min(at + BLOCK, end)) for at in range(start, end, BLOCK))

    def encoded(self, text: Iterable[bytes]) -> Iterable[bytes]:
        """In the file's own encoding."""
        if not self._codec:
            return text
        decoded = codecs.iterdecode(text, "utf-8", "surrogatepass")
        return codecs.iterencode(decoded, self._codec, "surrogatepass")

    def _keep(self, content: bytes) -> IO[bytes]:
        if len(content) > IN_MEMORY:
            with suppress(OSError):
                copy = tempfile.TemporaryFile()  # noqa: SIM115
                weakref.finalize(self, _close, copy)
                copy.write(content)
                copy.flush()
                return copy
        return io.BytesIO(content)


def _close(copy: IO[bytes]) -> None:
    with suppress(OSError):
        copy.close()


def _read(stream: IO[bytes], max_size: int) -> bytes:
    content = io.BytesIO()
    for block in blocks(stream):
        if not content.tell() and not block.startswith(archive.SIGNATURES):
            _check_start(block)
        content.write(block)
        _check_size(content.tell(), max_size, "is at least")
    if not content.tell():
        raise WallwrightError("is empty")
    return content.getvalue()


def _check_size(size: int, max_size: int, verb: str) -> None:
    if size > max_size:
        raise WallwrightError(f"is too large: it {verb} {size:,} bytes, and the size limit is {max_size:,}")


def _check_start(block: bytes) -> None:
    text = block.decode(_wide_codec(block) or "utf-8", "replace").lstrip("\ufeff \t\r\n\f\v")
    start = text[:4096].encode().replace(b"\r", b"").replace(b"\n", b"")
    if not start:
        raise WallwrightError("is empty")
    for pattern, cause in _FOREIGN.items():
        if re.match(pattern, start):
            raise WallwrightError(cause)
    if not start.startswith(b"/*") and not b"ISO-10303-21".startswith(start[:12].upper()):
        raise WallwrightError("is not an IFC file: it does not start with ISO-10303-21")


def _wide_codec(content: bytes) -> str | None:
    """Told by the byte order mark, or by the zeros around the first character, which is in ASCII."""
    for codec in _WIDE_CODECS:
        first = content[:4].decode(codec, "replace")[:1]
        if first == "\ufeff" or "\0" < first < "\x7f":
            return codec
    return None
