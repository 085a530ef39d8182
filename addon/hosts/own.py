"""The host of a model that the add-on has opened itself."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import bpy

from wallwright.session import Document, Edit, Shape, Transform

from .. import objects, scenes
from ..jobs import Steps, slowly
from ..state import state
from ..succession import hand_over
from .host import Host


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
        shapes = yield from slowly("Drawing", document.draw)
        close()
        self._add(shapes, {})
        props = state()
        props.model, props.revision, props.filepath = document.key, document.revision, str(document.path)
        scenes.keep(bpy.context.scene, document)

    @contextmanager
    def editing(self) -> Iterator[None]:
        """Note which scenes share the objects, since the edit may replace all that they have in common."""
        self._scenes = scenes.linked_with(bpy.context.scene)
        yield

    def show_edit(self, edit: Edit[Any]) -> Steps[None]:
        shapes = yield from slowly("Drawing", lambda progress: self.session.redraw(edit, progress))
        shown = self.objects()
        old = {step_id: shown.pop(step_id) for step_id in edit.touched & shown.keys()}
        doomed = [obj for copies in old.values() for obj in copies]
        for number, obj in enumerate(doomed):
            obj.name = f"Replaced {number}"
        new = self._add(shapes, {step_id: copies[0] for step_id, copies in shown.items()})
        hand_over(old, new, edit.whole_above, objects.is_ours)
        objects.remove(doomed)

    def after_edit(self) -> None:
        for scene in self._scenes:
            state(scene).revision = self.session.revision
            objects.share(self.session.key, scene)

    def save(self, path: Path | None) -> Steps[None]:
        yield from slowly("Saving", lambda _: self.session.save(path))
        for scene in scenes.linked_with(bpy.context.scene):
            state(scene).filepath = str(self.session.path)

    def _add(self, shapes: list[Shape], present: dict[int, bpy.types.Object]) -> dict[int, bpy.types.Object]:
        return objects.add(shapes, self.session.key, self.session.path.name, self.to_scene, present)


def current(scene: bpy.types.Scene | None = None) -> OwnHost | None:
    document = scenes.document_of(scene or bpy.context.scene)
    return OwnHost(document) if document else None


def close() -> None:
    """Take the model out of this scene. Another scene that shows the same objects keeps them."""
    scene = bpy.context.scene
    if len(scenes.linked_with(scene)) > 1:
        objects.unlink(state().model)
    else:
        objects.clear(state().model)
    scenes.forget(scene)
