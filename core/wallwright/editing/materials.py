"""Giving elements their materials, layer sets and usages."""

from collections.abc import Sequence

from wallwright.editing.data import equals, revive
from wallwright.editing.editor import Editor
from wallwright.elements.layers import Layer
from wallwright.ifc.data import Portable, fingerprint
from wallwright.ifc.entities import Entity, instances, number, ref, refs


def associate(editor: Editor, element: Entity, material: Entity) -> None:
    """All that one transaction gives the same material share one new relationship."""
    relationship = editor.shared(
        ("association", material.id()),
        lambda: editor.create_rooted(
            "IfcRelAssociatesMaterial", element, "material", RelatingMaterial=material
        ),
    )
    editor.join(relationship, "RelatedObjects", element)


def dissociate(editor: Editor, element: Entity) -> None:
    """Takes away all of its own materials."""
    for link in editor.index.materials.above(element):
        editor.leave(link.relationship, "RelatedObjects", element)


def new_usage(editor: Editor, layer_set: Entity, layers: Sequence[Layer], sense: int = 1) -> Entity:
    """A usage that puts the set where these layers lie."""
    offset = editor.length(layers[0].low if sense > 0 else layers[0].high)
    return editor.create(
        "IfcMaterialLayerSetUsage", layer_set, "AXIS2", "POSITIVE" if sense > 0 else "NEGATIVE", offset
    )


def layer_set_of(editor: Editor, layers: Sequence[Layer], name: str | None) -> Entity:
    """A set of these materials and thicknesses, in this order: one that the model has, or a new one."""

    def key(material: Entity | None, thickness: float) -> tuple[int, float]:
        return material.id() if material else 0, round(thickness, 5)

    def catalogue() -> dict[tuple[tuple[int, float], ...], Entity]:
        scale = editor.index.units.length
        return {
            tuple(
                key(ref(layer, "Material"), (number(layer, "LayerThickness") or 0.0) * scale)
                for layer in refs(layer_set, "MaterialLayers")
            ): layer_set
            for layer_set in reversed(instances(editor.ifc, "IfcMaterialLayerSet"))
        }

    wanted = tuple(key(layer.material, layer.thickness) for layer in layers)
    described = [describe_layer(layer, editor.length(layer.thickness)) for layer in layers]
    data = {"class": "IfcMaterialLayerSet", "MaterialLayers": described, "LayerSetName": name}
    existing = editor.shared("layer sets", catalogue).get(wanted)
    return existing or editor.shared(("layer set", wanted), lambda: revive(editor, data))


def exact_layer_set(editor: Editor, data: Portable, preferred: Entity | None) -> Entity:
    """A set with all of these attributes, and the very materials that the data holds live."""
    data = data | {"MaterialLayers": [_with_live_material(editor, layer) for layer in data["MaterialLayers"]]}
    live = [
        m.id() if isinstance(m := layer.get("Material"), Entity) else None for layer in data["MaterialLayers"]
    ]

    def has_materials(layer_set: Entity) -> bool:
        own = (ref(layer, "Material") for layer in refs(layer_set, "MaterialLayers"))
        return all(wanted in (None, m and m.id()) for wanted, m in zip(live, own, strict=False))

    def find() -> Entity:
        candidates = sorted(equals(editor, data), key=lambda layer_set: layer_set != preferred)
        return next(filter(has_materials, candidates), None) or editor.shared(
            key, lambda: revive(editor, data)
        )

    key = fingerprint(data), tuple(live)
    return editor.shared((key, preferred and preferred.id()), find)


def _with_live_material(editor: Editor, layer: Portable) -> Portable:
    """A described material stays so only where the model has several like it."""
    material = layer.get("Material")
    is_unique = isinstance(material, dict) and len(equals(editor, material)) < 2
    return layer | {"Material": revive(editor, layer["Material"])} if is_unique else layer


def describe_layer(layer: Layer, thickness: float) -> Portable:
    return {
        "class": "IfcMaterialLayer",
        "Material": layer.material,
        "LayerThickness": thickness,
        "IsVentilated": True if layer.is_gap else None,
        "Name": layer.name,
        "Category": layer.category,
    }
