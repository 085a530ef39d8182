"""The host of a model that the add-on has opened itself.

The scene stores the name of a revision, and Blender's undo restores that name. The model is taken to that
revision when it is next asked for.
"""

from pathlib import Path
from typing import Any

import bpy

from wallwright.session import Document, Documents, Edit, Shape, Transform

from .. import objects
from ..jobs import Steps, background
from ..state import state
from .host import Host

documents = Documents()


class OwnHost(Host):
    session: Document

    def __init__(self, document: Document) -> None:
        self.session = document

    @property
    def to_scene(self) -> Transform:
        return self.session.to_view

    def step_id_of(self, obj: bpy.types.Object) -> int | None:
        return objects.step_id_of(obj, self.session.key)

    def show(self) -> Steps[None]:
        """Draw the whole model, in place of any model that the scene showed."""
        document = self.session
        shapes = yield from background("Drawing", document.draw)
        close()
        self._add(shapes)
        props = state()
        props.model, props.revision, props.filepath = document.key, document.revision, str(document.path)
        keep(document)

    def before_edit(self) -> None:
        """Do nothing, since our objects are only a view of the model."""

    def show_edit(self, edit: Edit[Any]) -> Steps[None]:
        shapes = yield from background("Drawing", lambda progress: self.session.redraw(edit, progress))
        shown = self.objects()
        objects.remove(obj for step_id in edit.touched for obj in shown.get(step_id, ()))
        self._add(shapes)

    def after_edit(self) -> None:
        state().revision = self.session.revision

    def save(self, path: Path | None) -> Steps[None]:
        yield from background("Saving", lambda _: self.session.save(path))

    def _add(self, shapes: list[Shape]) -> None:
        objects.add(shapes, self.session.key, self.session.path.name, self.to_scene)


def current() -> OwnHost | None:
    document = document_of(bpy.context.scene)
    return OwnHost(document) if document else None


def document_of(scene: bpy.types.Scene | None) -> Document | None:
    return documents.at(state(scene).revision)


def keep(document: Document) -> None:
    documents.add(document, shown=[state(scene).revision for scene in bpy.data.scenes])


def close() -> None:
    objects.clear(state().model)
    state().model = state().revision = state().filepath = ""
