"""A part as it is measured: solids of one material, in the coordinates of its whole."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from wallwright.elements.materials import joint_name
from wallwright.geometry import volumes
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import Array
from wallwright.geometry.volumes import Volume
from wallwright.ifc.entities import Entity, is_a

# The name and the ObjectType of a part that lies outside the layers.
PROJECTION = "Outside the layers"
# These sit in or on an element's layers, and are no layers themselves.
FITTINGS = (
    "IfcReinforcingElement",
    "IfcFastener",
    "IfcMechanicalFastener",
    "IfcDiscreteAccessory",
    "IfcDistributionElement",
)


@dataclass(frozen=True, eq=False)
class Part:
    """A part has solids and materials. A share of the element's own Body is a part without an entity."""

    name: str | None
    solids: tuple[Solid, ...]
    materials: tuple[Entity, ...] = ()
    entity: Entity | None = None
    category: str | None = None
    item: int | None = None  # for a share of the Body, the place of its item among those that are shown
    is_rest: bool = False  # true for what other parts leave of a share of the Body

    @property
    def material(self) -> Entity | None:
        """Give its first material."""
        return self.materials[0] if self.materials else None

    @property
    def material_name(self) -> str | None:
        return joint_name(self.materials)

    @property
    def is_fitting(self) -> bool:
        """Tell whether it is reinforcement, a fastener or the like, and so belongs to no layer."""
        return is_a(self.entity, *FITTINGS)

    @property
    def is_projection(self) -> bool:
        """Tell whether it is a coping, a pilaster or the like, which lies outside the layers."""
        return self.category == PROJECTION

    @property
    def is_layer(self) -> bool:
        """Tell whether it is a layer, or a piece of one."""
        return not (self.is_fitting or self.is_projection)

    @cached_property
    def size(self) -> float:
        """Give the volume of its solids before their cuts, which is quick to work out."""
        return sum(solid.base.volume for solid in self.solids)

    @cached_property
    def box(self) -> Array:
        """Give the lowest and the highest corner of a box around its solids, before their cuts."""
        if len(self.solids) == 1:
            return self.solids[0].bounds
        corners = np.concatenate([solid.bounds for solid in self.solids])
        return np.array([corners.min(axis=0), corners.max(axis=0)])

    @cached_property
    def volume(self) -> Volume:
        return volumes.union_of(self.solids)
