"""Which walls have parts that were cut for the same joint, as their records tell."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from wallwright.conversion.record import UnreadableRecord, read_record
from wallwright.elements.element import Element, all_walls
from wallwright.elements.junctions import GAP
from wallwright.elements.neighbours import neighbours_of
from wallwright.elements.survey import Survey
from wallwright.geometry.columns import Prism
from wallwright.geometry.transforms import inverse
from wallwright.ifc.entities import Unmeasurable
from wallwright.joining.trades import Trade

# A record knows a joint by the GlobalIds of its walls.
JointName = frozenset[str]


def joint_of(wall: Element, trade: Trade) -> JointName:
    return frozenset((wall.global_id or "", *trade.partners))


def names_of_joint(wall: Element, trade: Trade) -> set[JointName]:
    """Return what each of its walls calls the joint of a trade.

    They differ once a wall has a new GlobalId, as a copy has. Its partners are then found by their trades.
    """
    name = joint_of(wall, trade)
    if len(walls_cut_for(wall.survey, {name})) >= len(name):
        return {name}
    found, pending = set[tuple[Element, JointName]](), [(wall, name)]
    while pending:
        if (side := pending.pop()) not in found:
            found.add(side)
            pending += _trading_with(*side)
    return {name for _, name in found}


def walls_cut_for(survey: Survey, joints: set[JointName]) -> list[Element]:
    """Return the walls whose parts were cut for one of these joints."""
    by_global_id = survey.remembered(walls_cut_for, lambda: _by_global_id(survey))
    walls = (wall for name in set().union(*joints) for wall in by_global_id.get(name, ()))
    found = (x for x in walls if any(joint_of(x, trade) in joints for trade in _trades_of(x)))
    return sorted(found, key=lambda wall: wall.step_id)


def _trading_with(wall: Element, joint: JointName) -> Iterator[tuple[Element, JointName]]:
    """Yield each wall that trades some of the space that this one does at a joint, and its name for that."""
    own = [_space_of(trade) for trade in _trades_of(wall) if joint_of(wall, trade) == joint]
    for other in neighbours_of(wall.survey).near(wall, GAP):
        with suppress(Unmeasurable):
            for trade in _trades_of(other):
                space = _space_of(trade).moved(inverse(wall.placement) @ other.placement)
                if any(map(space.overlaps, own)):
                    yield other, joint_of(other, trade)


def _space_of(trade: Trade) -> Prism:
    return Prism(trade.lost + trade.gained, trade.bottom, trade.top)


def _by_global_id(survey: Survey) -> dict[str, list[Element]]:
    found: dict[str, list[Element]] = {}
    for wall in all_walls(survey):
        found.setdefault(wall.global_id or "", []).append(wall)
    return found


def _trades_of(wall: Element) -> Sequence[Trade]:
    def read() -> Sequence[Trade]:
        try:
            record = read_record(wall) if wall.parts else None
        except UnreadableRecord:
            return ()
        return record.trades if record else ()

    return wall.survey.remembered((Trade, wall), read)
