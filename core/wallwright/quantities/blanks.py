"""The size of the blank that a member or a sheet is cut from."""

from collections.abc import Sequence

import numpy as np

from wallwright.geometry import volumes
from wallwright.geometry.solids import Extrusion, Mesh, Solid
from wallwright.geometry.transforms import IDENTITY, Array, inverse, transformed


def blanks_of_member(solids: Sequence[Solid]) -> list[tuple[float, ...]]:
    """Return the blanks of a member, which may stand for all the studs of a wall, a solid or lump each."""
    if len(solids) == 1 and isinstance(solids[0].base, Mesh):
        lumps = volumes.pieces_of(volumes.volume_of(solids[0]))
        solids = [Solid(volumes.mesh_of(lump)) for lump in lumps] or solids
    whole = blank_of(solids)
    if len(solids) == 1:
        return [whole]
    each = [blank_of([solid]) for solid in solids]
    # The items of a single member, such as its web and flanges, lie close together.
    return each if whole[1] > 2 * max(sides[1] for sides in each) else [whole]


def blank_of(solids: Sequence[Solid]) -> tuple[float, ...]:
    """Return the sides of a box around the solids and along their grain, the least first. Raise NotClosed."""
    base = solids[0].base
    transform = base.transform if isinstance(base, Extrusion) else IDENTITY
    clouds = [volumes.mesh_of(volumes.volume_of(s)).points if s.cuts else s.base.points for s in solids]
    points = transformed(inverse(transform), np.concatenate(clouds))
    sides = np.ptp(points, axis=0).tolist() if len(points) else [0.0] * 3
    if sum(solid.base.volume for solid in solids) < 0.45 * np.prod(sides) or any(s.cuts for s in solids):
        turned = min((_turned_box(points, n) for n in range(3)), key=np.prod) if len(points) else sides
        sides = turned if np.prod(turned) < 0.9 * np.prod(sides) else sides
    return tuple(round(side, 4) for side in sorted(sides))


def _turned_box(points: Array, about: int) -> list[float]:
    import shapely

    outline = shapely.oriented_envelope(shapely.multipoints(np.delete(points, about, axis=1)))
    runs = np.linalg.norm(np.diff(shapely.get_coordinates(outline)[:3], axis=0), axis=1).tolist()
    return [float(np.ptp(points[:, about])), *runs, 0.0, 0.0][:3]
