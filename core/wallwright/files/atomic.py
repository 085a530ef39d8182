"""Writes a file whole or not at all."""

import errno
import os
import shutil
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, NamedTuple

from wallwright.errors import WallwrightError

# For a larger write Linux takes larger pages, which a virtual machine can be ten times slower to give.
BLOCK = 2**18


class Checksum(NamedTuple):
    size: int
    crc: int


def checksum(pieces: Iterable[bytes], copy_to: IO[bytes] | None = None) -> Checksum:
    """Return the size and CRC of the pieces, and write them to `copy_to` if it is given."""
    size = crc = 0
    for piece in pieces:
        size, crc = size + len(piece), zlib.crc32(piece, crc)
        if copy_to:
            copy_to.write(piece)
    return Checksum(size, crc)


def blocks(stream: IO[bytes]) -> Iterator[bytes]:
    while block := stream.read(BLOCK):
        yield block


def checksum_of(path: Path) -> Checksum:
    with path.open("rb") as stream:
        return checksum(blocks(stream))


@contextmanager
def naming(path: str | os.PathLike[str], action: str) -> Iterator[None]:
    """Turn whatever goes wrong with a file into a WallwrightError that starts with the file's name."""
    try:
        yield
    except WallwrightError as error:
        raise WallwrightError(f"{path}: {error}") from error
    except OSError as error:
        raise WallwrightError(f"{path}: cannot be {action}: {error.strerror or error}") from error
    except MemoryError as error:
        raise WallwrightError(f"{path}: cannot be {action}: there is not enough memory") from error


def write_bytes(path: str | os.PathLike[str], content: bytes) -> None:
    """Write the content to a file. After any failure or interrupt, the file is as it was before."""
    with naming(path, "written"):
        write_pieces(Path(path), [content])


def write_pieces(path: Path, pieces: Iterable[bytes]) -> Checksum:
    """Write the pieces to a file, and return their checksum.

    They go to a temporary file beside it, which is read back and only then given the file's name.
    """
    if path.is_dir():
        raise WallwrightError("is a folder, not a file")
    if path.exists() and not path.is_file():
        # A device or a pipe must be written to, not replaced.
        with path.open("wb") as stream:
            return checksum(pieces, copy_to=stream)
    target = Path(os.path.realpath(path))
    if not target.parent.is_dir():
        raise WallwrightError("cannot be written: its folder does not exist")
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "it is read-only")
    temporary = target.with_name(f".wallwright-{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as stream:
            # A new file has no mode to copy, and some network drives have no modes.
            with suppress(OSError):
                shutil.copymode(target, temporary)
            written = checksum(pieces, copy_to=stream)
            stream.flush()
            os.fsync(stream.fileno())
        if checksum_of(temporary) != written:
            raise WallwrightError("cannot be written: the disk gave back other bytes than it was given")
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
    return written
