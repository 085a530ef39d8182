"""Whether an opening goes right through its host."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from wallwright.elements.element import Element
from wallwright.elements.net import meeting, net_space, pieces_of
from wallwright.elements.parts import Part
from wallwright.elements.voids import Void, space_of
from wallwright.geometry import volumes
from wallwright.geometry.contact import in_contact
from wallwright.geometry.solids import Extrusion
from wallwright.geometry.transforms import IDENTITY, Array, Transform, inverse, transform_at, transformed
from wallwright.geometry.volumes import Volume

# What closes an opening lies within this many metres of it. Beyond lies another leg of the wall.
_REACH = 1.0
# Nor does anything close it from beyond a gap of this many metres, which is no cavity but a room.
_WIDEST_CAVITY = 0.5
# A reveal or a rebate narrows an opening, but leaves more than this share of it clear.
_LEAST_CLEAR = 0.1


class Plug(NamedTuple):
    """A plug is what still closes an opening. It has a mean thickness, and covers a share of the opening.

    `view` has its z axis through the host. Along that, plug and opening together reach from `low` to `high`.
    """

    thickness: float
    share: float
    view: Transform
    low: float
    high: float


def plug_of(host: Element, opening: Element) -> Plug | None:
    """Return what closes the opening, if anything does. Raise Unmeasurable or NotClosed."""
    voids, margin = host.shape_of(opening), host.survey.tolerance.length
    if not (voids and (host.has_body or host.main_parts)):
        return None
    low, high = host.section.span if host.has_body else _span_of_parts(host)
    for void in voids:
        distances = [host.stacking.distance(point) for point in void.solid.base.points.tolist()]
        if min(distances) <= low + margin and max(distances) >= high - margin and not void.solid.cuts:
            return None
    corners = np.concatenate([void.solid.bounds for void in voids])
    around = np.array([corners.min(axis=0) - _REACH, corners.max(axis=0) + _REACH])
    near = _pieces_in(host, around)
    if not in_contact([void.solid for void in voids], [s for piece in near for s in piece.solids], margin):
        return None
    gross = [lump for piece in near for lump in volumes.pieces_of(piece.volume)]
    net = volumes.joined(net_space(host, piece, around) for piece in near)
    first, *others = (transform_at(z=way.tolist()) for way in _ways_through(host, voids))
    plug = _plug(gross, net, voids, first, margin)
    if host.has_body and host.stacking.even_thickness(host.body, ()):
        others = []  # there is plainly no other way through
    # An opening that only clips the end of its host is not closed by it.
    is_closed = plug and plug.share > 0.5 and all(_plug(gross, net, voids, view, margin) for view in others)
    return plug if is_closed else None


def _span_of_parts(host: Element) -> tuple[float, float]:
    return host.survey.remembered(
        ("span of parts", host),
        lambda: host.stacking.span([s for part in host.main_parts for s in part.solids]),
    )


def _pieces_in(host: Element, box: Array) -> list[Part]:
    pieces = pieces_of(host)
    boxes = host.survey.remembered(("boxes of pieces", host), lambda: np.array([p.box for p in pieces]))
    return [pieces[n] for n in meeting(boxes, box)]


def _ways_through(host: Element, voids: Sequence[Void]) -> list[Array]:
    """Return the direction in which the opening crosses the layers, and then others in which it may be open.

    A wall may turn a corner that its axis does not follow, and one Body may hold two pitches of a roof.
    """
    base = voids[0].solid.base
    middle, distance = base.points.mean(axis=0), host.stacking.distance
    across = np.array([distance((middle + step).tolist()) for step in np.eye(3) * 1e-4])
    across -= distance(middle.tolist())
    across /= np.linalg.norm(across)
    axes = (base.transform if isinstance(base, Extrusion) else IDENTITY)[:3, :3].T
    level = (axis for axis in axes if host.kind != "walls" or abs(host.placement[2, :3] @ axis) < 0.7)
    ways = sorted(level, key=lambda axis: -abs(axis @ across))
    return ways if ways and abs(ways[0] @ across) > 0.95 else [across, *ways]


def _plug(
    lumps: Sequence[Volume], net: Volume, voids: Sequence[Void], view: Transform, margin: float
) -> Plug | None:
    def seen(volume: Volume) -> Volume:
        return volume.transform(np.array(inverse(view)[:3]))

    space = seen(space_of(voids))
    outline = volumes.shadow_of(space)
    depths = transformed(inverse(view), np.concatenate([void.solid.base.points for void in voids]))[:, 2]
    tunnel = volumes.prism(outline, depths.min() - _REACH, depths.max() + _REACH)
    crossed = [volumes.pieces_of(seen(lump) ^ tunnel) for lump in lumps]
    start, end = _leg_of(space, crossed)
    tunnel = tunnel.trim_by_plane((0, 0, 1), start).trim_by_plane((0, 0, -1), -end)
    gross, net = volumes.joined(chain(*crossed)) ^ tunnel, seen(net) ^ tunnel
    # A skin within the tolerance closes nothing.
    rest = net - volumes.joined(space.translate((0, 0, way * 1.001 * margin)) for way in (-1, 1))
    if not volumes.has_substance(rest):
        return None
    closed = volumes.shadow_of(rest).area
    if closed < (1 - _LEAST_CLEAR) * volumes.shadow_of(gross).area:
        return None
    (_, _, low), (_, _, high) = np.reshape(rest.bounding_box(), (2, 3)).tolist()
    return Plug(
        net.volume() / closed, closed / outline.area, view, min(low, depths.min()), max(high, depths.max())
    )


def _leg_of(space: Volume, crossed: Sequence[Sequence[Volume]]) -> tuple[float, float]:
    """Return between which depths the leg lies that an opening cuts, of a host that may pass behind it again.

    `crossed` has, for each lump of the host, its pieces in line with the opening. The leg ends half way to
    where a lump comes back, as round a shaft, or to whatever lies beyond a room.
    """
    _, _, low, _, _, high = space.bounding_box()
    start, end = low - _REACH, high + _REACH
    lumps = [[(p.bounding_box()[2::3], (p ^ space).volume()) for p in pieces] for pieces in crossed if pieces]
    if not lumps:
        return start, end
    gaps = [gap for pieces in lumps for gap in _gaps(span for span, _ in pieces)]
    gaps += ((a, b) for a, b in _gaps(span for span, _ in chain(*lumps)) if b - a > _WIDEST_CAVITY)
    cut = sum(max(chain(*lumps), key=lambda piece: piece[1])[0]) / 2
    middles = [(a + b) / 2 for a, b in gaps]
    return max([start, *(m for m in middles if m < cut)]), min([end, *(m for m in middles if m > cut)])


def _gaps(spans: Iterable[tuple[float, ...]]) -> Iterator[tuple[float, float]]:
    first, *others = sorted(spans)
    reached = first[1]
    for low, high in others:
        if low > reached:
            yield reached, low
        reached = max(reached, high)
