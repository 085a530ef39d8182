"""Parts as they are planned, and their writing."""

from collections.abc import Sequence
from dataclasses import dataclass

from wallwright.editing.editor import Editor
from wallwright.editing.materials import associate
from wallwright.editing.shapes import assign_layers, layer_assignments_of, new_body
from wallwright.editing.solids import write_position
from wallwright.geometry.frames import IDENTITY
from wallwright.geometry.solids import Solid
from wallwright.model.entities import Entity, ref, refs
from wallwright.model.styles import styles_of_item, styles_of_material


@dataclass(frozen=True)
class Part:
    """`solids` are in the wall's frame. `layer` counts from 0, in the order of the wall's layers."""

    layer: int
    name: str
    solids: Sequence[Solid]
    material: Entity | None
    ifc_class: str = "IfcBuildingElementPart"
    object_type: str | None = None
    predefined_type: str | None = None


def write_parts(editor: Editor, wall: Entity, body: Entity, parts: Sequence[Part]) -> list[Entity]:
    """They take the context and CAD layer of the wall's Body, and its colour if their material has none."""
    wall_styles = styles_of_item(editor.index, refs(body, "Items")[0])
    assignments = layer_assignments_of(editor, body)
    entities = []
    for number, part in enumerate(parts, start=1):
        representation = new_body(
            editor, part.solids, body.ContextOfItems, _styles(editor, part) or wall_styles
        )
        assign_layers(editor, representation, assignments)
        placement = editor.create(
            "IfcLocalPlacement", ref(wall, "ObjectPlacement"), write_position(editor, IDENTITY)
        )
        entity = editor.create_rooted(
            part.ifc_class,
            wall,
            f"part {number}",
            Name=part.name,
            ObjectType=part.object_type,
            ObjectPlacement=placement,
            Representation=editor.create("IfcProductDefinitionShape", None, None, [representation]),
            PredefinedType=None if editor.index.schema == "IFC2X3" else part.predefined_type,
        )
        if part.material:
            associate(editor, entity, part.material)
        entities.append(entity)
    editor.create_rooted("IfcRelAggregates", wall, "parts", RelatingObject=wall, RelatedObjects=entities)
    return entities


def _styles(editor: Editor, part: Part) -> list[Entity]:
    material = part.material
    if material is None:
        return []
    return editor.shared(("styles", material.id()), lambda: styles_of_material(editor.index, material))
