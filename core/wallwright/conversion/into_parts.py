"""Planning a conversion to parts, in which walls that are joined stand or fall together."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from wallwright.conversion.again import Renewal, plan_framing_anew
from wallwright.conversion.briefing import Briefing
from wallwright.conversion.recutting import Recut, plan_recut
from wallwright.conversion.results import Options, Unchanged
from wallwright.conversion.to_layers.comparison import record_losses
from wallwright.conversion.to_parts.frames import Framer
from wallwright.conversion.to_parts.plan import PartsPlan, plan_parts
from wallwright.editing.groups import Group, Stake
from wallwright.elements.element import Element, Wall
from wallwright.elements.survey import Survey
from wallwright.joining.joinery import Joinery
from wallwright.joining.joints import Joint
from wallwright.joining.open_joints import open_joints
from wallwright.wording import counted

_NO_PARTS = "could not be given joined parts"


class IntoParts:
    """This plans the parts of the chosen elements, and plans them anew without any joint that fails."""

    def __init__(
        self, survey: Survey, chosen: Sequence[Element], options: Options, framer: Framer | None
    ) -> None:
        self._survey, self._options, self._framer = survey, options, framer
        is_renewing = options.join or framer is not None
        self._pending = [x for x in chosen if not x.parts or (is_renewing and isinstance(x, Wall))]
        self._briefing = Briefing(survey, self._pending, options.allow_guess, framer)
        self._joinery: Joinery | None = None
        self._open = [] if options.join else open_joints(survey, self._pending, options.allow_guess)
        self.groups: list[Group] = []

    def elements(self) -> Sequence[Element]:
        """Begin a round, and return the elements to plan in it."""
        if self._options.join:
            self._joinery = Joinery(self._survey, self._briefing.brief())
            self.groups = [
                self._group(self._joinery, joint) for joint in self._joinery.joints if joint.trades
            ]
        return self._pending

    def followers(self) -> Sequence[Element]:
        """Return the elements that must change because of those that were planned, which are none."""
        return ()

    def plan(self, element: Element) -> PartsPlan | Renewal | Recut:
        """Work out the parts of an element. Raise Refusal, Unchanged or Unmeasurable."""
        options, joinery = self._options, self._joinery
        if element.parts:
            assert isinstance(element, Wall), "only a wall gets new parts in place of old ones"
            return self._plan_again(element)
        plan = plan_parts(element, options, joinery.joined(element) if joinery else None)
        plan.notes += record_losses(element)  # of a record that outlived its parts
        plan.notes += joinery.notes_on(element) if joinery else ()
        if self._framer and isinstance(element, Wall):
            self._framer.frame(element, plan, self._briefing.frames_joined_to(element, joinery))
        if options.quantities:
            plan.quantify()
        if options.properties:
            plan.inherit()
        return plan

    def retreat(self, failures: Mapping[Element, Exception]) -> None:
        """Bar from their joints the walls for which a group has failed."""
        failed = {element.step_id for element in failures}
        for group in (each for each in self.groups if each.failure):
            walls = {wall.step_id for wall in group.stakes}
            cause = f"did not pass the proof with its joints, as {group.failure}. Please report this"
            culprits = walls & failed
            self._briefing.barred |= dict.fromkeys(culprits or walls, _NO_PARTS if culprits else cause)

    def later_notes(self, converted: Iterable[int]) -> dict[int, str]:
        """Return by step id a note on the joints that are left open between the converted walls."""
        done = set(converted)
        joints = [walls for walls in self._open if all(wall.step_id in done for wall in walls)]
        note = (
            f"The conversion leaves {counted(len(joints), 'joint')} open, where the layers of walls do not "
            "meet. `--join` makes them meet."
        )
        return {wall.step_id: note for walls in joints for wall in walls}

    def _plan_again(self, wall: Wall) -> Renewal | Recut:
        joinery, framer = self._joinery, self._framer
        left = joinery.left_open(wall) if joinery else []
        try:
            own = self._briefing.own_parts_of(wall)
        except Unchanged as unchanged:
            raise Unchanged(*(unchanged.args if framer else ()), *left) from None
        own = replace(own, partners=self._briefing.frames_joined_to(wall, joinery))
        plan: Renewal | Recut
        if joinery and self._briefing.is_recut(wall, joinery):
            plan = plan_recut(own, joinery.trades_of(wall), self._options, framer)
        elif framer:
            try:
                plan = plan_framing_anew(own, self._options, framer)
            except Unchanged as unchanged:
                raise Unchanged(*unchanged.args, *left) from None
        else:
            raise Unchanged(*left)
        (plan.new if isinstance(plan, Renewal) else plan).notes += joinery.notes_on(wall) if joinery else ()
        return plan

    def _group(self, joinery: Joinery, joint: Joint) -> Group:
        stakes: dict[Element, Stake] = {}
        for wall, levels in joint.spaces.items():
            frames = self._briefing.built(wall).frames
            hollow = (x for n, x in enumerate(joinery.layers_of(wall)) if x.is_gap or n in frames)
            stakes[wall] = Stake(levels, [solid for layer in hollow for solid in layer.solids])
        return Group(stakes)
