"""What of a Body's looks its slices cannot keep."""

from collections.abc import Iterator

from wallwright.conversion.notes import some_of
from wallwright.elements.element import Element
from wallwright.elements.representations import Representation
from wallwright.ifc.entities import name_of


def appearance_notes(
    element: Element, body: Representation, keeps_items: bool, keeps_looks: bool = False
) -> Iterator[str]:
    # An aspect that only names a material has passed that name on to a part.
    materials = set(map(name_of, element.materials.distinct))
    if names := set(map(name_of, element.representations.aspects_of(body))) - materials:
        yield f"The shape aspects of its Body are not kept: {some_of(names)}."
    if not keeps_items and (body.has_coloured_faces or not (keeps_looks or body.has_one_look)):
        yield "The colours of single items or faces of its Body are not kept."
