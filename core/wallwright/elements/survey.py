"""A model as it is now, with the settings by which it is measured."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import Any, TypeAlias

from wallwright.elements.hierarchy import Hierarchy
from wallwright.elements.storeys import Storeys
from wallwright.files import Model, as_file
from wallwright.files.model import incomplete_in
from wallwright.ifc.entities import Entity, File, instances
from wallwright.ifc.index import Index
from wallwright.settings import Settings

# What has been measured of each element's own geometry, by step id. It holds no entity, so it stays true
# through the edits that do not touch that element.
Geometry: TypeAlias = Mapping[int, dict[str, Any]]


class Survey(Index):
    """A survey holds all that has been measured of a model. After an edit, make a new one.

    `known` is the `geometry` of an earlier survey with the same settings, less the elements edited since.
    """

    def __init__(self, model: Model | File, settings: Settings, known: Geometry | None = None) -> None:
        super().__init__(as_file(model))
        self.settings = settings
        self.tolerance = settings.tolerance
        self.strict = settings.profile == "strict"
        self.skipped = model.skipped if isinstance(model, Model) else ()
        self.incomplete = incomplete_in(model)
        self.geometry: Geometry = defaultdict(dict, known or {})

    @cached_property
    def walls(self) -> list[Entity]:
        return instances(self.ifc, "IfcWall")

    @cached_property
    def hierarchy(self) -> Hierarchy:
        return Hierarchy(self)

    @cached_property
    def storeys(self) -> Storeys:
        return Storeys(self, self.tolerance)
