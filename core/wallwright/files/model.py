"""A model, and the file that it came from."""

import io
import os
from collections.abc import Iterable
from contextlib import closing
from functools import cache, partial
from pathlib import Path

from wallwright.errors import WallwrightError
from wallwright.files import archive
from wallwright.files.atomic import Checksum, blocks, checksum_of, naming, write_pieces
from wallwright.files.grammar import grammar_of
from wallwright.files.parser import HAS_LAZY_MODE, parse, reserve
from wallwright.files.patch import Patch
from wallwright.files.plain import Plain
from wallwright.files.scanner import Scan, Skipped, scan
from wallwright.files.source import Source
from wallwright.files.tracker import UNCHANGED, Changes, Tracker
from wallwright.ifc.entities import File

MAX_SIZE = 2 * 2**30

_ZIP_SUFFIXES = ".ifczip", ".zip"


class Model:
    """An IFC model that `wallwright.open` has read. Edit `ifc` in any way: `save` writes only the changes."""

    ifc: File
    path: Path
    encoding: str | None
    """Python's name for the encoding that was named in opening the file, or None if none was."""
    notices: tuple[str, ...]
    """What a user should know about how the file was read, in whole sentences."""
    skipped: tuple[Skipped, ...]
    """What could not be read, in the order of the file."""

    def __init__(self, source: Source, path: Path, *, lazy: bool) -> None:
        self.ifc, scanned = _load(source, lazy=lazy)
        self.path, self.notices, self.skipped = path, scanned.notices, scanned.skipped
        self.encoding = source.encoding
        self._incomplete = scanned.layout.incomplete
        self._source, self._origin = source, path.absolute()
        self._packed_suffix = path.suffix.lower() if source.archive else None
        self._patch = Patch(source, scanned.layout, grammar_of(self.ifc.schema_identifier))
        self._tracker = Tracker(self.ifc)
        # What the file held when it was last read or written. None matches no file and no changes.
        self._on_disk: Checksum | None = source.checksum
        self._saved: Changes | None = UNCHANGED

    @property
    def modified(self) -> bool:
        """Tell whether the model differs from what was opened or last saved. Undone edits do not count."""
        return self._changes() != self._saved

    @property
    def source_changed(self) -> bool:
        """Tell whether something else has written to the model's file since it was opened."""
        with naming(self.path, "read"):
            return self._origin.is_file() and checksum_of(self._origin) != self._on_disk

    def to_bytes(self) -> bytes:
        """Return what saving to an .ifc file would write."""
        with naming(self.path, "written"):
            return b"".join(self._text(self._changes()))

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Write the file as it was opened, with the changes since. A name ending in .ifczip packs it.

        Any other file of that name is replaced, but the one that was opened only with `overwrite`.
        """
        target = Path(path)
        with naming(path, "written"):
            is_input = target.exists() and self._origin.exists() and target.samefile(self._origin)
            if is_input and not overwrite:
                raise WallwrightError("is the input file, which is replaced only with the overwrite option")
            if is_input and self.source_changed:
                raise WallwrightError("has changed on disk since it was opened; save under another name")
            changes = self._changes()
            written = write_pieces(target, self._content(target, changes))
        if is_input or os.path.realpath(target) == os.path.realpath(self._origin):
            self._on_disk = written
        self._saved = changes

    def rebind(self, path: Path, *, modified: bool = False, source_changed: bool = False) -> None:
        """Make `path` the model's own file, as after "Save As".

        The file is taken to hold the model as it is now. If it does not, say why: the model has edits that
        the file lacks (`modified`), or something else has written or removed the file (`source_changed`).
        """
        with naming(path, "read"):
            self._on_disk = checksum_of(path) if path.is_file() and not source_changed else None
            self._saved = None if modified or source_changed else self._changes()
        self.path, self._origin = path, path.absolute()

    def _content(self, target: Path, changes: Changes) -> Iterable[bytes]:
        suffix, original = target.suffix.lower(), self._source.archive
        if suffix in (".ifcxml", ".xml"):
            raise WallwrightError("cannot be written: ifcXML is not supported; save as .ifc or .ifczip")
        if suffix not in _ZIP_SUFFIXES and suffix != self._packed_suffix:
            return self._text(changes)
        if original and changes == UNCHANGED:
            original.seek(0)
            return blocks(original)
        return [archive.pack(f"{target.stem}.ifc", self._text(changes), original)]

    def _text(self, changes: Changes) -> Iterable[bytes]:
        return self._source.encoded(self._patch.text(changes))

    def _changes(self) -> Changes:
        if not self._tracker.saw_everything:
            self._tracker.catch_up(_load(self._source, lazy=False)[0])
        return self._tracker.changes()


def _load(source: Source, *, lazy: bool) -> tuple[File, Scan]:
    with closing(Plain()) as plain:
        parsed = cache(partial(parse, plain, lazy=lazy))
        scanned = scan(source, plain, meanwhile=parsed if lazy and HAS_LAZY_MODE else None)
        if any(each.kind == "repeated-id" for each in scanned.skipped):
            parsed.cache_clear()
        ifc = parsed()
    reserve(ifc, scanned.layout.unread | scanned.layout.held)
    return ifc, scanned


def open(
    path: str | os.PathLike[str], *, max_size: int = MAX_SIZE, lazy: bool = False, encoding: str | None = None
) -> Model:
    """Read an .ifc or .ifczip file of up to `max_size` bytes, packed or unpacked.

    `lazy` has IfcOpenShell 0.9 parse an entity only when it is read. That is much quicker on a large
    model, but the model must then be used by one thread only, in `ifcopenshell.geom` too.

    `encoding` names the code page of text that is not escaped, such as "cp1251". Without it, such text is
    read as UTF-8 or else as Windows-1252.
    """
    with naming(path, "read"):
        return Model(Source.of_file(Path(path), max_size, encoding), Path(path), lazy=lazy)


def from_bytes(
    content: bytes, path: str | os.PathLike[str], *, max_size: int = MAX_SIZE, encoding: str | None = None
) -> Model:
    """Read a model from memory, as though it were the content of `path`."""
    with naming(path, "read"):
        return Model(Source(io.BytesIO(content), max_size, encoding), Path(path), lazy=False)


def incomplete_in(model: Model | File) -> frozenset[int]:
    """Return the step ids of the entities that refer to a statement which the reader has skipped."""
    return model._incomplete if isinstance(model, Model) else frozenset()


def as_file(model: Model | File) -> File:
    """Return the IfcOpenShell file of a model, or the argument if it is one already."""
    return model.ifc if isinstance(model, Model) else model
