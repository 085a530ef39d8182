"""A model that the add-on has opened itself.

The scene names a revision, and Blender's undo restores that name. The model follows when next asked for.
"""

import hashlib
from pathlib import Path

import bpy

from wallwright import Model, WallwrightError
from wallwright.editing.journal import Journal
from wallwright.geometry.transforms import ORIGIN, Transform, Vector, transform_at
from wallwright.ifc.index import Index
from wallwright.session.elements import Element
from wallwright.session.history import History
from wallwright.session.shapes import draw, drawable

from .. import objects
from ..jobs import Steps, background
from ..state import state
from .host import Host

# Models that no scene shows stay in memory for undo, but only so many.
_SPARE = 2

documents: list["Document"] = []


class Document(Host):
    model: Model

    def __init__(self, model: Model, path: Path, walls_only: bool, revision: str | None = None) -> None:
        self.model, self._path, self.walls_only = model, path, walls_only
        self.history = History(revision)
        self.key = self.history.revision  # marks its objects
        self.origin: Vector = ORIGIN
        self.notices = list(model.notices)
        # What the file at `path` holds: which revision, and the digest of its bytes.
        self.saved_revision: str | None = self.history.revision
        self.digest: str | None = None
        self._undrawn: dict[str, list[Element]] = {}
        self._indexed: tuple[str, Index] | None = None

    @property
    def path(self) -> Path:
        return self._path

    @property
    def revision(self) -> str:
        return self.history.revision

    @property
    def modified(self) -> bool:
        return self.revision != self.saved_revision

    @property
    def undrawn(self) -> list[Element]:
        return self._undrawn.get(self.revision, [])

    @property
    def to_scene(self) -> Transform:
        return transform_at([-each for each in self.origin])

    def index(self) -> Index:
        if not self._indexed or self._indexed[0] != self.revision:
            self._indexed = self.revision, Index(self.model.ifc)
        return self._indexed[1]

    def step_id_of(self, obj: bpy.types.Object) -> int | None:
        return objects.step_id_of(obj, self.key)

    def show(self) -> Steps[None]:
        """Draws the whole model in place of whichever the scene showed."""
        index = self.index()
        drawing = yield from background("Drawing", lambda p: draw(index, drawable(index, self.walls_only), p))
        close()
        self.origin, self._undrawn[self.revision] = drawing.origin, drawing.undrawn
        objects.add(drawing.shapes, self.key, self.path.name, self.to_scene)
        state().model, state().revision, state().filepath = self.key, self.revision, str(self.path)
        keep(self)

    def before_edit(self) -> None:
        """The objects are only a view. But undo may remake the entities that the index holds."""
        self._indexed = None

    def commit(self, journal: Journal, index: Index, touched: set[int]) -> Steps[None]:
        products = drawable(index, self.walls_only, among=touched)
        drawing = yield from background("Drawing", lambda progress: draw(index, products, progress))
        old = [obj for step_id, shown in self.objects().items() if step_id in touched for obj in shown]
        objects.remove(old)
        objects.add(drawing.shapes, self.key, self.path.name, self.to_scene)
        undrawn = [each for each in self.undrawn if each.step_id not in touched] + drawing.undrawn
        self.history.record(journal)
        self._undrawn[self.revision], self._indexed = undrawn, (self.revision, index)
        state().revision = self.revision

    def save(self, path: Path | None) -> Steps[None]:
        target = path or self.path
        if target == self.path and digest_of(target) not in (None, self.digest):
            raise WallwrightError(
                f"{target}: has changed on disk since it was opened; save under another name"
            )
        yield from background("Saving", lambda _: self.model.save(target, overwrite=True))
        self._path, self.saved_revision, self.digest = target, self.revision, digest_of(target)
        self.notices = list(self.model.notices)


def digest_of(path: Path) -> str | None:
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError:
        return None


def current() -> Document | None:
    return document_of(bpy.context.scene)


def document_of(scene: bpy.types.Scene | None) -> Document | None:
    revision = state(scene).revision
    document = next((each for each in documents if revision in each.history), None)
    if document and document.revision != revision:
        document.before_edit()
        document.history.go_to(revision)
    return document


def keep(document: Document) -> None:
    documents.append(document)
    shown = [state(scene).revision for scene in bpy.data.scenes]
    spare = [each for each in documents if not any(revision in each.history for revision in shown)]
    for each in spare[:-_SPARE]:
        documents.remove(each)


def close() -> None:
    objects.clear(state().model)
    state().model = state().revision = state().filepath = ""
