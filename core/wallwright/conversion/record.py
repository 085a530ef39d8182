"""The `Wallwright_` property set: what a wall's parts cannot tell. docs/converting.md has its format."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any

import numpy as np

from wallwright.editing.editor import Editor
from wallwright.elements.layers import THINNEST
from wallwright.elements.words import is_air
from wallwright.geometry.encoding import decode, encode
from wallwright.geometry.solids import Extrusion, HalfSpace, Mesh, Solid
from wallwright.ifc.data import Data
from wallwright.ifc.entities import Entity, File, text
from wallwright.ifc.index import Link
from wallwright.ifc.properties import property_sets_of, single_values_in

NAME = "Wallwright_Conversion"
VERSION = 1
# The quantities that a conversion writes have this MethodOfMeasurement. They can be measured again.
OUR_METHOD = "wallwright"

# Stored data is written to the model as entities, so it may name these classes and no others.
_ALLOWED = ("IfcMaterial", "IfcSurface", "IfcPresentationStyle", "IfcColour", "IfcExternallyDefined")
_APPEARANCE = (
    "Texture",
    "CurveStyle",
    "FillAreaStyle",
    "TextStyle",
    "PreDefined",
    "RepeatFactor",
    "IfcCartesian",
    "IfcDirection",
    "IfcVector",
)


class UnreadableRecord(Exception):
    """Raised for a record that is damaged or too new. The message is a clause that says which."""


@dataclass(frozen=True)
class RecordedLayer:
    """A layer as it is recorded, in metres. `solids` are its shares of the Body that no plain part holds."""

    low: float
    high: float
    attributes: Data
    part_name: str | None = None
    framed: bool = False
    signature: list[float] = field(default_factory=list)
    solids: list[Solid] = field(default_factory=list)

    @property
    def thickness(self) -> float:
        return self.high - self.low

    @property
    def material_name(self) -> str | None:
        name: str | None = (self.attributes.get("Material") or {}).get("Name")
        return name

    @property
    def is_membrane(self) -> bool:
        return self.thickness < THINNEST

    @property
    def is_gap(self) -> bool:
        return not self.attributes.get("Material") or is_air(self.material_name)


@dataclass(frozen=True)
class Record:
    """A record keeps what an element had before it got parts. Types go by their GlobalIds."""

    ifc_class: str
    layers: list[RecordedLayer]
    layer_set: Data
    usage: Data | None
    usage_is_shared: bool
    sense: int
    length_unit: float
    styles: list[Data]
    body_position: int
    upward: bool = False
    overhangs: list[float] = field(default_factory=list)
    added_surface: bool = False
    original_type: str | None = None
    added_types: list[str] = field(default_factory=list)


def signature_of(parts: Sequence[Sequence[Solid]], voids: int = 0) -> list[float]:
    """Return a few sums that change when any of these parts is moved, reshaped, cut or deleted."""
    if not parts:
        return []
    solids = [solid for part in parts for solid in part]
    planes = [cut for solid in solids for cut in solid.cuts if isinstance(cut, HalfSpace)]
    boxes = [each.bounds for solid in solids for each in (solid, *solid.cuts) if isinstance(each, Solid)]
    outlines = [plane.boundary.points.mean(axis=0).sum() for plane in planes if plane.boundary]
    offsets = [float(np.dot(plane.normal, plane.point)) + sum(plane.normal) for plane in planes]
    volume, corners = sum(s.base.volume for s in solids), sum(_mean_corner(s.base) for s in solids)
    sums = [*sum(boxes[1:], boxes[0]).ravel().tolist(), volume, sum(offsets + outlines), corners]
    return [len(parts), voids, *(round(float(each), 7) for each in sums)]


def _mean_corner(base: Extrusion | Mesh) -> float:
    """Return a sum that changes when a mitre goes to the other end, though box and volume stay the same."""
    if isinstance(base, Mesh):
        return 0.0
    x, y = map(fmean, zip(*(edge.start for edge in base.profile.outer), strict=True))
    return float(sum(u * x + v * y + shift for u, v, _, shift in base.transform[:3].tolist()))


def agree(recorded: list[float], measured: list[float]) -> bool:
    """Tell whether two signatures are equal, but for the rounding of another program that saved the parts."""
    slack = 5e-5 + 2e-6 * (recorded[0] if recorded else 0)
    return len(recorded) == len(measured) and all(
        abs(a - b) <= slack for a, b in zip(recorded, measured, strict=True)
    )


def write_record(editor: Editor, wall: Entity, record: Record) -> None:
    data = vars(record) | {"layers": [_layer_data(layer) for layer in record.layers]}
    values = {
        "Version": editor.typed("IfcInteger", VERSION),
        "Record": editor.typed("IfcText", json.dumps(data, separators=(",", ":"))),
    }
    properties = [editor.create("IfcPropertySingleValue", name, None, each) for name, each in values.items()]
    property_set = editor.create_rooted("IfcPropertySet", wall, "record", Name=NAME, HasProperties=properties)
    editor.create_rooted(
        "IfcRelDefinesByProperties",
        wall,
        "recording",
        RelatedObjects=[wall],
        RelatingPropertyDefinition=property_set,
    )


def _layer_data(layer: RecordedLayer) -> dict[str, Any]:
    data = vars(layer) | {"low": round(layer.low, 12), "high": round(layer.high, 12)}
    data["solids"] = [encode(solid) for solid in layer.solids]
    return {key: each for key, each in data.items() if each or key in ("low", "high")}


def remove_record(editor: Editor, wall: Entity) -> None:
    for link in _links(editor.ifc, wall):
        definition = link.relationship.RelatingPropertyDefinition
        # Another program may have bundled it with other sets.
        if others := [] if definition.id() else [each for each in definition[0] if each != link.other]:
            link.relationship.RelatingPropertyDefinition = editor.typed(definition.is_a(), others)
            editor.release(link.other)
        else:
            editor.leave(link.relationship, "RelatedObjects", wall)


def read_record(ifc: File, wall: Entity) -> Record | None:
    links = _links(ifc, wall)
    if not links:
        return None
    values = single_values_in(links[-1].other)
    version = values.get("Version")
    if isinstance(version, int | float) and version > VERSION:
        raise UnreadableRecord(f"it is of version {version}, from a later wallwright")
    try:
        data = json.loads(str(values["Record"]), object_hook=_vetted)
        layers = [
            RecordedLayer(**layer | {"solids": [decode(solid) for solid in layer.get("solids", ())]})
            for layer in data["layers"]
        ]
        record = Record(**data | {"layers": layers})
        if version == VERSION and record.sense in (1, -1) and sum(layer.thickness for layer in layers) > 0:
            return record
    except (ValueError, KeyError, TypeError, IndexError, AttributeError, RecursionError):
        pass
    raise UnreadableRecord("it is damaged")


def _vetted(data: dict[str, Any]) -> dict[str, Any]:
    ifc_class = str(data.get("class", ""))
    is_entity = ifc_class and "value" not in data
    if is_entity and not (ifc_class.startswith(_ALLOWED) or any(word in ifc_class for word in _APPEARANCE)):
        raise ValueError(ifc_class)
    return data


def _links(ifc: File, wall: Entity) -> list[Link]:
    return [link for link in property_sets_of(ifc, wall) if text(link.other, "Name") == NAME]
