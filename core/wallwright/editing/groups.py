"""The proof of walls that share out a space: together they must fill it, and each part of it once."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from wallwright.elements.element import Element
from wallwright.geometry import plans
from wallwright.geometry.columns import Column, Prism
from wallwright.geometry.plans import Plan
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import inverse

# Exactly halfway up, one solid may well end and the next begin.
_ODD_SHARE = 0.463719


class Stake(NamedTuple):
    """A stake is the space that a group shares out, level by level, in one element's own coordinates.

    The element need not fill the solids that are `hollow`, which stand for its air gaps and frames.
    """

    levels: Sequence[Prism] = ()
    hollow: Sequence[Solid] = ()


@dataclass(eq=False)
class Group:
    """A group is some elements whose edits stand or fall together. `failure` is a clause on why they fell."""

    stakes: Mapping[Element, Stake]
    failure: str | None = None

    def has(self, element: Element) -> bool:
        """Tell whether the element, or one that stands in for it, is of the group."""
        return any(each.step_id == element.step_id for each in self.stakes)


def misfits(
    stakes: Mapping[Element, Stake], column_of: Callable[[Solid], Column], margin: float
) -> Iterator[str]:
    """Yield a clause for each level at which the elements' parts overlap, or leave some of it empty."""
    host, own = next(iter(stakes.items()))
    if not own.levels:
        return
    to_host = inverse(host.placement)
    transforms = {element: to_host @ element.placement for element in stakes}
    for number, level in enumerate(own.levels):
        empty, twice = level.plan, plans.from_rings()
        hollows: list[Plan] = []
        for element, stake in stakes.items():
            space, transform = stake.levels[number], transforms[element]
            solids = [solid for part in element.solid_parts for solid in part.solids]
            for plan in (plans.moved(each, transform) for each in _cuts(solids, space, column_of)):
                twice += plan - empty
                empty -= plan
            hollows += (plans.moved(each, transform) for each in _cuts(stake.hollow, space, column_of))
        if not plans.is_film(twice, margin):
            yield "their parts would overlap"
        if not (plans.is_film(empty, margin) or plans.is_film(empty - plans.united(hollows), margin)):
            yield "their parts would leave a hole"


def _cuts(solids: Sequence[Solid], space: Prism, column_of: Callable[[Solid], Column]) -> Iterator[Plan]:
    """Yield what each solid fills of the space, about halfway up."""
    height = space.bottom + _ODD_SHARE * (space.top - space.bottom)
    left, front, right, back = space.plan.bounds()
    for solid in solids:
        (x0, y0, z0), (x1, y1, z1) = solid.box
        if z0 < height < z1 and x0 < right and x1 > left and y0 < back and y1 > front:
            yield column_of(solid).plan_at(height) ^ space.plan
