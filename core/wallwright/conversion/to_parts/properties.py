"""The data that parts get from their wall and from their layer, where a conversion is asked for it."""

import re
from collections.abc import Sequence
from functools import partial

from wallwright.conversion.to_parts.parts import NewPart
from wallwright.editing.editor import Editor
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer
from wallwright.ifc.data import data_of, fingerprint, image_of, live
from wallwright.ifc.entities import Entity, is_a, ref, referrers, refs, text, value
from wallwright.ifc.properties import property_sets_of

# The standard's sets apply to walls, and not to their parts. So what parts inherit has a set of its own.
SET_NAME = "Wallwright_Part"

# These say where a wall stands, what it must achieve or when it is built, which holds for each of its parts.
# Its sizes, its U-value and whatever we do not know may hold only for the whole.
_INHERITED = {
    *("firerating", "acousticrating", "isexternal", "compartmentation", "status"),
    *("phasecreated", "phasedemolished", "renovationstatus"),
}
_LOAD_BEARING = "loadbearing"
_BEARS = re.compile(r"\W*(load.?bearing|tragend|porteur|portante)", re.IGNORECASE)
# A partition has a core too, so this category bears only in a wall that does.
_CORE = re.compile(r"\W*(structur|core\b|kern\b)", re.IGNORECASE)


class Inheritance:
    """An inheritance holds what an element passes on to its planned parts."""

    def __init__(self, element: Element, parts: Sequence[NewPart]) -> None:
        self.element, self.parts = element, parts
        properties = _properties_of(element)
        self._inherited = [each for name, each in properties.items() if name in _INHERITED]
        self._classifications = _classifications_of(element)
        self._is_bearing = _truth_of(properties.get(_LOAD_BEARING))
        self._bearing_layers = self._find_bearing_layers()
        # These are the places of the layers in which some part is of the layer's own material.
        self._kept_materials = {
            part.layer
            for part in parts
            if (layer := self._layer_of(part)) and part.material is layer.material
        }

    @property
    def notes(self) -> list[str]:
        if self._is_bearing and not self._bearing_layers:
            return ["Its parts have no LoadBearing: no layer's category says that it is the one that bears."]
        return []

    def write(self, editor: Editor, entities: Sequence[Entity]) -> None:
        """Give the written parts their sets, classifications and descriptions."""
        inherited = {bears: _Set(editor, SET_NAME, self._inherited, bears) for bears in (True, False, None)}
        for part, entity in zip(self.parts, entities, strict=True):
            inherited[self._bears(part)].give_to(entity)
            for reference in self._classifications:
                _classify(editor, entity, reference)
            layer = self._description_of(part)
            if source := layer.entity if layer else None:
                for each in editor.shared(("sets of layer", source.id()), partial(_sets_of, editor, source)):
                    each.give_to(entity)
            if layer and layer.description:
                editor.set(entity, "Description", layer.description)

    def _layer_of(self, part: NewPart) -> Layer | None:
        """Return a part's layer, or None for a part that stands out from the layers."""
        layers = self.element.layers
        return layers[part.layer] if part.layer < len(layers) else None

    def _find_bearing_layers(self) -> set[int]:
        """Return the places of the layers that bear, as far as the model tells."""
        filled = {part.layer for part in self.parts}
        categories = {
            number: layer.category or text(layer.material, "Category") or ""
            for number, layer in enumerate(self.element.layers)
            if number in filled
        }
        named = {number for number, category in categories.items() if _BEARS.match(category)}
        if named or not self._is_bearing:
            return named
        return {
            number for number, category in categories.items() if len(categories) == 1 or _CORE.match(category)
        }

    def _bears(self, part: NewPart) -> bool | None:
        """Tell whether a part bears load, or return None where the model does not say."""
        if self._is_bearing is False:
            return False
        if not self._bearing_layers or self._layer_of(part) is None:
            return None
        return part.layer in self._bearing_layers and part.predefined_type != "INSULATION"

    def _description_of(self, part: NewPart) -> Layer | None:
        """Return the layer that describes a part. Insulation between studs has none."""
        layer = self._layer_of(part)
        if layer is None:
            return None
        if part.layer in self._kept_materials:
            return layer if part.material is layer.material else None
        return layer if part.predefined_type != "INSULATION" else None


