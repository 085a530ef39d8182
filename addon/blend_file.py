"""Storing a scene's model in the .blend, and reading it back.

The whole model is stored, so the .blend reopens as it was saved, whatever has become of the IFC file.
"""

from pathlib import Path
from typing import Any

import bpy

from wallwright.session import Document

from .jobs import message_of
from .state import state

_KEY = "wallwright_stored_model"

# Why a scene's model could not be read, by its revision.
failures: dict[str, str] = {}


def write(scene: Any, document: Document) -> None:
    scene[_KEY] = document.stored()
    state(scene).filepath = str(document.path)


def erase(scene: Any) -> None:
    scene.pop(_KEY, None)


def read(scene: Any) -> Document | None:
    """Return the model that the scene stores, if it can be read and is the one that its objects show."""
    revision = state(scene).revision
    if _KEY not in scene or revision in failures:
        return None
    try:
        document = Document.restore(scene[_KEY], revision, Path(bpy.data.filepath))
    except Exception as error:
        failures[revision] = message_of(error)
        return None
    for notice in document.notices:
        if notice not in document.model.notices:
            print(f"Wallwright: {notice}")
    return document
