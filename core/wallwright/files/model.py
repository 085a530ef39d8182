"""A model, and the file that it came from."""

import io
import os
from collections.abc import Iterable
from pathlib import Path

from wallwright.errors import WallwrightError
from wallwright.files import archive
from wallwright.files.atomic import blocks, checksum_of, naming, write_pieces
from wallwright.files.grammar import grammar_of
from wallwright.files.parser import parse
from wallwright.files.patch import Patch
from wallwright.files.scanner import Scan, Skipped, scan
from wallwright.files.source import Source
from wallwright.files.tracker import UNCHANGED, Changes, Tracker
from wallwright.ifc.entities import File

MAX_SIZE = 2 * 2**30

_ZIP_SUFFIXES = ".ifczip", ".zip"


class Model:
    """What `wallwright.open` returns. Edit `ifc` in any way: `save` writes only what has changed."""

    ifc: File
    path: Path
    notices: tuple[str, ...]
    """What a user should know about how the file was read, in whole sentences."""
    skipped: tuple[Skipped, ...]
    """What could not be read, in the order of the file."""

    def __init__(self, source: Source, path: Path, *, lazy: bool) -> None:
        self.ifc, scanned = _load(source, lazy=lazy)
        self.path, self.notices, self.skipped = path, scanned.notices, scanned.skipped
        self._source, self._origin, self._on_disk = source, path.absolute(), source.checksum
        self._patch = Patch(source, scanned.layout, grammar_of(self.ifc.schema_identifier))
        self._tracker = Tracker(self.ifc)
        self._saved = UNCHANGED

    @property
    def modified(self) -> bool:
        """Whether it differs from the file as opened or last saved. Edits that were undone do not count."""
        return self._changes() != self._saved

    @property
    def source_changed(self) -> bool:
        """Whether something else has written to the file since it was opened."""
        with naming(self.path, "read"):
            return self._origin.is_file() and checksum_of(self._origin) != self._on_disk

    def to_bytes(self) -> bytes:
        """What saving to an .ifc file would write."""
        with naming(self.path, "written"):
            return b"".join(self._text(self._changes()))

    def save(self, path: str | os.PathLike[str], overwrite: bool = False) -> None:
        """Writes the file as it was opened, with the changes since. A name ending in .ifczip packs it.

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

    def _content(self, target: Path, changes: Changes) -> Iterable[bytes]:
        suffix, original = target.suffix.lower(), self._source.archive
        if suffix in (".ifcxml", ".xml"):
            raise WallwrightError("cannot be written: ifcXML is not supported; save as .ifc or .ifczip")
        if suffix not in _ZIP_SUFFIXES and not (original and suffix == self.path.suffix.lower()):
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
    scanned = scan(source)
    return parse(scanned.plain, scanned.layout.unread | scanned.layout.held, lazy=lazy), scanned


def open(path: str | os.PathLike[str], *, max_size: int = MAX_SIZE, lazy: bool = False) -> Model:
    """Reads an .ifc or .ifczip file of up to `max_size` bytes, packed or unpacked.

    `lazy` has IfcOpenShell 0.9 parse an entity only when it is read. That is much quicker on a large
    model, but the model must then be used by one thread only, in `ifcopenshell.geom` too.
    """
    with naming(path, "read"):
        return Model(Source.of_file(Path(path), max_size), Path(path), lazy=lazy)


def from_bytes(content: bytes, path: str | os.PathLike[str], *, max_size: int = MAX_SIZE) -> Model:
    """Reads a model from memory, as though it were the content of `path`."""
    with naming(path, "read"):
        return Model(Source(io.BytesIO(content), max_size), Path(path), lazy=False)


def as_file(model: Model | File) -> File:
    return model.ifc if isinstance(model, Model) else model
