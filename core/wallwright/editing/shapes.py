"""Giving products their representations, and taking them away."""

from collections.abc import Iterable, Sequence

from wallwright.editing.curves import Points, write_curve
from wallwright.editing.editor import Editor
from wallwright.editing.solids import write_items
from wallwright.elements.element import Element
from wallwright.elements.representations import Representation, representations_of
from wallwright.geometry.axes import Axis
from wallwright.geometry.solids import Solid
from wallwright.ifc.entities import Entity, Unmeasurable, instances, ref, text


def context_for(editor: Editor, identifier: str, beside: Representation) -> Entity:
    """Return the model's subcontext of that name, or else the context of the representation `beside`."""

    def find() -> Entity | None:
        contexts = instances(editor.ifc, "IfcGeometricRepresentationSubContext")
        named = [context for context in contexts if text(context, "ContextIdentifier") == identifier]
        return min(named, key=lambda context: text(context, "ContextType") != "Model", default=None)

    near = beside.context
    context = editor.shared(("context", identifier), find) or ref(near, "ParentContext") or near
    if context is None:
        raise Unmeasurable("its representations have no context")
    return context


def new_body(
    editor: Editor,
    solids: Sequence[Solid],
    context: Entity | None,
    styles: Iterable[Sequence[Entity]] = (),
    known: Points | None = None,
) -> Entity:
    """Create a Body. `styles` gives those of each solid in turn, but an item used again keeps its own."""
    if context is None:
        raise Unmeasurable("its Body has no context")
    kind, items = write_items(editor, solids, known)
    for solid, item, own in zip(solids, items, styles, strict=False):
        if own and item.id() != solid.source:
            editor.create("IfcStyledItem", item, own)
    return editor.create("IfcShapeRepresentation", context, "Body", kind, items)


def name_items(editor: Editor, product: Entity, names: Sequence[str | None]) -> None:
    """Give each item of a product's new Body a shape aspect, whose name ties it to its material."""
    shapes = representations_of(editor.survey, product)
    shape, read = shapes.shape, shapes.body
    assert read, "the product has just been given a Body"
    for item, name in zip(read.items, names, strict=True):
        own = editor.create("IfcShapeRepresentation", read.context, "Body", read.written_type, [item])
        editor.create("IfcShapeAspect", [own], name, None, True, shape)


def new_axis(editor: Editor, axis: Axis, first: float, last: float, beside: Representation) -> Entity:
    """Create an Axis representation between two distances along the axis."""
    curve = write_curve(editor, axis.parallel(0.0, first, last))
    return editor.create(
        "IfcShapeRepresentation", context_for(editor, "Axis", beside), "Axis", "Curve2D", [curve]
    )


def set_representations(editor: Editor, product: Element, representations: Sequence[Entity]) -> None:
    """Give the product just these representations, and purge its others. A shared shape is copied first."""
    old = product.representations
    if old.shape and not old.is_shared:
        dropped = [each for each in old.all if each.entity not in representations]
        editor.delete(*(aspect for each in dropped for aspect in old.aspects_of(each)))
        if representations:
            editor.set(old.shape, "Representations", list(representations))
            return
    existing = {each.entity.id(): each for each in old.all}
    own = [_copy(editor, existing[each.id()]) if each.id() in existing else each for each in representations]
    names = text(old.shape, "Name"), text(old.shape, "Description")
    shape = editor.create("IfcProductDefinitionShape", *names, own) if own else None
    editor.set(product.entity, "Representation", shape)


def put_on_cad_layer(editor: Editor, representation: Entity, assignment: Entity | None) -> None:
    if assignment:
        editor.join(assignment, "AssignedItems", representation)


def _copy(editor: Editor, original: Representation) -> Entity:
    """Copy a representation, which can belong to one shape only. Its items may belong to many."""
    labels = original.written_identifier, original.written_type
    copy = editor.create(original.entity.is_a(), original.context, *labels, original.items)
    put_on_cad_layer(editor, copy, original.cad_layer)
    return copy
