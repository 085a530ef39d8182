"""Parts as they are planned, and their writing."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import repeat
from typing import NamedTuple, TypeAlias

from wallwright.conversion.record import signature_of
from wallwright.conversion.to_parts.types import PartType, type_and_mark
from wallwright.editing.data import write_data
from wallwright.editing.editor import Editor
from wallwright.editing.materials import associate
from wallwright.editing.openings import cut_out
from wallwright.editing.shapes import new_body, put_on_cad_layer
from wallwright.editing.solids import write_position
from wallwright.editing.types import retype
from wallwright.elements.representations import Representation
from wallwright.geometry.solids import Solid
from wallwright.geometry.transforms import IDENTITY, Transform, inverse
from wallwright.ifc.data import Data
from wallwright.ifc.entities import Entity, instances, ref, text
from wallwright.ifc.styles import styles_of_material


class NewMaterial(NamedTuple):
    """A new material is made only when needed, and not if the model has one of that name."""

    name: str
    category: str
    colour: tuple[float, float, float]


class RecordedMaterial(NamedTuple):
    """A recorded material is one that only a record still describes, here as JSON."""

    name: str | None
    description: str

    @classmethod
    def of(cls, data: Data) -> "RecordedMaterial":
        return cls(data.get("Name") or None, json.dumps(data))


Material: TypeAlias = Entity | NewMaterial | RecordedMaterial | None


@dataclass(frozen=True)
class NewPart:
    """A new part is planned for one of the wall's layers, which `layer` counts from 0.

    `solids` and `holes` are in the wall's coordinates. The part is placed at `transform` within them, or else
    where the wall is.
    """

    layer: int
    name: str
    solids: Sequence[Solid]
    material: Material
    ifc_class: str = "IfcBuildingElementPart"
    object_type: str | None = None
    predefined_type: str | None = None
    transform: Transform | None = None
    type: PartType | None = None
    holes: Sequence[Solid] = ()
    styles: Sequence[Sequence[Entity]] = ()  # of each solid, where the Body's items differ in their looks

    @property
    def signature(self) -> list[float]:
        return signature_of([[*self.solids, *self.holes]], len(self.holes))


def write_parts(
    editor: Editor,
    wall: Entity,
    body: Representation,
    wall_styles: Sequence[Entity],
    parts: Sequence[NewPart],
) -> tuple[list[Entity], list[Entity]]:
    """Write the parts, and return them with the types that they use.

    They take the context and CAD layer of the wall's Body, and `wall_styles` if their material has none.
    """
    cad_layer, context = body.cad_layer, body.context
    entities: list[Entity] = []
    types: dict[int, Entity] = {}
    for number, part in enumerate(parts, start=1):
        material, styles = look_of(editor, part.material)
        looks = [own or styles for own in part.styles] or repeat(styles or wall_styles)
        representation = new_body(editor, _own(part, part.solids), context, looks)
        put_on_cad_layer(editor, representation, cad_layer)
        part_type, mark = None, None
        if part.type:
            kind = part.ifc_class, part.predefined_type, part.type
            part_type, mark = type_and_mark(editor, wall, *kind, material)
        entity = editor.create_rooted(
            part.ifc_class,
            wall,
            f"part {number}",
            Name=part.name,
            ObjectType=part.object_type,
            ObjectPlacement=_placement(editor, wall, part.transform),
            Representation=editor.create("IfcProductDefinitionShape", None, None, [representation]),
            Tag=mark,
            PredefinedType=None if editor.survey.schema == "IFC2X3" else part.predefined_type,
        )
        if material:
            associate(editor, entity, material)
        if part_type:
            retype(editor, entity, types.setdefault(part_type.id(), part_type))
        for hole in _own(part, part.holes):
            _drill(editor, entity, hole, context)
        entities.append(entity)
    editor.create_rooted("IfcRelAggregates", wall, "parts", RelatingObject=wall, RelatedObjects=entities)
    return entities, list(types.values())


def _own(part: NewPart, solids: Sequence[Solid]) -> Sequence[Solid]:
    if part.transform is None or not solids:
        return solids
    to_part = inverse(part.transform)
    return [solid.moved(to_part) for solid in solids]


def _placement(editor: Editor, parent: Entity, transform: Transform | None) -> Entity:
    position = write_position(editor, IDENTITY if transform is None else transform)
    return editor.create("IfcLocalPlacement", ref(parent, "ObjectPlacement"), position)


def _drill(editor: Editor, part: Entity, hole: Solid, context: Entity | None) -> None:
    is_old = editor.survey.schema == "IFC2X3"
    ifc_class, kind = ("IfcOpeningElement", None) if is_old else ("IfcVoidingFeature", "HOLE")
    cut_out(editor, part, hole, context, ifc_class, Name="Service hole", PredefinedType=kind)


def look_of(editor: Editor, material: Material) -> tuple[Entity | None, list[Entity]]:
    """Return the material as an entity, with the styles of what is made of it."""
    return editor.shared(("look", material), partial(_look, editor, material))


def _look(editor: Editor, material: Material) -> tuple[Entity | None, list[Entity]]:
    if isinstance(material, RecordedMaterial):
        material = write_data(editor, json.loads(material.description))
    if not isinstance(material, NewMaterial):
        return material, styles_of_material(editor.survey, material) if material else []
    # One that nothing uses is left alone, since it would go with the parts on the way back.
    named = (each for each in instances(editor.ifc, "IfcMaterial") if text(each, "Name") == material.name)
    found = next((each for each in named if editor.ifc.get_total_inverses(each)), None)
    is_old = editor.survey.schema == "IFC2X3"
    entity = found or editor.create(
        "IfcMaterial", material.name, Category=None if is_old else material.category
    )
    if styles := styles_of_material(editor.survey, entity):
        return entity, styles
    shading = editor.create("IfcSurfaceStyleShading", editor.create("IfcColourRgb", None, *material.colour))
    style = editor.create("IfcSurfaceStyle", material.name, "BOTH", [shading])
    return entity, [editor.create("IfcPresentationStyleAssignment", [style]) if is_old else style]
