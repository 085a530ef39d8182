"""What every host does: it ties a session to the objects of the scene."""

from abc import ABC, abstractmethod
from collections import defaultdict
from contextlib import AbstractContextManager
from pathlib import Path
from typing import Any

import bpy

from wallwright.session import Edit, Session, Transform

from ..jobs import Steps


class Host(ABC):
    session: Session

    @property
    @abstractmethod
    def to_scene(self) -> Transform:
        """Return the transform from the model's world to the scene. It brings a far site to the origin."""

    @abstractmethod
    def step_id_of(self, obj: bpy.types.Object) -> int | None:
        """Return the element that an object shows, if any."""

    @abstractmethod
    def editing(self) -> AbstractContextManager[None]:
        """Return the context in which an edit is made and shown."""

    @abstractmethod
    def show_edit(self, edit: Edit[Any]) -> Steps[None]:
        """Replace the objects of the elements that an edit touched. A failure leaves them as they were."""

    @abstractmethod
    def after_edit(self) -> None:
        """Let Blender's undo know of the edit that the session has kept."""

    @abstractmethod
    def save(self, path: Path | None) -> Steps[None]:
        """Write the model to the path, or else to its own file."""

    def objects(self) -> dict[int, list[bpy.types.Object]]:
        """Return the scene's objects by the element that they show. Users may copy or delete any of them."""
        found = defaultdict(list)
        assert bpy.context.scene
        for obj in bpy.context.scene.objects:
            if not obj.library and (step_id := self.step_id_of(obj)):
                found[step_id].append(obj)
        return dict(found)
