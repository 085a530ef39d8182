"""What the drawings of a take-off show, in metres: the layers of each wall type, and each different frame."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from wallwright.geometry.curves import Point

# The corners of a polygon in an elevation, where x runs from the frame's left end and y from its foot.
Outline: TypeAlias = tuple[Point, ...]
# Where a member lies that is shallower than its frame, for whoever looks at the elevation.
Lie: TypeAlias = Literal["near", "middle", "far"]


class Stratum(NamedTuple):
    """A Stratum is one layer of a build-up. An air gap has no material."""

    name: str
    material: str | None
    thickness: float


@dataclass(frozen=True)
class BuildUp:
    """A BuildUp holds the layers that some elements of one type have in common, from one face to the other.

    Those of a slab, a roof or a ceiling run from the top down.
    """

    wall_type: str | None
    layers: tuple[Stratum, ...]
    walls: int
    noun: str = "wall"


class Timber(NamedTuple):
    """A Timber is what a member is cut from, whether of wood or of steel."""

    material: str | None
    section: tuple[float, float]
    length: float


class DrawnMember(NamedTuple):
    """A DrawnMember is a member as its frame's elevation shows it. `holes` are the middles of its holes."""

    mark: str
    role: str | None
    timber: Timber
    outline: Outline
    lie: Lie | None = None
    holes: tuple[Point, ...] = ()


class Site(NamedTuple):
    """A Site is a wall in which a frame stands.

    `seen_from` is the point of the compass that the elevation faces. `leaf` counts the wall's frames from
    that side, and is None where it has only one.
    """

    global_id: str | None
    step_id: int
    name: str | None
    storey: str | None
    seen_from: str | None = None
    leaf: int | None = None


@dataclass(frozen=True)
class DrawnFrame:
    """A DrawnFrame is the elevation of a frame, and the walls that have one exactly like it.

    `caveats` say in whole sentences what the reader must know of how it is drawn.
    """

    members: tuple[DrawnMember, ...]
    openings: tuple[Outline, ...]
    caveats: tuple[str, ...]
    sites: tuple[Site, ...] = ()


@dataclass(frozen=True)
class Drawings:
    """Drawings holds all that a take-off's page draws."""

    build_ups: tuple[BuildUp, ...] = ()
    frames: tuple[DrawnFrame, ...] = ()
