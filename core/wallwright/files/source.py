"""Keeps a private copy of a file as it was when opened, so that later changes to the file do not matter."""

import codecs
import io
import os
import re
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import NDArray

from wallwright.errors import WallwrightError
from wallwright.files import archive, code_pages
from wallwright.files.atomic import BLOCK, Checksum, blocks, checksum

Span = tuple[int, int]

# A larger copy is kept in a temporary file.
IN_MEMORY = 4 * 2**20

NOT_IFC = "is not an IFC file: it does not start with ISO-10303-21"
_FOREIGN = {
    rb"version https://(git-lfs|hawser)": "is a Git LFS pointer, not the model; fetch it with `git lfs pull`",
    rb"(?is)<(?!!doctype html|html).*(ifcxml|iso_10303_28|buildingsmart|iai-tech)": (
        "is ifcXML, which cannot be read; export the model as .ifc or .ifczip"
    ),
    rb"(?i)<(!doctype html|html)": "is not an IFC file but a web page; download the raw file instead",
}
_WIDE_CODECS = "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"


class Source:
    """A Source holds a model's text, unzipped and in an encoding that extends ASCII.

    It also keeps what is needed to write the text back in the file's own form. `encoding` is the one that
    the user named, and `code_page` is the one in which raw text is read, or None if that is guessed.
    """

    def __init__(self, stream: IO[bytes], max_size: int, encoding: str | None) -> None:
        self.encoding = None if encoding is None else code_pages.encoding_named(encoding)
        self._text, self.checksum = _copy(_checked(stream, max_size))
        self.archive: IO[bytes] | None = None
        if self.read(0, 4) in archive.SIGNATURES:
            self.archive = self._text
            _check_size(archive.unpacked_size(self.archive), max_size, "unpacks to")
            with archive.model_in(self.archive) as model:
                self._text, _ = _copy(_checked(model, max_size))
        self._codec = _wide_codec(self.read(0, 4))
        if self._codec:
            self._text.seek(0)
            try:
                self._text, _ = _copy(_recoded(blocks(self._text), self._codec, "utf-8"))
            except UnicodeError:
                raise WallwrightError("is truncated or damaged: it breaks off within a character") from None
        self.code_page = self._code_page()
        self._mask = self.code_page if self.code_page and code_pages.needs_masking(self.code_page) else None
        if self._mask:
            self._text.seek(0)
            self._text, _ = _copy([code_pages.masked(self._text.read(), self._mask)])
        self.size = self._text.seek(0, os.SEEK_END)

    def _code_page(self) -> str | None:
        """Return the encoding named, unless the file marks itself as Unicode."""
        if not self.encoding or self._codec:
            return None
        if self.encoding.startswith(code_pages.WIDE):
            raise WallwrightError(f"is not in the encoding {self.encoding}; name another, or none")
        return None if self.read(0, 3) == codecs.BOM_UTF8 else self.encoding

    @classmethod
    def of_file(cls, path: Path, max_size: int, encoding: str | None) -> "Source":
        if path.is_dir():
            raise WallwrightError("is a folder, not a file")
        if not path.exists():
            raise WallwrightError("no such file: it does not exist")
        with path.open("rb") as stream:
            before = os.fstat(stream.fileno())
            _check_size(before.st_size, max_size, "is")
            source = cls(stream, max_size, encoding)
            if path.is_file() and os.fstat(stream.fileno()).st_mtime_ns != before.st_mtime_ns:
                raise WallwrightError("changed while it was being read; try again when it is complete")
        return source

    def read(self, start: int, end: int) -> bytes:
        self._text.seek(start)
        return self._text.read(end - start)

    def pieces(self, start: int, end: int) -> Iterator[bytes]:
        return (self.read(at, min(at + BLOCK, end)) for at in range(start, end, BLOCK))

    def encoded(self, text: Iterable[bytes]) -> Iterable[bytes]:
        """Return the text in the file's own encoding."""
        if self._mask:
            return [code_pages.unmasked(b"".join(text), self._mask)]
        return _recoded(text, "utf-8", self._codec) if self._codec else text

    def flat(self) -> bytes:
        """Return the flat text, which has no line breaks. They mean nothing in STEP, even within a word."""
        text = io.BytesIO()
        text.writelines(map(flatten, self.pieces(0, self.size)))
        return text.getvalue()

    def span(self, start: int, end: int) -> Span:
        """Return where a stretch of the flat text stands in the text with its line breaks."""
        breaks, _ = self._breaks
        before, within = breaks.searchsorted([start, end - 1], side="right").tolist()
        return start + before, end + within

    def line_number(self, place: int) -> int:
        """Return the number of the line that holds a place in the flat text."""
        _, lines = self._breaks
        return int(lines.searchsorted(place, side="right")) + 1

    @cached_property
    def _breaks(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        """Return the places in the flat text where a character was taken out, and where a line ended."""
        places, feeds = [], []
        for number, piece in enumerate(self.pieces(0, self.size)):
            characters = np.frombuffer(piece, np.uint8)
            found = np.flatnonzero((characters == ord("\n")) | (characters == ord("\r")))
            places.append(found + number * BLOCK)
            feeds.append(characters[found] == ord("\n"))
        breaks, is_feed = np.concatenate(places), np.concatenate(feeds)
        breaks -= np.arange(len(breaks))
        return breaks, breaks[is_feed] if is_feed.any() else breaks


def flatten(text: bytes) -> bytes:
    return text.replace(b"\n", b"").replace(b"\r", b"")


class _Copy(tempfile.SpooledTemporaryFile[bytes]):
    def add(self, piece: bytes) -> bytes:
        try:
            self.write(piece)
            self.flush()
        except OSError as error:
            cause = f"its working copy does not fit in the folder for temporary files: {error.strerror}"
            raise WallwrightError(f"cannot be read: {cause}") from error
        return piece

    def __del__(self) -> None:
        # Ctrl+C may have come before it had a file.
        with suppress(OSError, AttributeError):
            self.close()


def _copy(pieces: Iterable[bytes]) -> tuple[IO[bytes], Checksum]:
    copy = _Copy(IN_MEMORY)
    return copy, checksum(copy.add(piece) for piece in pieces)


def _recoded(pieces: Iterable[bytes], old: str, new: str) -> Iterator[bytes]:
    return codecs.iterencode(codecs.iterdecode(pieces, old, "surrogatepass"), new, "surrogatepass")


def _checked(stream: IO[bytes], max_size: int) -> Iterator[bytes]:
    """Yield the stream's blocks, and raise as soon as they show that it is not a model, or is too large."""
    size = 0
    for block in blocks(stream):
        if not size and not block.startswith(archive.SIGNATURES):
            _check_start(block)
        size += len(block)
        _check_size(size, max_size, "is at least")
        yield block
    if not size:
        raise WallwrightError("is empty")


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
        raise WallwrightError(NOT_IFC)


def _wide_codec(content: bytes) -> str | None:
    """Return the codec of UTF-16 or UTF-32 content, or else None.

    The byte order mark tells which it is, or else the zeros around the first character, which is in ASCII.
    """
    for codec in _WIDE_CODECS:
        first = content[:4].decode(codec, "replace")[:1]
        if first == "\ufeff" or "\0" < first < "\x7f":
            return codec
    return None
