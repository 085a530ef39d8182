"""A model that we open ourselves, with its file, its undo history and its meshes."""

import hashlib
import zlib
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from wallwright import files
from wallwright.elements.survey import Survey
from wallwright.errors import WallwrightError
from wallwright.files import Model
from wallwright.geometry.transforms import ORIGIN, Transform, Vector, transform_at
from wallwright.progress import Progress
from wallwright.session.edits import Edit
from wallwright.session.elements import Identity
from wallwright.session.history import History
from wallwright.session.results import TakeoffChoices
from wallwright.session.session import Session
from wallwright.session.shapes import Shape, draw, drawable, with_wholes
from wallwright.settings_file import settings_for

T = TypeVar("T")

# The version of what `Document.stored` returns. Version 2 adds the encoding, and which results there were.
_VERSION = 2


class Document(Session):
    """A session that owns its model. It can go to any revision that the model has been at."""

    model: Model

    def __init__(self, model: Model, digest: str, walls_only: bool, revision: str | None = None) -> None:
        self.model, self.walls_only = model, walls_only
        self.history = History(revision)
        self.key = self.history.revision
        """A name that stays the same through all revisions, with which to mark what shows this model."""
        self.origin: Vector = ORIGIN
        """The point of the model's world that is shown at the view's origin."""
        self.notices = list(model.notices)
        self._digest = digest
        self._undrawn: dict[str, list[Identity]] = {}
        self._surveyed: Survey | None = None
        super().__init__(model)

    @classmethod
    def open(cls, path: Path, walls_only: bool = False, encoding: str = "") -> "Document":
        """Read an IFC file. With `walls_only`, only walls and their parts are drawn.

        `encoding` is the code page of its raw text, and defaults to that of wallwright.toml.
        """
        # Faulty settings must not keep a model from opening. The first check reports them.
        with suppress(WallwrightError):
            encoding = encoding or settings_for(path).encoding or ""
        return cls(files.open(path, encoding=encoding or None), _digest_of(path), walls_only)

    @property
    def path(self) -> Path:
        return self.model.path

    @property
    def revision(self) -> str:
        return self.history.revision

    def go_to(self, revision: str) -> None:
        """Undo and redo edits until the model is at the revision."""
        if revision != self.revision:
            self._surveyed = None
            self.history.go_to(revision)

    def save(self, path: Path | None = None) -> None:
        """Write the model to its file, or to another, which becomes its file."""
        target = path or self.path
        self.model.save(target, overwrite=True)
        self.model.rebind(target)
        self._digest, self.notices = _digest_of(target), list(self.model.notices)

    # Meshes

    @property
    def to_view(self) -> Transform:
        """Return the transform from the model's world to the view. It brings a far site to the origin."""
        return transform_at([-each for each in self.origin])

    @property
    def undrawn(self) -> list[Identity]:
        """Return the elements that have a Body, but could not be drawn."""
        return self._undrawn.get(self.revision, [])

    def draw(self, progress: Progress | None = None) -> list[Shape]:
        """Return the shapes of the whole model, and choose the origin from which to view them."""
        survey = self._survey()
        drawing = draw(survey, drawable(survey, self.walls_only), progress, self.model)
        self.origin, self._undrawn[self.revision] = drawing.origin, drawing.undrawn
        return with_wholes(survey, drawing.shapes)

    def redraw(self, edit: Edit[Any], progress: Progress | None = None) -> list[Shape]:
        """Return the shapes that replace those of the elements that an edit touched."""
        products = drawable(edit.survey, self.walls_only, among=edit.touched)
        drawing = draw(edit.survey, products, progress, self.model)
        edit.undrawn = drawing.undrawn
        return with_wholes(edit.survey, drawing.shapes, edit.touched)

    # Inside a .blend

    def stored(self) -> dict[str, Any]:
        """Return the whole model with its unsaved edits, as plain values that a .blend can hold."""
        return {
            "version": _VERSION,
            "key": self.key,
            "revision": self.revision,
            "content": zlib.compress(self.model.to_bytes(), 1),
            "path": str(self.path),
            "digest": self._digest,
            "modified": self.model.modified,
            "walls_only": self.walls_only,
            "origin": list(self.origin),
            "encoding": self.model.encoding or "",
            "checked": self.was_checked,
            "taken_off": self.taken_off is not None,
            **(self.taken_off.choices if self.taken_off else TakeoffChoices()).stored(),
        }

    @classmethod
    def restore(cls, stored: Mapping[str, Any], revision: str, blend_path: Path) -> "Document":
        """Open what `stored` returned. `revision` is the one that the objects in the .blend show."""
        encoding = stored.get("encoding", "")
        model = files.from_bytes(_content_of(stored, revision), blend_path, encoding=encoding or None)
        path, digest = Path(stored["path"]), stored["digest"]
        # A project's folder may have moved, with both files in it.
        beside = blend_path.parent / path.name
        if digest and not path.exists() and _digest_of(beside) == digest:
            path = beside
        on_disk = _digest_of(path)
        is_same = bool(on_disk) and on_disk == digest
        model.rebind(path, modified=bool(stored["modified"]), source_changed=not is_same)
        document = cls(model, digest, bool(stored["walls_only"]), revision)
        document.key, document.origin = stored["key"], tuple(stored["origin"])
        if not is_same:
            fate = "has changed since this .blend was saved" if on_disk else f"is no longer in {path.parent}"
            advice = "The model and its edits are kept here: use Save As to write them."
            document.notices.insert(0, f"{path.name} {fate}. {advice}")
        # The results are worked out anew, so that they are true of today's rules and settings.
        try:
            if stored.get("checked"):
                document.check()
            if stored.get("taken_off"):
                document.take_off(TakeoffChoices.restore(stored))
        except WallwrightError as error:
            document.notices.append(f"The earlier results could not be worked out again: {error}")
        return document

    def copy(self) -> "Document":
        """Return a document with the same model and file, which is edited and saved by itself."""
        return Document.restore(self.stored(), self.revision, self.path)

    def _edit(self, work: Callable[[], T]) -> Edit[T]:
        # An edit, even one that is reverted, may replace entities that the survey holds.
        self._surveyed = None
        return super()._edit(work)

    def _record(self, edit: Edit[Any]) -> None:
        undrawn = [each for each in self.undrawn if each.step_id not in edit.touched] + edit.undrawn
        self.history.record(edit.journal)
        self._undrawn[self.revision], self._surveyed = undrawn, edit.survey

    def _survey(self) -> Survey:
        """Return the same survey until the model or the settings change."""
        if self._surveyed is None or self._surveyed.settings != self.settings:
            self._surveyed = super()._survey()
        return self._surveyed


def _content_of(stored: Mapping[str, Any], revision: str) -> bytes:
    if stored.get("version") not in (1, _VERSION):
        raise WallwrightError(
            "A later version of Wallwright stored this model. Update the add-on to read it."
        )
    if stored["revision"] != revision:
        raise WallwrightError("This .blend was recovered, and its model is older than its objects.")
    try:
        return zlib.decompress(stored["content"])
    except zlib.error:
        raise WallwrightError("The model stored in this .blend is damaged.") from None


def _digest_of(path: Path) -> str:
    """Return the SHA-256 by which a .blend recognises its IFC file, or "" if the file cannot be read."""
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return ""
