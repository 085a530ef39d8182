"""A level cut through the walls, with each layer or part filled in its material's colour."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from wallwright.elements.contents import contents_of
from wallwright.elements.element import Element, all_walls, element_of
from wallwright.elements.survey import Survey
from wallwright.elements.voids import space_of
from wallwright.errors import WallwrightError
from wallwright.geometry.transforms import Array, Transform, transformed
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Unmeasurable
from wallwright.progress import Progress, tracked
from wallwright.session.colours import Colour, colour_of
from wallwright.session.elements import existing, layered_of


@dataclass(frozen=True)
class Cut:
    """A cut is what lies at one level of a view: triangles for each colour, and their outlines.

    Each array lists points, three for a triangle and two for a line. `unfilled` counts the walls that
    could not be measured.
    """

    level: float
    fills: dict[Colour, Array]
    outlines: Array
    unfilled: int


def level_through(survey: Survey, step_id: int | None, height: float) -> float:
    """Return the level in the world that lies `height` above the foot of the element's wall, or its storey.

    A wall that is not so high is cut at half its height.
    """
    with suppress(Unmeasurable):
        for wall in existing(survey.ifc, layered_of(survey, [step_id], ["walls"])):
            low, high = _levels_of(element_of(survey, wall))
            return low + height if low + height < high else (low + high) / 2
    with suppress(Unmeasurable):
        for storey in filter(None, map(survey.storey_of, existing(survey.ifc, [step_id]))):
            return float(survey.placements.world(storey)[2, 3]) + height
    raise WallwrightError("Select a wall, or something else in the storey")


def cut_at(survey: Survey, level: float, to_view: Transform, progress: Progress | None = None) -> Cut:
    """Cut all walls at a level of the view, which `to_view` leads to from the model's world."""
    import manifold3d

    fills: dict[Colour, list[Array]] = defaultdict(list)
    outlines, unfilled = [np.empty((0, 2))], 0
    for wall in tracked(all_walls(survey), progress):
        try:
            for colour, rings in list(_faces(wall, level, to_view)):
                fills[colour].append(np.concatenate(rings)[np.ravel(manifold3d.triangulate(rings))])
                outlines += [np.roll(ring.repeat(2, axis=0), -1, axis=0) for ring in rings]
        except (Unmeasurable, NotClosed):
            unfilled += 1

    def lifted(points: list[Array]) -> Array:
        return np.insert(np.concatenate(points), 2, level, axis=1)

    return Cut(level, {colour: lifted(each) for colour, each in fills.items()}, lifted(outlines), unfilled)


def _faces(wall: Element, level: float, to_view: Transform) -> Iterator[tuple[Colour, list[Array]]]:
    """Yield the colour and the outlines of each layer or part that the level cuts."""
    low, high = _levels_of(wall)
    if not low < level - to_view[2, 3] < high:
        return
    for part, voids in contents_of(wall).parts.items():
        volume = part.volume - space_of(voids) if voids else part.volume
        if rings := volume.transform((to_view @ wall.placement)[:3]).slice(level).to_polygons():
            yield colour_of(wall.survey, part.material), rings


def _levels_of(wall: Element) -> tuple[float, float]:
    """Return the lowest and the highest level of a wall in the world."""
    solids = [solid for part in wall.solid_parts for solid in part.solids] or wall.body
    levels = transformed(wall.placement, np.concatenate([solid.base.points for solid in solids]))[:, 2]
    return float(levels.min()), float(levels.max())
