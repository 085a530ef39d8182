"""The Axis that a wall needs as a standard case."""

from dataclasses import dataclass

from wallwright.conversion.record import Record
from wallwright.conversion.to_layers.body import LayeredBody
from wallwright.editing.editor import Editor
from wallwright.editing.shapes import new_axis, put_on_cad_layer
from wallwright.elements.across_axis import AcrossAxis
from wallwright.elements.element import Element, Wall
from wallwright.elements.representations import Representation
from wallwright.geometry.axes import Axis, Line
from wallwright.ifc.entities import Entity


@dataclass(frozen=True)
class NewAxis:
    """A new Axis runs between two distances along the axis, and takes the place of any `old` one."""

    axis: Axis
    first: float
    last: float
    old: Representation | None

    def write(self, editor: Editor, beside: Representation) -> Entity:
        representation = new_axis(editor, self.axis, self.first, self.last, beside)
        put_on_cad_layer(editor, representation, self.old.cad_layer if self.old else None)
        return representation


def plan_axis(element: Element, body: LayeredBody, record: Record | None) -> NewAxis | None:
    """Return the Axis to draw, if one is needed, and add what users should know of it to the body's notes."""
    stacking, old = body.stacking, element.representations.main("Axis")
    if not isinstance(stacking, AcrossAxis):
        return None
    # Cladding needs no Axis, unless its layers would count from another line without one.
    if element.kind != "walls" and (
        stacking.is_drawn or stacking.axis == Line() or (record and record.usage)
    ):
        return None
    if not stacking.is_drawn:
        if old:
            is_invalid = isinstance(element, Wall) and element.drawn_axis and element.drawn_axis.flaw
            problem = "is not valid (invalid-axis)" if is_invalid else "cannot be read"
            body.losses.append(f"Its Axis {problem}, and is replaced.")
        elif record:
            body.notes.append("It had no Axis, and now has one.")
        sides = stacking.sides(body.solids)
        return NewAxis(stacking.axis, sides.first, sides.last, old)
    if record and body.follows_edits and (ends := _moved_ends(record, stacking, body)):
        body.notes.append("Its Axis follows the ends of its parts.")
        return NewAxis(stacking.axis, *ends, old)
    return None


def _moved_ends(record: Record, stacking: AcrossAxis, body: LayeredBody) -> tuple[float, float] | None:
    """Return new ends for the Axis, if those of the parts have moved further than a join could explain."""
    if len(record.overhangs) != 2:
        return None
    sides, old = stacking.sides(body.solids), (0.0, stacking.axis.length)
    moved = sides.first - record.overhangs[0], sides.last - record.overhangs[1]
    join = max(sides.thickness, sum(layer.thickness for layer in record.layers))
    first, last = (new if abs(new - end) > join else end for new, end in zip(moved, old, strict=True))
    return (first, last) if (first, last) != old and last > first else None
