"""Counting the joints at which layers do not meet, which takes far less than joining them."""

import math
from collections.abc import Sequence
from functools import cache

from wallwright.elements.element import Element, Wall
from wallwright.elements.junctions import all_meetings, junctions_of
from wallwright.elements.survey import Survey
from wallwright.joining.claims import Member, are_equal, crossing_of, depths_of, has_layers_to_join
from wallwright.joining.joinery import obstacle_in
from wallwright.joining.ranks import Built, leaves_of


def open_joints(survey: Survey, walls: Sequence[Element], guesses: bool) -> list[list[Wall]]:
    """Return the walls of each junction among these where joining would make layers meet that do not."""
    among = {wall.step_id: wall for wall in walls if isinstance(wall, Wall) and not wall.parts}
    if len(among) < 2:
        return []
    leaves = cache(lambda x: x.step_id in among and not obstacle_in(x, guesses) and leaves_of(x, Built()))
    touching = [each for each in all_meetings(survey, among) if not survey.tolerance.exceeded_by(each.gap)]
    found = []
    for arms in (junction.arms for junction in junctions_of(touching)):
        members = [Member(arm, own) for arm in arms if (own := leaves(arm.wall))]
        if len(members) == len(arms) and _is_open(members):
            found.append([arm.wall for arm in arms])
    return found


def _is_open(members: Sequence[Member]) -> bool:
    if all(len(member.leaves) == 1 for member in members) or not has_layers_to_join(members):
        return False
    if len(members) > 2:
        return True
    first, second = sorted(members, key=lambda member: abs(member.arm.end))
    if first.arm.end:
        return not (are_equal(first, second) and _is_mitred(first, second))
    return not second.arm.end or any(depths_of(first, second, first.ranking(second)))


def _is_mitred(first: Member, second: Member) -> bool:
    """Tell whether both walls have corners where their inner faces meet, and where their outer faces do."""
    us, vs = first.seen_from(second)[1], second.seen_from(first)[1]
    tips = [crossing_of(first.arm.line, us[n], second.arm.line, vs[n]) for n in (0, -1)]
    corners = [member.arm.stance.points[:, :2].tolist() for member in (first, second)]
    return all(any(math.dist(tip, each) <= first.margin for each in own) for tip in tips for own in corners)
