"""Storing a scene's model in the .blend, and reading it back.

The whole model is stored, so the .blend reopens as it was saved, whatever has become of the IFC file.
"""

from pathlib import Path
from typing import Any

import bpy

from wallwright.session import Document

from .hosts import own
from .jobs import message_of
from .state import state

_KEY = "wallwright_stored_model"

# Why a scene's model could not be read, by its revision.
failures: dict[str, str] = {}


def store(scene: Any) -> None:
    if document := own.document_of(scene):
        scene[_KEY] = document.stored()
    elif _KEY in scene and not state(scene).revision:
        # The model was closed. A stored model that we merely failed to read is left alone.
        del scene[_KEY]


def restore(scene: Any) -> None:
    revision = state(scene).revision
    if not revision or _KEY not in scene or own.document_of(scene):
        return
    try:
        document = Document.restore(scene[_KEY], revision, Path(bpy.data.filepath))
    except Exception as error:
        failures[revision] = message_of(error)
        return
    own.keep(document)
    for notice in document.notices:
        if notice not in document.model.notices:
            print(f"Wallwright: {notice}")
