"""All the joints of some walls: which are made, which are left as they are, and why."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from wallwright.elements.element import Element, Wall, element_of
from wallwright.elements.junctions import Junction, Meeting, all_meetings, junctions_of
from wallwright.elements.layering import Verdict
from wallwright.elements.layers import Layer, is_single, span_of
from wallwright.elements.survey import Survey
from wallwright.elements.tilted import Tilted
from wallwright.elements.unread import partly_read
from wallwright.geometry.axes import Line
from wallwright.geometry.columns import Column
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Unmeasurable
from wallwright.joining.claims import Member
from wallwright.joining.joints import Joint, make_joint
from wallwright.joining.laps import laps_among
from wallwright.joining.ranks import Built, Source, leaves_of
from wallwright.joining.trades import Joined, Trade, Unjoinable, traded
from wallwright.wording import listed


@dataclass(frozen=True)
class Brief:
    """A brief says which walls are to be joined. They stand in for the walls of their step ids.

    `built` tells which layers of a wall become frames or sheets, and with `guesses` layers are joined even
    where their order is a guess. By step id, `kept` has the trades of earlier joints that are to stay, and
    `barred` the end of a sentence on why one of the walls is not to be joined after all.
    """

    walls: Sequence[Element]
    guesses: bool = False
    built: Callable[[Wall], Built] = lambda _: Built()
    kept: Mapping[int, Sequence[Trade]] = field(default_factory=dict)
    barred: Mapping[int, str] = field(default_factory=dict)


class Joinery:
    """A joinery joins the walls of a brief to one another. Their joints with any other wall are left."""

    def __init__(self, survey: Survey, brief: Brief) -> None:
        self._brief, self._walls = brief, {x.step_id: x for x in brief.walls if isinstance(x, Wall)}
        self._obstacle = cache(lambda x: brief.barred.get(x.step_id) or obstacle_in(x, brief.guesses))
        self._built = cache(brief.built)
        self._leaves = cache(lambda wall: leaves_of(wall, self._built(wall)))
        self._column = cache(_column_of)
        self._joints: dict[int, list[Joint]] = {step_id: [] for step_id in self._walls}
        self._left: dict[int, list[str]] = {}
        self._layers: dict[int, tuple[Layer, ...]] = {}
        meetings = all_meetings(survey, self._walls)
        touching = [each for each in meetings if not survey.tolerance.exceeded_by(each.gap)]
        made = [joint for junction in junctions_of(touching) if (joint := self._attempt(junction))]
        for joint in sorted(made, key=_precedence, reverse=True):
            self._keep(joint)
        for meeting in _falling_short(meetings, touching):
            self._leave(Junction((meeting,)), f"the walls are {survey.units.show(meeting.gap)} apart")
        self._cut(self._walls.values())
        # Each lap is cut before the next is sought, since two branches may end at one place.
        for joint in sorted(self.joints, key=_precedence, reverse=True):
            self._cut(self._lap(joint))

    @property
    def joints(self) -> list[Joint]:
        return list({joint: None for joints in self._joints.values() for joint in joints})

    def joined(self, wall: Element) -> Joined | None:
        """Return the trades and the layers of a wall, or None where it has no joint that changes it."""
        trades = self.trades_of(wall)
        return Joined(trades, self.layers_of(wall)) if trades else None

    def layers_of(self, wall: Element) -> tuple[Layer, ...]:
        """Return the layers of one of the walls as they are once it is joined."""
        own = self._walls[wall.step_id]
        return self._layers.get(wall.step_id) or traded(own, self.trades_of(own))

    def joints_of(self, wall: Element) -> list[Joint]:
        return self._joints.get(wall.step_id, [])

    def trades_of(self, wall: Element) -> list[Trade]:
        """Return all that the wall gives and takes, at the joints that it keeps and at the new ones."""
        own = self._walls.get(wall.step_id)
        new = (trade for joint in self.joints_of(wall) if own for trade in joint.trades.get(own, ()))
        return [*self._brief.kept.get(wall.step_id, ()), *new]

    def partners(self, wall: Element) -> list[Wall]:
        """Return the walls that share a joint with this one, whether any space changed hands or not."""
        found = {each.step_id: each for joint in self.joints_of(wall) for each in joint.walls}
        return [found[step_id] for step_id in sorted(found) if step_id != wall.step_id]

    def notes_on(self, wall: Element) -> list[str]:
        """Return a sentence on each source of priorities that served, and on each joint that was left."""
        own, joints = self._walls.get(wall.step_id), self.joints_of(wall)
        served = [source for source in Source if any(source in joint.sources for joint in joints)]
        notes = [f"Its layers are joined to those of other walls {source.value}." for source in served]
        if any(joint.trades and not joint.sources for joint in joints):
            notes.append("It overlapped another wall, and the space that they shared now belongs to one.")
        if any(joint.trades and own in joint.sloping for joint in joints):
            notes.append("Where a face slopes at a joint, as under a roof, the layers are left as they are.")
        return notes + self.left_open(wall)

    def left_open(self, wall: Element) -> list[str]:
        """Return a sentence on each joint of the wall that is left as it is."""
        return sorted(set(self._left.get(wall.step_id, ())))

    def _attempt(self, junction: Junction) -> Joint | None:
        arms = junction.arms
        if self._is_kept([arm.wall for arm in arms]):
            return None
        try:
            for wall in sorted((arm.wall for arm in arms), key=lambda wall: wall.label):
                is_chosen = wall.step_id in self._walls or wall.parts
                if cause := self._obstacle(wall) if is_chosen else "is not being converted":
                    raise Unjoinable(f"{wall.label} {cause}")
            joint = make_joint([Member(arm, self._leaves(arm.wall)) for arm in arms], self._column)
            for cause, walls in joint.left.items():
                if _has_overlap(junction, walls):
                    self._note(list(walls), cause)
                else:
                    self._leave(junction, cause, list(walls))
            return joint if joint.trades or joint.sources or not joint.left else None
        except (Unjoinable, Unmeasurable, NotClosed) as error:
            self._leave(junction, str(error))
        except Exception as error:  # one joint must never stop the others
            self._leave(junction, f"joining failed: {type(error).__name__}: {error}. Please report this")
        return None

    def _is_kept(self, walls: Sequence[Wall]) -> bool:
        """Tell whether an earlier joint of just these walls is to stay."""
        known = {wall.global_id for wall in walls}
        kept = ((wall, trade) for wall in walls for trade in self._brief.kept.get(wall.step_id, ()))
        return any({wall.global_id, *trade.partners} == known for wall, trade in kept)

    def _keep(self, joint: Joint) -> None:
        if any(joint.collides_with(other, wall) for wall in joint.walls for other in self.joints_of(wall)):
            self._note(joint.walls, "it lies within another joint")
            return
        for wall in joint.walls:
            self._joints[wall.step_id].append(joint)

    def _lap(self, joint: Joint) -> list[Wall]:
        """Add to a joint the laps of its double top plates, and return the walls that have any."""
        walls = [member.arm.wall for member in sorted(joint.members, key=lambda each: each.strength)]
        if joint not in self.joints_of(walls[0]):
            return []
        try:
            laps = list(laps_among(walls, self.layers_of, lambda wall: self._built(wall).plates))
        except NotClosed:
            return []
        for wall, trade in laps:
            joint.trades.setdefault(wall, []).append(trade)
        return [wall for wall, _ in laps]

    def _cut(self, walls: Iterable[Wall]) -> None:
        """Work out the layers of these walls, and give up the joints of any whose layers cannot be cut."""
        pending = [wall for wall in dict.fromkeys(walls) if self.joints_of(wall)]
        while pending:
            wall = pending.pop()
            try:
                self._layers.pop(wall.step_id, None)
                self._layers[wall.step_id] = traded(wall, self.trades_of(wall))
            except (Unjoinable, NotClosed) as error:
                for joint in [each for each in self.joints_of(wall) if wall in each.trades]:
                    self._note(joint.walls, str(error))
                    pending += joint.walls
                    for each in joint.walls:
                        self._joints[each.step_id].remove(joint)

    def _leave(self, junction: Junction, cause: str, walls: Sequence[Wall] = ()) -> None:
        """Note that a junction is left as it is, or these of its walls, unless there was nothing to join."""
        walls = walls or [arm.wall for arm in junction.arms]
        if not (all(each.kind == "in line" for each in junction.meetings) or all(map(_is_uniform, walls))):
            self._note(walls, cause)

    def _note(self, walls: Sequence[Wall], cause: str) -> None:
        names = listed(sorted(wall.label for wall in walls), most=4)
        for wall in walls:
            self._left.setdefault(wall.step_id, []).append(f"The joint of {names} is left as it is: {cause}.")


def obstacle_in(wall: Wall, guesses: bool) -> str | None:
    """Return the end of a sentence that says why the wall's layers cannot be joined, if they cannot."""
    is_stand_in = wall is not element_of(wall.survey, wall.entity)
    if wall.parts and not is_stand_in:
        return "has parts that cannot be cut anew"
    try:
        layers, _ = wall.layers, wall.voids
    except (Unmeasurable, NotClosed) as error:
        return f"cannot be measured, as {error}"
    if isinstance(wall.stacking, Tilted) or wall.placement[2, 2] < 1 - 1e-9:
        return "does not stand upright"
    if not isinstance(wall.axis, Line):
        return "is not straight"
    is_known = is_stand_in or wall.layering.is_certain
    is_guessed = not is_known and guesses and wall.layering.verdict is Verdict.ORDER_UNKNOWN
    if not ((is_known or is_guessed) and any(layer.parts and not layer.is_gap for layer in layers)):
        return "has no layers that are known to lie in its body"
    if len(wall.representations.named("Body")) > 1 or partly_read(wall):
        return "cannot be given parts"
    low, high = span_of([layer for layer in layers if layer.parts])
    filled = sum(layer.thickness for layer in layers if layer.parts)
    if wall.survey.tolerance.exceeded_by(high - low - filled):
        return "has solids for its layers that do not lie side by side"
    return None


