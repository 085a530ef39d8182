"""Giving products their representations, and taking them away."""

from collections.abc import Sequence

from wallwright.editing.curves import Points, write_curve
from wallwright.editing.editor import Editor
from wallwright.editing.solids import write_items
from wallwright.geometry.axes import Axis
from wallwright.geometry.solids import Solid
from wallwright.ifc.entities import Entity, File, Unmeasurable, instances, ref, referrers, refs, text, value
from wallwright.ifc.index import representations_of


def context_for(editor: Editor, identifier: str, beside: Entity | None) -> Entity:
    """The model's subcontext of that name, or else the context of a representation that is already there."""

    def find() -> Entity | None:
        contexts = instances(editor.ifc, "IfcGeometricRepresentationSubContext")
        named = [context for context in contexts if text(context, "ContextIdentifier") == identifier]
        return min(named, key=lambda context: text(context, "ContextType") != "Model", default=None)

    near = ref(beside, "ContextOfItems")
    context = editor.shared(("context", identifier), find) or ref(near, "ParentContext") or near
    if context is None:
        raise Unmeasurable("its representations have no context")
    return context


def new_body(
    editor: Editor,
    solids: Sequence[Solid],
    context: Entity,
    styles: Sequence[Entity] = (),
    known: Points | None = None,
) -> Entity:
    """Items that are used again keep the styles that they have."""
    kind, items = write_items(editor, solids, known)
    for solid, item in zip(solids, items, strict=True):
        if styles and item.id() != solid.source:
            editor.create("IfcStyledItem", item, styles)
    return editor.create("IfcShapeRepresentation", context, "Body", kind, items)


def new_axis(editor: Editor, axis: Axis, first: float, last: float, beside: Entity | None) -> Entity:
    """An Axis representation between two distances along the axis."""
    curve = write_curve(editor, axis.parallel(0.0, first, last))
    return editor.create(
        "IfcShapeRepresentation", context_for(editor, "Axis", beside), "Axis", "Curve2D", [curve]
    )


def set_representations(editor: Editor, product: Entity, representations: Sequence[Entity]) -> None:
    """Those that it had and no longer has are purged. A shape that other products share is copied first."""
    shape = ref(product, "Representation")
    old = representations_of(product)
    if shape and len(referrers(editor.ifc, shape, "IfcProduct")) == 1:
        editor.delete(*aspects_of(editor.ifc, shape, [each for each in old if each not in representations]))
        if representations:
            editor.set(shape, "Representations", list(representations))
            return
    own = [_copy(editor, each) if each in old else each for each in representations]
    names = text(shape, "Name"), text(shape, "Description")
    editor.set(
        product, "Representation", editor.create("IfcProductDefinitionShape", *names, own) if own else None
    )


def aspects_of(ifc: File, shape: Entity, representations: list[Entity]) -> list[Entity]:
    """The shape's aspects that show an item of these representations."""
    items = {item.id() for representation in representations for item in refs(representation, "Items")}
    return [
        aspect
        for aspect in referrers(ifc, shape, "IfcShapeAspect")
        if any(i.id() in items for each in refs(aspect, "ShapeRepresentations") for i in refs(each, "Items"))
    ]


def assign_layers(editor: Editor, representation: Entity, assignments: Sequence[Entity]) -> None:
    for assignment in assignments:
        editor.join(assignment, "AssignedItems", representation)


def layer_assignments_of(editor: Editor, representation: Entity) -> list[Entity]:
    """The CAD layer that it is on, or failing that its items."""
    for each in (representation, *refs(representation, "Items")):
        if found := referrers(editor.ifc, each, "IfcPresentationLayerAssignment"):
            return found[:1]
    return []


def _copy(editor: Editor, representation: Entity) -> Entity:
    """A representation belongs to one shape only. Its items may belong to many."""
    names = ("ContextOfItems", "RepresentationIdentifier", "RepresentationType", "Items")
    copy = editor.create(representation.is_a(), *(value(representation, name) for name in names))
    assign_layers(editor, copy, layer_assignments_of(editor, representation))
    return copy
