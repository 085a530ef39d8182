"""Writing measured quantities. A quantity or its set may be shared, so the element always gets its own."""

from collections.abc import Sequence

from wallwright.editing.editor import Editor
from wallwright.editing.states import Announced
from wallwright.elements.base_quantities import VALUES, Quantity
from wallwright.elements.element import Element
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import Entity, name_of, ref, referrers, refs, value
from wallwright.ifc.index import Link
from wallwright.wording import listed


def write_measured(element: Element, wrong: Sequence[tuple[Quantity, float]]) -> Fix | None:
    """Replace each of these stored quantities by the amount that is given with it, in m, m² or m³."""
    links = {quantity.link.other.id(): quantity.link for quantity, _ in wrong}
    # Leaving a relationship to several sets would take the others from the element too.
    if any(
        ref(link.relationship, "RelatingPropertyDefinition") != link.other and _is_shared(element, link)
        for link in links.values()
    ):
        return None

    def edit(editor: Editor) -> None:
        new = {quantity.entity.id(): _with_amount(editor, quantity, amount) for quantity, amount in wrong}
        for link in links.values():
            members = [new.get(each.id(), each) for each in refs(link.other, "Quantities")]
            if _is_shared(element, link):
                _give_own_set(editor, element, link, members)
            else:
                editor.set(link.other, "Quantities", members)

    names = listed(dict.fromkeys(name_of(quantity.entity) for quantity, _ in wrong))
    drops = {link.relationship.id() for link in links.values()}
    announced = Announced(drops=drops, gains={"IfcRelDefinesByProperties"})
    return Fix(f"Write the measured {names}", edit, safe=False, announces=announced)


def _with_amount(editor: Editor, quantity: Quantity, amount: float) -> Entity:
    ifc_class = quantity.entity.is_a()
    kept = {name: value(quantity.entity, name) for name in ("Name", "Description", "Unit")}
    figure = float(f"{amount / quantity.unit_nearest(amount):.9g}")
    return editor.create(ifc_class, **kept, **{VALUES[ifc_class][0]: figure})


def _is_shared(element: Element, link: Link) -> bool:
    has_other_owners = len(refs(link.relationship, "RelatedObjects")) > 1
    return has_other_owners or len(referrers(element.survey.ifc, link.other)) > 1


def _give_own_set(editor: Editor, element: Element, link: Link, members: list[Entity]) -> None:
    said = {name: value(link.other, name) for name in ("Name", "Description", "MethodOfMeasurement")}
    own = editor.create_rooted("IfcElementQuantity", element.entity, "quantities", Quantities=members, **said)
    editor.leave(link.relationship, "RelatedObjects", element.entity)
    editor.create_rooted(
        "IfcRelDefinesByProperties",
        element.entity,
        "quantifying",
        RelatedObjects=[element.entity],
        RelatingPropertyDefinition=own,
    )