class _Set:
    """This set is written when the first part needs it. All parts with the same data then share it."""

    def __init__(
        self, editor: Editor, name: str, properties: list[Entity], bears: bool | None = None
    ) -> None:
        self.editor, self.name, self.properties, self.bears = editor, name, properties, bears
        self.key = name, bears, *sorted(fingerprint(data_of(each)) for each in properties)

    def give_to(self, part: Entity) -> None:
        if self.properties or self.bears is not None:
            relationship = self.editor.shared(self.key, partial(self._write, part))
            self.editor.join(relationship, "RelatedObjects", part)

    def _write(self, part: Entity) -> Entity:
        editor = self.editor
        properties = [_copy(editor, each) for each in self.properties]
        if self.bears is not None:
            bears = editor.typed("IfcBoolean", self.bears)
            properties.append(editor.create("IfcPropertySingleValue", "LoadBearing", None, bears))
        made = editor.create_rooted(
            "IfcPropertySet", part, self.name, Name=self.name, HasProperties=properties
        )
        return editor.create_rooted(
            "IfcRelDefinesByProperties",
            made,
            "defining",
            RelatedObjects=[part],
            RelatingPropertyDefinition=made,
        )


def _sets_of(editor: Editor, layer: Entity) -> list[_Set]:
    """Return the sets of an IfcMaterialLayer, for its parts."""
    # The standard's sets for materials apply to no part, so they lose their prefix.
    return [
        _Set(editor, (text(each, "Name") or "Layer").removeprefix("Pset_"), refs(each, "Properties"))
        for each in referrers(editor.ifc, layer, "IfcMaterialProperties")
    ]


def _copy(editor: Editor, entity: Entity) -> Entity:
    """Return a new entity with the same attributes, so that editing a part never edits its wall."""
    ifc_class, attributes = image_of(entity)
    return editor.create(ifc_class, **{name: live(editor.ifc, each) for name, each in attributes.items()})


def _classify(editor: Editor, part: Entity, reference: Entity) -> None:
    def write() -> Entity:
        return editor.create_rooted(
            "IfcRelAssociatesClassification",
            part,
            "classifying",
            RelatedObjects=[part],
            RelatingClassification=reference,
        )

    editor.join(editor.shared(("classification", reference.id()), write), "RelatedObjects", part)


def _properties_of(element: Element) -> dict[str, Entity]:
    """Return an element's properties by their names in lower case. Its own override its type's."""
    of_type = refs(element.type.entity, "HasPropertySets") if element.type else []
    own = [link.other for link in property_sets_of(element.survey.ifc, element.entity)]
    # Where two sets disagree, the standard's comes last and so counts.
    sets = [each for group in (of_type, own) for each in sorted(group, key=_is_standard)]
    found = {}
    for property_set in sets:
        for each in filter(_has_value, refs(property_set, "HasProperties", "IfcSimpleProperty")):
            name = re.sub(r"[\W_]", "", text(each, "Name") or "").lower()
            # In any other set, a status may be that of a review or an order.
            if name != "status" or _is_standard(property_set):
                found[name] = each
    return found


def _has_value(simple_property: Entity) -> bool:
    """Tell whether a property says anything. Exporters write every parameter, whether it is filled or not."""
    if is_a(simple_property, "IfcPropertyEnumeratedValue"):
        return bool(value(simple_property, "EnumerationValues"))
    return not is_a(simple_property, "IfcPropertySingleValue") or _said_by(simple_property) not in (None, "")


def _said_by(single_value: Entity | None) -> object:
    typed = value(single_value, "NominalValue")
    said = typed[0] if isinstance(typed, Entity) else typed
    return said.strip() if isinstance(said, str) else said


def _is_standard(property_set: Entity) -> bool:
    return (text(property_set, "Name") or "").startswith("Pset_")


def _truth_of(single_value: Entity | None) -> bool | None:
    truth = _said_by(single_value)
    return truth if isinstance(truth, bool) else None


def _classifications_of(element: Element) -> list[Entity]:
    """Return an element's classifications, and its type's in each system in which it has none of its own."""
    own = _references(element)
    systems = {_system_of(each) for each in own} - {None}
    of_type = _references(element.type) if element.type else []
    return own + [each for each in of_type if _system_of(each) not in systems]


def _references(element: Element) -> list[Entity]:
    def read() -> list[Entity]:
        links = referrers(element.survey.ifc, element.entity, "IfcRelAssociatesClassification")
        return [found for link in links if (found := ref(link, "RelatingClassification"))]

    return element.survey.remembered(("classifications", element), read)


def _system_of(reference: Entity | None) -> int | None:
    """Return the step id of the IfcClassification at the top of a chain of references."""
    seen = set()
    while reference and reference.id() not in seen and not is_a(reference, "IfcClassification"):
        seen.add(reference.id())
        reference = ref(reference, "ReferencedSource")
    return reference.id() if reference else None
