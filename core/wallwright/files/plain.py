"""The plain text that the scanner puts together for the parser."""

import io
import os
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import IO

from wallwright.files import source
from wallwright.files.atomic import BLOCK
from wallwright.spreading import DESCRIPTORS


class Plain:
    """A Plain text is added to piece by piece, and then stored. Only then can it be read.

    A large one is stored at `path`, so that the parser can have the memory and go on reading it in lazy mode.
    """

    def __init__(self) -> None:
        self.size = 0
        self.path: Path | None = None
        self._name: Path | None = None
        self._stream: IO[bytes] = io.BytesIO()
        self._tail = bytearray()
        self._pieces: list[bytes | bytearray | memoryview] = [self._tail]

    def add(self, piece: bytes | memoryview) -> None:
        if len(piece) > BLOCK:  # most of the text is one stretch of the file, which needs no copy
            self._tail = bytearray()
            self._pieces += piece, self._tail
        else:
            self._tail += piece
        self.size += len(piece)

    def store(self) -> None:
        """Write the pieces to a temporary file, or to memory if they are few or the disk has no room."""
        if self.size > source.IN_MEMORY:
            try:
                self._write_file()
            except OSError:
                self.close()
        if not self.path:
            self._stream = io.BytesIO(b"".join(self._pieces))
        self._tail, self._pieces = bytearray(), []

    def _write_file(self) -> None:
        handle, name = tempfile.mkstemp(".ifc", "wallwright-")
        self.path = self._name = Path(name)
        self._stream = os.fdopen(handle, "w+b")
        if DESCRIPTORS.is_dir():
            # A file without a name is not left behind, even if the process is killed.
            self.remove()
            self.path = DESCRIPTORS / str(handle)
        for piece in self._pieces:
            self._stream.writelines(piece[at : at + BLOCK] for at in range(0, len(piece), BLOCK))
        self._stream.flush()

    def read(self, start: int, end: int) -> bytes:
        self._stream.seek(start)
        return self._stream.read(end - start)

    def blank(self, start: int, end: int) -> None:
        """Overwrite a stretch with spaces."""
        self._stream.seek(start)
        self._stream.write(b" " * (end - start))
        self._stream.flush()

    def close(self) -> None:
        self.path = None
        with suppress(OSError):
            self._stream.close()
        self.remove()

    def remove(self) -> None:
        """Remove the file, if it still has a name. On Windows that fails while a parser has it open."""
        if self._name:
            with suppress(OSError):
                self._name.unlink()
                self._name = None
