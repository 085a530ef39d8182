"""Giving elements their materials, layer sets and usages."""

from collections.abc import Sequence

from wallwright.editing.data import matching, write_data
from wallwright.editing.editor import Editor
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer, layer_entities_in
from wallwright.elements.stacking import Datum
from wallwright.ifc.data import Data, fingerprint
from wallwright.ifc.entities import Entity, instances, number, ref, text


def associate(editor: Editor, element: Entity, material: Entity) -> None:
    """Give an element a material. All that get the same one in a transaction share one relationship."""
    relationship = editor.shared(
        ("association", material.id()),
        lambda: editor.create_rooted(
            "IfcRelAssociatesMaterial", element, "material", RelatingMaterial=material
        ),
    )
    editor.join(relationship, "RelatedObjects", element)


def dissociate(editor: Editor, element: Element) -> None:
    """Take away all of the element's own materials."""
    for link in element.materials.associations:
        editor.leave(link.relationship, "RelatedObjects", element.entity)


def new_usage(editor: Editor, layer_set: Entity, layers: Sequence[Layer], sense: int, datum: Datum) -> Entity:
    """Create a usage that puts the set where these layers lie."""
    offset, sense = datum.placing(layers, sense)
    word = "POSITIVE" if sense > 0 else "NEGATIVE"
    return editor.create("IfcMaterialLayerSetUsage", layer_set, datum.direction, word, editor.length(offset))


def new_material_group(editor: Editor, materials: Sequence[Entity], name: str | None) -> Entity:
    """Return a definition of these materials that does not say where each of them lies."""
    if len(materials) == 1:
        return materials[0]
    if editor.survey.schema == "IFC2X3":
        return editor.create("IfcMaterialList", materials)
    members = [editor.create("IfcMaterialConstituent", text(each, "Name"), None, each) for each in materials]
    return editor.create("IfcMaterialConstituentSet", name, None, members)


def layer_set_of(editor: Editor, layers: Sequence[Layer], name: str | None) -> Entity:
    """Return a set of these materials and thicknesses, in this order. It is made if the model has none."""

    def key(material: Entity | None, thickness: float) -> tuple[int, float]:
        return material.id() if material else 0, round(thickness, 5)

    def catalogue() -> dict[tuple[tuple[int, float], ...], Entity]:
        scale = editor.survey.units.length
        return {
            tuple(
                key(ref(layer, "Material"), (number(layer, "LayerThickness") or 0.0) * scale)
                for layer in layer_entities_in(layer_set)
            ): layer_set
            for layer_set in reversed(instances(editor.ifc, "IfcMaterialLayerSet"))
        }

    wanted = tuple(key(layer.material, layer.thickness) for layer in layers)
    described = [describe_layer(layer, editor.length(layer.thickness)) for layer in layers]
    data = {"class": "IfcMaterialLayerSet", "MaterialLayers": described, "LayerSetName": name}
    existing = editor.shared("layer sets", catalogue).get(wanted)
    return existing or editor.shared(("layer set", wanted), lambda: write_data(editor, data))


def exact_layer_set(editor: Editor, data: Data, preferred: Entity | None) -> Entity:
    """Return a set with all of these attributes, and with the very entities that the data holds."""
    data = data | {"MaterialLayers": [_with_live_material(editor, layer) for layer in data["MaterialLayers"]]}
    wanted_ids = [
        m.id() if isinstance(m := layer.get("Material"), Entity) else None for layer in data["MaterialLayers"]
    ]

    def has_materials(layer_set: Entity) -> bool:
        own = (ref(layer, "Material") for layer in layer_entities_in(layer_set))
        return all(wanted in (None, m and m.id()) for wanted, m in zip(wanted_ids, own, strict=False))

    def find() -> Entity:
        candidates = sorted(matching(editor, data), key=lambda layer_set: layer_set != preferred)
        return next(filter(has_materials, candidates), None) or editor.shared(
            key, lambda: write_data(editor, data)
        )

    key = fingerprint(data), tuple(wanted_ids)
    return editor.shared((key, preferred and preferred.id()), find)


def _with_live_material(editor: Editor, layer: Data) -> Data:
    """Return the layer with an entity for its described material, unless the model has several like it."""
    material = layer.get("Material")
    is_unique = isinstance(material, dict) and len(matching(editor, material)) < 2
    return layer | {"Material": write_data(editor, layer["Material"])} if is_unique else layer


def describe_layer(layer: Layer, thickness: float) -> Data:
    return {
        "class": "IfcMaterialLayer",
        "Material": layer.material,
        "LayerThickness": thickness,
        # True would say that the air is open to the outside, which nothing tells.
        "IsVentilated": "UNKNOWN" if layer.is_gap else None if layer.material else False,
        "Name": layer.name or ("Air" if layer.is_gap and not layer.material else None),
        "Category": layer.category,
    }
