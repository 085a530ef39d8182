"""What a wall gives and takes at its joints, and its layers once it has."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

from wallwright.elements.element import Wall
from wallwright.elements.layers import Layer, Span
from wallwright.geometry import plans, volumes
from wallwright.geometry.columns import Prism, distinct, prism_of, spares
from wallwright.geometry.curves import Point
from wallwright.geometry.plans import HAIR, Plan, is_film
from wallwright.geometry.slices import survives
from wallwright.geometry.solids import Extrusion, HalfSpace, Solid
from wallwright.geometry.transforms import Z, transform_at

_Cuts = tuple[HalfSpace | Solid, ...]
# In metres. No joint reaches further out of a wall.
_FAR = 100.0
# Meshes are cut and joined with this overlap, so that no film is left between faces that coincide.
_OVERLAP = 2e-6


class Unjoinable(Exception):
    """Raised for a joint that cannot be made. The message is a clause that says why."""


class Trade(NamedTuple):
    """A trade is the space that a wall has `lost` and `gained` between two heights, in its own coordinates.

    `partners` has the GlobalIds of the other walls of its joint. One that `is_lap` is the room of a top
    plate, and comes after all the others.
    """

    partners: tuple[str, ...]
    bottom: float
    top: float
    lost: Plan
    gained: Plan
    is_lap: bool = False

    def encoded(self) -> dict[str, Any]:
        """Return the trade as data that JSON can hold, with each plan as a list of rings."""
        lost, gained = (
            [(ring.round(9) + 0.0).tolist() for ring in x.to_polygons()] for x in (self.lost, self.gained)
        )
        heights = {"bottom": round(self.bottom, 9) + 0.0, "top": round(self.top, 9) + 0.0}
        return self._asdict() | heights | {"lost": lost, "gained": gained}

    @classmethod
    def decoded(cls, data: dict[str, Any]) -> "Trade":
        """Return the trade that `encoded` gave. Raise ValueError, KeyError or TypeError for other data."""
        bottom, top, rings = float(data["bottom"]), float(data["top"]), (data["lost"], data["gained"])
        numbers = [bottom, top, *(n for each in rings for ring in each for point in ring for n in point)]
        if not (all(map(math.isfinite, numbers)) and bottom < top):
            raise ValueError("a trade has no valid shape")
        partners = tuple(map(str, data["partners"]))
        return cls(
            partners,
            bottom,
            top,
            plans.from_rings(rings[0]),
            plans.from_rings(rings[1]),
            data.get("is_lap") is True,
        )


class Joined(NamedTuple):
    """These are all the trades of a wall, and the layers that they leave it."""

    trades: Sequence[Trade]
    layers: tuple[Layer, ...]


def are_same(some: Sequence[Trade], others: Sequence[Trade]) -> bool:
    """Tell whether two lists have the same trades, in any order."""
    first, second = (sorted(each, key=lambda trade: trade[:2]) for each in (some, others))
    return len(first) == len(second) and all(
        a.partners == b.partners
        and math.dist((a.bottom, a.top), (b.bottom, b.top)) < 2 * HAIR
        and plans.coincide(a.lost, b.lost)
        and plans.coincide(a.gained, b.gained)
        for a, b in zip(first, second, strict=True)
    )


def traded(wall: Wall, trades: Sequence[Trade]) -> tuple[Layer, ...]:
    """Return the wall's layers after the trades. One that they do not touch is the very same.

    Raise Unjoinable where the layers would not hold just what the trades leave them.
    """
    joined = _traded(wall, wall.layers, [trade for trade in trades if not trade.is_lap])
    return _traded(wall, joined, [trade for trade in trades if trade.is_lap])


def _traded(wall: Wall, before: tuple[Layer, ...], trades: Sequence[Trade]) -> tuple[Layer, ...]:
    if not trades:
        return before
    layers, growth, sides, at = list(before), 0.0, wall.section.sides, wall.axis.at
    first, last = sides.first - _FAR, sides.last + _FAR
    for number, (low, high) in _bands(before).items():
        layer = layers[number]
        band = plans.within([at(first, low), at(last, low), at(last, high), at(first, high)])
        lost = [Prism(each.lost, each.bottom, each.top) for each in trades if not is_film(each.lost ^ band)]
        gained = [Prism(each.gained ^ band, each.bottom, each.top) for each in trades]
        gained = [each for each in gained if not is_film(each.plan)]
        if lost or gained:
            solids = _recut(layer.solids, lost, gained, wall.axis.heading)
            parts = (replace(layer.parts[0], solids=tuple(solids)),) if solids else ()
            layers[number] = replace(layer, parts=parts)
            old = layer.solids  # these may overlap one another, and the new ones do not
            growth += _size(solids) - (_size(old) if len(old) == 1 else volumes.union_of(old).volume())
    due = sum((each.gained.area() - each.lost.area()) * (each.top - each.bottom) for each in trades)
    skin = sum(plans.perimeter_of(each.gained + each.lost) * (each.top - each.bottom) for each in trades)
    if abs(growth - due) > 4 * HAIR * skin:
        raise Unjoinable(f"the layers of {wall.label} could not be cut to fit")
    return tuple(layers)


def _bands(layers: Sequence[Layer]) -> dict[int, Span]:
    """Return the distances between which each layer takes what is gained. The outer ones take the rest."""
    rising = sorted((n for n, layer in enumerate(layers) if layer.parts), key=lambda n: layers[n].low)
    edges = [-_FAR, *(layers[n].low for n in rising[1:]), _FAR]
    return dict(zip(rising, pairwise(edges), strict=True))


def _size(solids: Sequence[Solid]) -> float:
    return float(sum(volumes.volume_of(each).volume() if each.cuts else each.base.volume for each in solids))


def _recut(
    solids: Sequence[Solid], lost: Sequence[Prism], gained: Sequence[Prism], heading: Point
) -> list[Solid]:
    """Return the solids less what is lost, and with what is gained. Upright extrusions stay such."""
    groups: dict[_Cuts, list[Prism]] = {}
    for solid in solids:
        if (prism := prism_of(solid)) is None:
            return _recut_as_meshes(solids, lost, gained, heading)
        groups.setdefault(solid.cuts, []).append(prism)
    # What is gained was whole in the other wall, so it may share only cuts that spare it.
    for prism in gained:
        cuts = next((cuts for cuts in groups if all(spares(cut, prism) for cut in cuts)), ())
        groups.setdefault(cuts, []).append(prism)
    like = solids[0].base
    assert isinstance(like, Extrusion)
    return [solid for cuts, own in groups.items() for solid in _extruded(_levelled(own, lost), cuts, like)]


def _levelled(prisms: Sequence[Prism], lost: Sequence[Prism]) -> list[Prism]:
    """Return the prisms less those that are lost, as few prisms that stand on one another."""
    levels: list[Prism] = []
    for bottom, top in pairwise(distinct([z for each in (*prisms, *lost) for z in (each.bottom, each.top)])):
        middle = (bottom + top) / 2
        held, gone = ([x.plan for x in each if x.bottom < middle < x.top] for each in (prisms, lost))
        if not held:
            continue
        plan = plans.trimmed(plans.welded([plans.united(held) - plans.united(gone)]))
        before = levels[-1] if levels and levels[-1].top == bottom else None
        if before and plans.coincide(before.plan, plan):
            levels[-1] = levels[-1]._replace(top=top)
        else:
            levels.append(Prism(plan, bottom, top))
    return levels


def _extruded(levels: Sequence[Prism], cuts: _Cuts, like: Extrusion) -> Iterator[Solid]:
    """Yield an extrusion for each piece of the levels, with those of the cuts that concern it."""
    for level in levels:
        for region in plans.regions_in(level.plan, like.footprint.circles if like.footprint else ()):
            start = transform_at((0.0, 0.0, level.bottom))
            base = Extrusion(region, start, level.top - level.bottom, Z, like.source)
            own = tuple(cut for cut in cuts if not spares(cut, level._replace(plan=plans.plan_of(region))))
            if survives(solid := Solid(base, own)):
                yield solid


def _recut_as_meshes(
    solids: Sequence[Solid], lost: Sequence[Prism], gained: Sequence[Prism], heading: Point
) -> list[Solid]:
    whole = volumes.union_of(solids)
    # What only the next layer loses must not graze this one, since kernels misdraw so fine a step.
    own = (x._replace(plan=plans.trimmed(x.plan ^ whole.project())) for x in lost)
    cutters = [Prism(plans.grown(x.plan, _OVERLAP), x.bottom - _OVERLAP, x.top + _OVERLAP) for x in own]
    shifts = [(heading[0] * by, heading[1] * by) for by in (-2 * _OVERLAP, 2 * _OVERLAP)]
    additions = (x._replace(plan=plans.united(map(plans.trimmed(x.plan).translate, shifts))) for x in gained)
    whole -= volumes.joined(each.volume for each in cutters)
    whole += volumes.joined(each.volume for each in additions)
    deviation = max(getattr(solid.base, "deviation", 0.0) for solid in solids)
    pieces = volumes.pieces_of(whole.as_original().simplify(_OVERLAP / 4))
    return [Solid(volumes.mesh_of(piece, deviation)) for piece in pieces]
