"""Planning the way back, on which a wall's joints are undone for the walls that stay in parts too."""

from collections.abc import Iterable, Mapping, Sequence

from wallwright.conversion.again import Renewal, own_parts_of
from wallwright.conversion.partners import JointName, joint_of, names_of_joint, walls_cut_for
from wallwright.conversion.recutting import Recut, plan_recut
from wallwright.conversion.results import Options, Refusal, Unchanged
from wallwright.conversion.to_layers.plan import LayersPlan, plan_layers
from wallwright.editing.groups import Group, Stake
from wallwright.elements.element import Element, Wall
from wallwright.elements.survey import Survey
from wallwright.wording import listed


class IntoLayers:
    """This plans the Bodies of the chosen elements, and the parts of the walls that they were joined to."""

    def __init__(self, survey: Survey, chosen: Sequence[Element], options: Options) -> None:
        self._survey, self._options = survey, options
        self._pending = [each for each in chosen if _is_pending(each)]
        self._failed: dict[Element, Exception] = {}  # the walls that cannot go back
        self._stuck: dict[Element, str] = {}  # the walls whose parts cannot be cut again, with the reason
        self._going: dict[Element, set[JointName]] = {}
        self._staying: dict[Element, list[Element]] = {}
        self.groups: list[Group] = []

    def elements(self) -> Sequence[Element]:
        """Begin a round, and return the elements to plan in it."""
        self._going, self._staying = {}, {}
        self.groups.clear()
        return self._pending

    def followers(self) -> Sequence[Element]:
        """Return the walls whose parts must be cut again because of those that were planned."""
        for wall, joints in self._going.items():
            for other in walls_cut_for(self._survey, joints):
                if other not in self._going and other not in self._stuck:
                    self._staying.setdefault(other, []).append(wall)
                if other not in self._stuck and other is not wall:
                    self.groups.append(Group({wall: Stake(), other: Stake()}))
        return list(self._staying)

    def plan(self, element: Element) -> LayersPlan | Recut | Renewal:
        """Work out the Body of an element, or the parts of a follower. Raise Refusal or Unmeasurable."""
        if element in self._staying:
            return self._plan_follower(element)
        if element in self._failed:
            raise self._failed[element]
        plan = plan_layers(element, self._options)
        trades = plan.record.trades if plan.record else ()
        joints = {name for trade in trades for name in names_of_joint(element, trade)}
        losses = [
            f"It is joined to {other.label}, whose parts cannot be cut again to fit. {self._stuck[other]}"
            for other in (walls_cut_for(self._survey, joints) if self._stuck else ())
            if other in self._stuck and other is not element
        ]
        if losses and not self._options.allow_loss:
            reason = f"{' '.join(losses)} Convert them together, or `--allow-loss` converts it all the same."
            raise Refusal("Something would be lost", reason, losses)
        plan.body.losses += losses
        plan.notes += losses
        if joints:
            self._going[element] = joints
        return plan

    def retreat(self, failures: Mapping[Element, Exception]) -> None:
        """Keep in mind the walls for which a group has failed."""
        concerned = {wall for group in self.groups if group.failure for wall in group.stakes}
        for wall in concerned.intersection(failures):
            if wall in self._staying:
                losses = getattr(failures[wall], "losses", ())
                self._stuck[wall] = " ".join(losses) or f"{str(failures[wall]).rstrip('.')}."
            else:
                self._failed[wall] = failures[wall]

    def later_notes(self, converted: Iterable[int]) -> dict[int, str]:
        """Return by step id a note on each wall whose parts were cut again, and on those that went back."""
        return {wall.step_id: _UNDONE for walls in self._staying.values() for wall in walls}

    def _plan_follower(self, wall: Element) -> Recut | Renewal:
        assert isinstance(wall, Wall), "only walls are joined"
        try:
            own = own_parts_of(wall)
        except Unchanged as unchanged:
            raise Refusal("Parts cannot be cut again", " ".join(unchanged.args)) from None
        undone = {joint for other in self._staying[wall] for joint in self._going[other]}
        kept = [trade for trade in own.record.trades if joint_of(wall, trade) not in undone]
        plan = plan_recut(own, kept, Options(allow_loss=self._options.allow_loss))
        names = listed(other.label for other in self._staying[wall])
        note = f"Its parts are cut again to fit, since its joint with {names} is undone."
        (plan.new if isinstance(plan, Renewal) else plan).notes.append(note)
        return plan


_UNDONE = "Its joints are undone, and the parts of the walls that it met are cut again to fit."


def _is_pending(element: Element) -> bool:
    """Tell whether the element is not in the standard case yet."""
    # A roof has its slabs as parts in either case, and they are converted by themselves.
    if element.kind != "walls" and element.inner and (element.kind == "roofs" or not element.substance):
        return False
    return bool(element.parts) or element.materials.usage is None
