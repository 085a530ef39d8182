"""A model's life inside a .blend.

The whole model goes in, so the .blend reopens as it was saved, whatever has become of the IFC file.
"""

import zlib
from pathlib import Path
from typing import Any

import bpy

from wallwright import WallwrightError
from wallwright.files import from_bytes

from .hosts import own
from .jobs import in_words
from .state import state

_KEY, _VERSION = "wallwright_stored_model", 1

# Why a scene's model could not be read, by its revision.
failures: dict[str, str] = {}


def store(scene: Any) -> None:
    document = own.document_of(scene)
    if document is None:
        # A model that we could not read is still the user's.
        if _KEY in scene and not state(scene).revision:
            del scene[_KEY]
        return
    scene[_KEY] = {
        "version": _VERSION,
        "key": document.key,
        "revision": document.revision,
        "content": zlib.compress(document.model.to_bytes(), 1),
        "path": str(document.path),
        "digest": document.digest or "",
        "modified": document.modified,
        "walls_only": document.walls_only,
        "origin": list(document.origin),
    }


def restore(scene: Any) -> None:
    revision = state(scene).revision
    if revision and _KEY in scene and own.document_of(scene) is None:
        try:
            own.keep(_document(scene[_KEY], revision))
        except Exception as error:
            failures[revision] = in_words(error)


def _document(stored: Any, revision: str) -> own.Document:
    if stored.get("version") != _VERSION:
        raise WallwrightError(
            "A later version of Wallwright stored this model. Update the add-on to read it."
        )
    if stored["revision"] != revision:
        raise WallwrightError("This .blend was recovered, and its model is older than its objects.")
    try:
        content = zlib.decompress(stored["content"])
    except zlib.error:
        raise WallwrightError("The model stored in this .blend is damaged.") from None
    path = _located(Path(stored["path"]), stored["digest"])
    model = from_bytes(content, bpy.data.filepath)
    model.path = path
    document = own.Document(model, path, bool(stored["walls_only"]), revision)
    document.key, document.digest, document.origin = stored["key"], stored["digest"], tuple(stored["origin"])
    on_disk = own.digest_of(path)
    if stored["modified"] or on_disk != document.digest:
        document.saved_revision = None
    if on_disk != document.digest:
        fate = "has changed since this .blend was saved" if on_disk else f"is no longer in {path.parent}"
        notice = f"{path.name} {fate}. The model and its edits are kept here: use Save As to write them."
        document.notices.insert(0, notice)
        print(f"Wallwright: {notice}")
    return document


def _located(path: Path, digest: str) -> Path:
    """The same file beside the .blend will do, as when a project's folder has moved."""
    beside = Path(bpy.data.filepath).parent / path.name
    return beside if not path.exists() and own.digest_of(beside) == digest else path
