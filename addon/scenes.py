"""Which model each scene shows.

A scene stores the name of a revision, and Blender's undo restores that name. The model is taken to that
revision when it is next asked for. Copying a scene copies the name, so the objects have to tell what the
copy is: scenes that share their objects share one model, a scene with objects of its own gets a model of its
own, and a scene with none has no model.
"""

from typing import Any

import bpy

from wallwright.session import Document, Documents

from . import blend_file, objects
from .state import state

documents = Documents()


def document_of(scene: Any, stored_first: bool = False) -> Document | None:
    """Return the scene's model. `stored_first` prefers the .blend to a copy of another scene's model."""
    revision = revision_of(scene)
    if not revision:
        return None
    if document := documents.of(scene.session_uid, revision):
        return document
    shared = (documents.of(each.session_uid, revision) for each in linked_with(scene))
    document = next(filter(None, shared), None) or (blend_file.read(scene) if stored_first else None)
    if document is None:
        original = documents.any_at(revision)
        document = original.copy() if original else blend_file.read(scene)
    if document:
        keep(scene, document)
    return document


def revision_of(scene: Any) -> str:
    """Return the revision that the scene shows, or "" if it only has the settings of a scene that does."""
    namesakes = _namesakes(scene)
    if len(namesakes) > 1 and not _traces(scene) and any(map(_traces, namesakes)):
        return ""
    return str(state(scene).revision)


def linked_with(scene: Any) -> list[Any]:
    """Return the scenes that show the very same objects of a model, the scene itself first."""
    others = [each for each in _namesakes(scene) if each != scene]
    return [scene, *(each for each in others if _traces(each) & _traces(scene))]


def keep(scene: Any, document: Document) -> None:
    shown = {each.session_uid: state(each).revision for each in bpy.data.scenes}
    documents.add(document, scene.session_uid, shown)


def forget(scene: Any) -> None:
    props = state(scene)
    props.model = props.revision = props.filepath = ""


def settle(stored_first: bool = False) -> None:
    """Give each copy of a scene its model, or none, before the original is edited or saved."""
    for scene in _local():
        if state(scene).revision and not revision_of(scene):
            forget(scene)
        document_of(scene, stored_first)


def store() -> None:
    """Put each scene's model into the scene, where it outlives both the session and the add-on."""
    settle()
    for scene in _local():
        if document := document_of(scene):
            blend_file.write(scene, document)
        elif not state(scene).revision:
            # The model was closed. A stored model that we merely failed to read is left alone.
            blend_file.erase(scene)


def _local() -> list[Any]:
    return [scene for scene in bpy.data.scenes if not scene.library]


def _namesakes(scene: Any) -> list[Any]:
    model = state(scene).model
    return [each for each in _local() if model and state(each).model == model]


def _traces(scene: Any) -> set[Any]:
    return objects.traces_of(state(scene).model, scene)