def _has_overlap(junction: Junction, walls: set[Wall]) -> bool:
    """Tell whether two of these walls overlap in plan, which joining is to mend even in a single layer."""
    pairs = (each.arms for each in junction.meetings if all(arm.wall in walls for arm in each.arms))
    return any(
        not (a.stance.outline & b.stance.outline).buffer(-a.wall.survey.tolerance.length).is_empty
        for a, b in pairs
    )


def _is_uniform(wall: Wall) -> bool:
    """Tell whether the wall has no more than one layer, as far as can be told."""
    try:
        if wall.parts:
            return len(wall.part_layers) < 2
        layers = wall.usage.layers if wall.usage else wall.layering.layers
    except (Unmeasurable, NotClosed):
        return True
    return not layers or is_single(layers)


def _column_of(wall: Wall) -> Column:
    """Return the solids that the wall's layers fill, which most often are its Body."""
    if wall.parts or wall.layering.has_projections or wall.layering.has_own_items:
        return Column([solid for layer in wall.layers for solid in layer.solids])
    return Column(wall.body)


def _precedence(joint: Joint) -> tuple[object, ...]:
    """Return a key by which one of two colliding joints is made: a corner, or else the stronger."""
    return all(each.arm.end for each in joint.members), sorted(each.strength for each in joint.members)


def _falling_short(meetings: Sequence[Meeting], touching: Sequence[Meeting]) -> Iterator[Meeting]:
    """Yield each meeting across a gap, unless something else touches an end that it concerns."""
    closed = {(arm.wall.step_id, arm.end) for meeting in touching for arm in meeting.arms if arm.end}
    for meeting in meetings:
        ends = {(arm.wall.step_id, arm.end) for arm in meeting.arms if arm.end}
        if ends and not ends & closed:
            yield meeting
