"""Whether the parts of a wall, slab, roof or covering make up what they should."""

from collections.abc import Iterator, Sequence

from wallwright.elements.cut_members import cut_members
from wallwright.elements.element import Element, Wall
from wallwright.elements.layers import Layer
from wallwright.elements.part_layers import with_gaps
from wallwright.elements.part_overlaps import overlaps_in
from wallwright.elements.stated_layers import departure_of
from wallwright.elements.strays import left_behind, strays_of
from wallwright.fixes.frames import frame_again
from wallwright.rules import subjects
from wallwright.rules.rule import DECOMPOSITION, ELEMENTED_CASE, WALL_TYPE, Fault, named, rule
from wallwright.wording import counted, listed


@rule("overlapping-parts", "warning", DECOMPOSITION, of=subjects.built_wholes)
def overlapping_parts(whole: Element) -> Iterator[Fault]:
    """Two parts of one whole share over 2% of the smaller one, or one is the other's twin.

    The space is counted with both, so the take-off has too much material, and the two cannot both be built.
    Delete the copy, or cut one part to fit the other. Fasteners, reinforcement and metal sections that sit in
    one another are fine.
    """
    for part, other, volume, is_twin in overlaps_in(whole):
        shared = whole.survey.units.show_volume(volume) if volume > 0.001 else f"{volume * 1e6:.0f} cm³"
        how = "is the twin of" if is_twin else f"shares {shared} with"
        message = f"It {how} {other.label}, another part of {whole.label}."
        yield Fault(part, message, related=[whole], cause=whole, other=other)


@rule("stray-part", "warning", DECOMPOSITION, of=subjects.built_wholes)
def stray_part(whole: Element) -> Iterator[Fault]:
    """A part lies away from the rest of its whole, or all of a wall's parts lie away from its Axis.

    It was moved alone, left behind, or given to the wrong whole. It then counts for an element that it is no
    part of, and no opening cuts it. Move it back, or take it out of the whole. A gap of up to half a metre is
    taken for a cavity, and pieces may stand in line, as a wall does on both sides of a column.
    """
    show = whole.survey.units.show
    if distance := left_behind(whole):
        yield Fault(whole, f"All of its parts lie {show(distance)} or more from its Axis.")
        return
    for part, distance in strays_of(whole):
        message = f"It lies {show(distance)} from the rest of {whole.label}."
        yield Fault(part, message, related=[whole], cause=whole)


@rule("parts-differ-from-type", "warning", WALL_TYPE, DECOMPOSITION, of=subjects.built_elements)
def parts_differ_from_type(element: Element) -> Iterator[Fault]:
    """The layers that an element's parts or its Body's items make up are not those that the file states.

    They differ in order, thickness or material from the layers of its type, or from the widths of its
    constituents. A schedule by type then describes another element than a take-off measures. Make the parts
    again, or give the element a type of its own. The layers may run either way, and a frame may stand in any.
    """
    found = departure_of(element)
    if found is None or (element.parts and (strays_of(element) or overlaps_in(element))):
        return
    source = element.type if found.is_from_type else None
    built, stated = _described(element, with_gaps(found.built)), _described(element, found.stated)
    message = (
        f"Its {'parts' if element.parts else 'solids'} make up {built}, "
        f"but {source.label + ' has' if source else 'its constituents are'} {stated}."
    )
    yield Fault(element, message, related=[source] if source else [], cause=source)


@rule("member-in-opening", "warning", ELEMENTED_CASE, of=subjects.walls)
def member_in_opening(wall: Wall) -> Iterator[Fault]:
    """An opening of a wall cuts through a stud, a lintel or a noggin.

    The frame is older than the opening: a viewer cuts the members away, but nothing carries the load, and the
    cut list is wrong. Frame the wall again. A sole plate may run on under a door, and a member may be drilled
    or notched.

    Fix (unsafe, since all its parts are replaced): lay out a frame that wallwright made anew, by the settings
    that it was made with. Whatever an author has added to the parts is lost.
    """
    if wall.parts and (cuts := list(cut_members(wall))):
        openings, members = (list(dict.fromkeys(each)) for each in zip(*cuts, strict=True))
        verb = "cuts" if len(openings) == 1 else "cut"
        what = f"{counted(len(members), 'member')} of its frame: {named(members, most=3)}"
        message = f"{named(openings, most=3)} {verb} through {what}."
        yield Fault(wall, message, related=[*openings, *members], fix=frame_again(wall))


def _described(element: Element, layers: Sequence[Layer]) -> str:
    show = element.survey.units.show
    solid = (each for each in layers if not each.is_membrane)
    return listed(f"{show(each.thickness)} of {each.material_name or each.title.lower()}" for each in solid)
