"""The one way in which the add-on reaches a model."""

from abc import ABC, abstractmethod
from collections import defaultdict
from pathlib import Path

import bpy

from wallwright import Model
from wallwright.editing.journal import Journal
from wallwright.geometry.transforms import Transform
from wallwright.ifc.entities import File
from wallwright.ifc.index import Index

from ..jobs import Steps


class Host(ABC):
    model: Model | File

    @property
    @abstractmethod
    def path(self) -> Path | None:
        """Of the model's file."""

    @property
    @abstractmethod
    def revision(self) -> str:
        """Differs whenever the model does."""

    @property
    @abstractmethod
    def to_scene(self) -> Transform:
        """From the model's world to the scene, which differ for a site far from the origin."""

    @abstractmethod
    def index(self) -> Index:
        """Of the model as it is now."""

    @abstractmethod
    def step_id_of(self, obj: bpy.types.Object) -> int | None:
        """The element that an object shows, if any."""

    @abstractmethod
    def before_edit(self) -> None:
        """Brings the model up to date with the scene."""

    @abstractmethod
    def commit(self, journal: Journal, index: Index, touched: set[int]) -> Steps[None]:
        """Makes an edit a step of the undo history and shows the touched elements anew, or does neither."""

    @abstractmethod
    def save(self, path: Path | None) -> Steps[None]:
        """Without a path, to the model's own file."""

    def objects(self) -> dict[int, list[bpy.types.Object]]:
        """The scene's objects by the element that they show. Users may have copied or deleted any of them."""
        found = defaultdict(list)
        assert bpy.context.scene
        for obj in bpy.context.scene.objects:
            if not obj.library and (step_id := self.step_id_of(obj)):
                found[step_id].append(obj)
        return dict(found)
