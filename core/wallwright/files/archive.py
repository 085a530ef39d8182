"""Reads and writes the zip archive around a model."""

import io
import shutil
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from pathlib import PurePosixPath
from typing import IO

from wallwright.errors import WallwrightError
from wallwright.wording import listed

SIGNATURES = b"PK\x03\x04", b"PK\x05\x06"
_ENCRYPTED = 1


@contextmanager
def _opened(stream: IO[bytes]) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(stream) as archive:
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError) as error:
        raise WallwrightError("the zip archive is truncated or damaged") from error


def unpacked_size(stream: IO[bytes]) -> int:
    """Return the stated size of all the archive's members. No member is ever unpacked beyond its own."""
    with _opened(stream) as archive:
        return sum(member.file_size for member in archive.infolist())


@contextmanager
def model_in(stream: IO[bytes]) -> Iterator[IO[bytes]]:
    """Open the one model in the archive as a stream."""
    with _opened(stream) as archive, _unpack(archive, _model(archive)) as model:
        yield model


def pack(name: str, model: Iterable[bytes], original: IO[bytes] | None) -> bytes:
    """Return a new archive with the model under `name`, or a copy of `original` with its model replaced."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as new:
        if original is None:
            _add(new, zipfile.ZipInfo(name.encode(errors="replace").decode()), model)
        else:
            _repack(new, model, original)
    return packed.getvalue()


def _repack(new: zipfile.ZipFile, model: Iterable[bytes], original: IO[bytes]) -> None:
    with _opened(original) as old:
        new.comment, replaced = old.comment, _model(old)
        for member in old.infolist():
            if member is replaced:
                _add(new, copy(member), model)
            else:
                with _unpack(old, member) as source, new.open(copy(member), "w") as target:
                    shutil.copyfileobj(source, target)


def _add(archive: zipfile.ZipFile, member: zipfile.ZipInfo, model: Iterable[bytes]) -> None:
    pieces = list(model)
    # Given the size, zipfile uses ZIP64 only if it must. Not every IFC reader knows ZIP64.
    member.file_size, member.compress_type = sum(map(len, pieces)), zipfile.ZIP_DEFLATED
    with archive.open(member, "w") as stream:
        stream.writelines(pieces)


def _model(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    def members(suffix: str) -> list[zipfile.ZipInfo]:
        named = [each for each in archive.infolist() if each.filename.lower().endswith(suffix)]
        # For each file, macOS adds one named "._" and the same name, which holds its metadata.
        return [each for each in named if not PurePosixPath(each.filename).name.startswith("._")]

    models = members(".ifc") or members(".ifcxml")
    if not models:
        raise WallwrightError("the zip archive holds no model: none of its files ends in .ifc")
    if len(models) > 1:
        names = listed((repr(each.filename) for each in models), most=5)
        raise WallwrightError(f"the zip archive holds several models ({names}); unpack it and open one")
    return models[0]


def _unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & _ENCRYPTED:
        raise WallwrightError("the zip archive is encrypted; unpack it first")
    # Python unpacks the other methods without a bound on memory, and IFC does not allow them.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise WallwrightError("the zip archive uses a compression other than Deflate; unpack it first")
    return archive.open(member)
