"""What the proof compares: an element's place, what it holds of each material, and what hangs on it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np

from wallwright.elements.contents import solid_contents_of
from wallwright.elements.element import Element
from wallwright.elements.voids import Void, space_of
from wallwright.geometry import volumes
from wallwright.geometry.curves import COARSE
from wallwright.geometry.merging import surely_same
from wallwright.geometry.regions import SLIVER
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import Array, Transform
from wallwright.geometry.volumes import NotClosed, Volume
from wallwright.ifc.entities import Entity, Unmeasurable, text
from wallwright.ifc.relationships import relating_end


class Share(NamedTuple):
    """A share is some solids of one material, with the voids that cut them."""

    solids: Sequence[Solid]
    voids: Sequence[Void] = ()


# By the name of their material.
Shares: TypeAlias = Mapping[str | None, Sequence[Share]]


@dataclass(frozen=True)
class Announced:
    """These are the differences that an edit is meant to make to an element. Any other rolls it back.

    `holds` has all that the element is to hold of each material that it names, which may be nothing. An edit
    that `regroups` may share the same solids out among other materials, and one that `empties` the Body of a
    whole leaves just the solids of its parts. `drops` has the classes or step ids of relationships, and the
    identifiers of representations. `gains` has classes of relationships. `openings` has the new Body of each
    opening that changes its shape, and with it what it takes from its host.
    """

    holds: Shares = field(default_factory=dict)
    regroups: bool = False
    empties: bool = False
    drops: Set[str | int] = frozenset()
    gains: Set[str] = frozenset()
    openings: Mapping[Element, Sequence[Solid]] = field(default_factory=dict)

    def __or__(self, other: "Announced") -> "Announced":
        return Announced(
            {**self.holds, **other.holds},
            self.regroups or other.regroups,
            self.empties or other.empties,
            self.drops | other.drops,
            self.gains | other.gains,
            {**self.openings, **other.openings},
        )


class State(NamedTuple):
    """A state is an element as it was measured at one time. What could not be measured is None."""

    element: Element
    placement: Transform | None
    materials: Shares | None
    body: Sequence[Solid] | None
    parts: Sequence[Solid] | None
    voids: Sequence[Void]
    links: Mapping[int, Entity]
    shapes: Set[str]


def state_of(element: Element) -> State:
    """Measure an element now."""
    placement = materials = body = parts = None
    voids: Sequence[Void] = ()
    with suppress(Unmeasurable):
        placement = element.placement
    with suppress(Unmeasurable, NotClosed):
        materials = shares_of(element)
    with suppress(Unmeasurable):
        body = element.body if element.has_body else ()
    with suppress(Unmeasurable):
        parts = [solid for part in element.solid_parts for solid in part.solids]
    with suppress(Unmeasurable):
        voids = element.voids
    holders = element.survey.ifc.get_inverse(element.entity, allow_duplicate=True)
    shapes = {each.identifier for each in element.representations.all if each.identifier} - {"Body"}
    links = {each.id(): each for each in holders}
    return State(element, placement, materials, body, parts, voids, links, shapes)


def shares_of(element: Element) -> Shares:
    """Return the element's contents by material."""
    shares: dict[str | None, list[Share]] = {}
    for part, voids in solid_contents_of(element).parts.items():
        shares.setdefault(part.material_name, []).append(Share(part.solids, voids))
    return shares


def differences(before: State, element: Element, announced: Announced, altered: Set[int]) -> Iterator[str]:
    """Yield a clause for each way in which the element differs from its earlier state, unannounced.

    `altered` has the step ids of the relationships that now lead to other data than they did.
    """
    after, show = state_of(element), element.survey.units.show
    if before.placement is not None:
        if after.placement is None:
            yield "its placement would be broken"
        elif (shift := _apart(before.placement[:3, 3], after.placement[:3, 3])) > SLIVER:
            yield f"it would move by {show(shift)}"
        elif _apart(before.placement[:3, :3], after.placement[:3, :3]) > 1e-6:
            yield "it would be turned"
    for opening, solids in announced.openings.items():
        with suppress(Unmeasurable):
            before = _with_opening(before, opening, solids)
    yield from _in_contents(before, after, announced)
    for step_id, link in before.links.items():
        if step_id in announced.drops or link.is_a() in announced.drops:
            continue
        if step_id not in after.links:
            yield f"it would lose {_title(link)}"
        elif step_id in altered:
            yield f"{_title(link)} would change"
    for step_id, link in after.links.items():
        if step_id not in before.links and link.is_a() not in announced.gains:
            yield f"it would gain {_title(link)}"
    yield from (
        f"it would lose its {each}" for each in sorted(before.shapes - after.shapes - announced.drops)
    )


