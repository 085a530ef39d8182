"""Whether a Body and its openings leave what they should of a wall, slab, roof or covering."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from wallwright.elements.bodies import require_solid
from wallwright.elements.doubt import is_film, may_hold_solid
from wallwright.elements.element import Element
from wallwright.elements.passages import plug_of
from wallwright.elements.unread import partly_read
from wallwright.elements.voids import Void, remaining
from wallwright.fixes.openings import deepen
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Unmeasurable
from wallwright.rules import subjects
from wallwright.rules.rule import SCHEMA, Fault, rule


@rule("unmeasurable-body", "warning", SCHEMA, of=subjects.built_with_parts)
def unmeasurable_body(element: Element) -> Iterator[Fault]:
    """The Body of an element, of one of its parts or of one of its openings holds no solid.

    It has no depth, its profile has no area, its faces enclose nothing, or its clippings or openings leave
    nothing of it. Schedules still count the element, but it has no volume, and no other rule can measure it.
    Draw it again as a solid, or delete it. It is only for information where the shape may well be sound, as
    a Brep with inner faces may be, or a sweep that the geometry kernel fails on.
    """
    voids: list[Void] = []
    for opening in element.openings:
        try:
            own = element.voids_of(opening)
            require_solid(void.solid for void in own)
            voids += own
        except Unmeasurable:
            yield from _without_solid(opening, (), [element])
    yield from _without_solid(element, voids, element.wholes)
    parts = element.readable_parts if voids and element.parts and not element.has_body else ()
    if parts and not any(remaining(part.solids, voids) for part in parts):
        yield Fault(element, "Its openings leave nothing of its parts.")


@rule("opening-not-through", "warning", "IfcOpeningElement", of=subjects.built_elements)
def opening_not_through(host: Element) -> Iterator[Fault]:
    """The opening of a door or window stops short of a face of its host.

    The door is walled up on one side, and that face is counted whole. It is usually left over from making the
    wall thicker. Host the door again, or deepen its opening. A niche holds no door or window, and is fine.

    Fix (unsafe, since the door may be meant to be blind): deepen the opening until it goes through.
    """
    for opening in host.openings:
        with suppress(Unmeasurable, NotClosed):
            if opening.fillings and (plug := plug_of(host, opening)):
                left, filling = host.survey.units.show(plug.thickness), opening.fillings[0]
                message = f"It holds {filling.label}, but {left} of {host.label} still close it."
                yield Fault(opening, message, related=[host, filling], fix=deepen(opening, host, plug))


def _without_solid(element: Element, voids: Sequence[Void], related: Sequence[Element]) -> Iterator[Fault]:
    if not element.has_body:
        return
    is_doubtful, cause = False, None
    try:
        require_solid(element.body)
        if all(map(is_film, element.body)):
            raise Unmeasurable("it is no more than a film")
        if remaining(element.body, voids):
            return
        is_voided = bool(remaining(element.body, ()))
        problem = f"its {'openings' if is_voided else 'clippings'} leave nothing of it"
        if is_voided and all(opening.fillings for opening in element.openings):
            cause = "the elements were drawn only to hold a door or a window"
    except Unmeasurable as error:
        problem, is_doubtful = str(error), may_hold_solid(element)
    if not partly_read(element):
        message = f"Its Body cannot be measured: {problem}."
        yield Fault(element, message, "info" if is_doubtful else None, related, cause=cause)