def _with_opening(state: State, opening: Element, solids: Sequence[Solid]) -> State:
    """Return the state that an element would have had, if the opening had had this Body."""
    element = state.element
    if element is opening:
        return state._replace(body=solids, materials=None)
    old = element.voids_of(opening)
    transform = element.survey.placements.relative(opening.entity, element.entity)
    new = [Void(solid.moved(transform)) for solid in solids]

    def swapped(voids: Sequence[Void]) -> Sequence[Void]:
        return [*(void for void in voids if void not in old), *new] if old[0] in voids else voids

    materials = state.materials and {
        name: [Share(share.solids, swapped(share.voids)) for share in shares]
        for name, shares in state.materials.items()
    }
    return state._replace(materials=materials, voids=swapped(state.voids))


def _in_contents(before: State, after: State, announced: Announced) -> Iterator[str]:
    if before.materials is not None and not announced.regroups:
        if after.materials is None:
            yield "it could no longer be measured"
            return
        wanted = {**before.materials, **announced.holds}
        for name in {**wanted, **after.materials}:
            what = f'its "{name}"' if name else "what it holds without a material"
            yield from _unlike(after.element, what, wanted.get(name, ()), after.materials.get(name, ()))
    elif before.body is not None and before.parts is not None:
        if after.body is None or after.parts is None:
            yield "it could no longer be measured"
            return
        # Where the materials cannot tell, the solids must be the same whatever they are made of.
        old, new = (
            [Share([*(() if announced.empties else each.body or ()), *(each.parts or ())], each.voids)]
            for each in (before, after)
        )
        yield from _unlike(after.element, "its body", [*chain(*announced.holds.values())] or old, new)


def _title(link: Entity) -> str:
    """Return a relationship's class, with the name of what it relates to."""
    name = text(relating_end(link), "Name")
    return f'its {link.is_a()} to "{name}"' if name else f"its {link.is_a()}"


def _unlike(element: Element, what: str, before: Sequence[Share], after: Sequence[Share]) -> Iterator[str]:
    """Yield a clause if two lists of shares do not fill the same space."""
    # Most edits leave the solids and the voids as they were, and then no volume need be built.
    if _are_same(_solids_in(before), _solids_in(after)) and _are_same(_voids_in(before), _voids_in(after)):
        return
    margin = element.survey.tolerance.length
    try:
        old, new = _net(before), _net(after)
    except NotClosed:
        yield f"{what} would change its shape"
        return
    has_old, has_new = volumes.has_substance(old), volumes.has_substance(new)
    skin = margin * max(old.surface_area(), new.surface_area()) / 2
    if has_old != has_new or abs(old.volume() - new.volume()) > skin:
        yield f"{what} would go from {old.volume():.4g} to {new.volume():.4g} m³"
    elif has_old and (shift := _shift(before, after, old, new)) > margin + COARSE:
        yield f"{what} would move by {element.survey.units.show(shift)}"
    elif volumes.is_thicker(old - new, 2 * margin + COARSE) or volumes.is_thicker(
        new - old, 2 * margin + COARSE
    ):
        yield f"{what} would change its shape"


def _solids_in(shares: Iterable[Share]) -> list[Solid]:
    return [solid for share in shares for solid in share.solids]


def _voids_in(shares: Iterable[Share]) -> list[Solid]:
    return [*dict.fromkeys(void.solid for share in shares for void in share.voids)]


def _are_same(before: list[Solid], after: list[Solid]) -> bool:
    return len(before) == len(after) and all(map(surely_same, before, after))


def _shift(before: Sequence[Share], after: Sequence[Share], old: Volume, new: Volume) -> float:
    """Return how far the box has moved. A void may leave a film, so the box before the voids counts too."""
    gross = (_box(volumes.union_of(_solids_in(shares))) for shares in (before, after))
    return min(_apart(_box(old), _box(new)), _apart(*gross))


def _net(shares: Sequence[Share]) -> Volume:
    return volumes.joined(volumes.union_of(share.solids) - space_of(share.voids) for share in shares)


def _box(volume: Volume) -> Array:
    boxes = np.array([each.bounding_box() for each in volumes.pieces_of(volume) or [volume]])
    return np.array([boxes[:, :3].min(axis=0), boxes[:, 3:].max(axis=0)])


def _apart(first: Array, second: Array) -> float:
    return float(np.abs(first - second).max())
