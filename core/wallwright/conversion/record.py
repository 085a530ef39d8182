"""The `Wallwright_` property set: what a wall's parts cannot tell. docs/converting.md has its format."""

import json
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from operator import mul
from typing import Any, TypedDict

from wallwright.editing.editor import Editor
from wallwright.elements.element import Element, element_of
from wallwright.elements.facts import Fact
from wallwright.elements.layers import THINNEST
from wallwright.elements.stored import NAME, links_to_record, text_in, text_name
from wallwright.elements.words import is_air
from wallwright.geometry.encoding import decode, encode
from wallwright.geometry.solids import Extrusion, HalfSpace, Mesh, Solid
from wallwright.ifc.data import Data, data_of
from wallwright.ifc.entities import Entity, name_of, refs, values_of
from wallwright.ifc.index import Link
from wallwright.ifc.properties import single_values_in
from wallwright.joining.trades import Trade

VERSION = 2
# An IfcText holds 32,767 bytes, and a file writes each backslash and apostrophe twice.
_LONGEST_TEXT = 16_000
_SIGNATURE_SIZE = 11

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


class Surroundings(TypedDict):
    """These are the signature of each opening, and where along the wall each other one ends against it."""

    openings: list[list[float]]
    ends: list[list[float]]


class UnreadableRecord(Exception):
    """Raised for a record that is damaged or too new. The message is a clause that says which."""


@dataclass(frozen=True, eq=False)
class RecordedPiece:
    """A piece is one part as it was written: its signature, and the places of its facts in the record."""

    signature: list[float]
    facts: list[int]


@dataclass(frozen=True)
class RecordedLayer:
    """A layer as it is recorded, in metres. `solids` are its shares of the Body that no plain part holds.

    Where it is `joined`, they are all its shares. Version 1 has no `pieces`, but one `signature` of them all.
    """

    low: float
    high: float
    attributes: Data
    part_name: str | None = None
    framed: bool = False
    signature: list[float] = field(default_factory=list)
    solids: list[Solid] = field(default_factory=list)
    pieces: list[RecordedPiece] = field(default_factory=list)
    joined: bool = False  # true where its plain part was cut for a joint

    @property
    def is_reshaped(self) -> bool:
        """Tell whether its parts fill another space than its shares of the Body did."""
        return self.framed or self.joined

    @property
    def had_parts(self) -> bool:
        return bool(self.pieces or self.signature)

    @property
    def thickness(self) -> float:
        return self.high - self.low

    @property
    def material_data(self) -> Data:
        material = self.attributes.get("Material") or {}
        return data_of(material) if isinstance(material, Entity) else material

    @property
    def material_name(self) -> str | None:
        name: str | None = self.material_data.get("Name")
        return name

    @property
    def is_membrane(self) -> bool:
        return self.thickness < THINNEST

    @property
    def is_gap(self) -> bool:
        is_plain = self.had_parts and not self.framed
        return not is_plain and (not self.attributes.get("Material") or is_air(self.material_name))


@dataclass(frozen=True)
class Record:
    """A record keeps what an element had before it got parts. Types go by their GlobalIds.

    `facts` lists all that was written on the parts, each as its digest and its numbers. It is empty in
    version 1. `common_facts` has the places of those that belong to no one piece.
    """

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
    span: list[float] = field(default_factory=list)
    schema: str | None = None
    own_items: bool = False
    outside: list[RecordedPiece] = field(default_factory=list)
    facts: list[list[Any]] = field(default_factory=list)
    common_facts: list[int] = field(default_factory=list)
    framing: dict[str, Any] | None = None  # the settings that its frame was laid out by
    surroundings: Surroundings | None = None  # what its frame was laid out round
    inherits: bool = False  # true where the parts were given the wall's properties
    planes: list[dict[str, Any]] = field(default_factory=list)  # those that a slab's layers count from
    trades: Sequence[Trade] = ()  # what it gave and took at its joints

    @property
    def pieces(self) -> list[RecordedPiece]:
        return [piece for layer in self.layers for piece in layer.pieces] + self.outside

    def lists(self, fact: Fact, places: Iterable[int]) -> bool:
        """Tell whether the fact is one of those at these places."""
        return any(fact.agrees_with(self.facts[n][0], self.facts[n][1:]) for n in places)


def signature_of(parts: Sequence[Sequence[Solid]], voids: int = 0) -> list[float]:
    """Return a few sums that change when any of these parts is moved, reshaped, cut or deleted."""
    if not parts:
        return []
    solids = [solid for part in parts for solid in part]
    planes = [cut for solid in solids for cut in solid.cuts if isinstance(cut, HalfSpace)]
    boxes = [sum(s.box, ()) for solid in solids for s in (solid, *solid.cuts) if isinstance(s, Solid)]
    outlines = [plane.boundary.points.mean(axis=0).sum() for plane in planes if plane.boundary]
    offsets = [sum(map(mul, plane.normal, plane.point)) + sum(plane.normal) for plane in planes]
    volume, corners = sum(s.base.volume for s in solids), sum(_mean_corner(s.base) for s in solids)
    sums = [*map(sum, zip(*boxes, strict=True)), volume, sum(offsets + outlines), corners]
    return [len(parts), voids, *(round(float(each), 7) for each in sums)]


def _mean_corner(base: Extrusion | Mesh) -> float:
    """Return a sum that changes when a mitre goes to the other end, though box and volume stay the same."""
    return 0.0 if isinstance(base, Mesh) else sum(map(sum, base.corners)) / len(base.corners)


def agree(recorded: list[float], measured: list[float]) -> bool:
    """Tell whether two signatures are equal, but for the rounding of another program that saved the parts."""
    slack = 5e-5 + 2e-6 * (recorded[0] if recorded else 0)
    return len(recorded) == len(measured) and all(
        abs(a - b) <= slack for a, b in zip(recorded, measured, strict=True)
    )


def write_record(editor: Editor, wall: Entity, record: Record) -> None:
    data = vars(record) | {
        "layers": [*map(_layer_data, record.layers)],
        "outside": [*map(vars, record.outside)],
        "trades": [trade.encoded() for trade in record.trades],
    }
    whole = json.dumps(data, separators=(",", ":"))
    values = {"Version": editor.typed("IfcInteger", VERSION)}
    for number, start in enumerate(range(0, len(whole), _LONGEST_TEXT), start=1):
        values[text_name(number)] = editor.typed("IfcText", whole[start : start + _LONGEST_TEXT])
    properties = [editor.create("IfcPropertySingleValue", name, None, each) for name, each in values.items()]
    property_set = editor.create_rooted("IfcPropertySet", wall, "record", Name=NAME, HasProperties=properties)
    editor.create_rooted(
        "IfcRelDefinesByProperties",
        wall,
        "recording",
        RelatedObjects=[wall],
        RelatingPropertyDefinition=property_set,
    )


def is_own_property(fact: Fact) -> bool:
    """Tell whether a fact of our property set says nothing but what `write_record` has it say."""
    members = (each for each in refs(fact.source, "HasProperties") if fact.shown == f"{NAME}.{name_of(each)}")
    entity = next(members, fact.source if fact.shown == NAME else None)
    if entity is None or not re.fullmatch(rf"{NAME}|Version|Record\d*", name_of(entity)):
        return False
    said = {name for name, each in values_of(entity).items() if each is not None and each != ""}
    return said <= {"GlobalId", "OwnerHistory", "Name", "HasProperties", "NominalValue"}


def _layer_data(layer: RecordedLayer) -> dict[str, Any]:
    data = vars(layer) | {"low": round(layer.low, 12), "high": round(layer.high, 12)}
    data |= {"solids": [*map(encode, layer.solids)], "pieces": [*map(vars, layer.pieces)]}
    return {key: each for key, each in data.items() if each or key in ("low", "high")}


def remove_record(editor: Editor, wall: Entity) -> None:
    for link in record_links(element_of(editor.survey, wall)):
        definition = link.relationship.RelatingPropertyDefinition
        # Another program may have bundled it with other sets.
        if others := [] if definition.id() else [each for each in definition[0] if each != link.other]:
            link.relationship.RelatingPropertyDefinition = editor.typed(definition.is_a(), others)
            editor.release(link.other)
        else:
            editor.leave(link.relationship, "RelatedObjects", wall)


def read_record(wall: Element) -> Record | None:
    links = record_links(wall)
    if not links:
        return None
    version = single_values_in(links[-1].other).get("Version")
    if isinstance(version, int | float) and version > VERSION:
        raise UnreadableRecord(f"it is of version {version}, from a later wallwright")
    try:
        data = json.loads(text_in(links[-1].other), object_hook=_vetted)
        layers = [
            RecordedLayer(
                **layer
                | {
                    "solids": [*map(decode, layer.get("solids", ()))],
                    "pieces": _pieces(layer.get("pieces", ())),
                }
            )
            for layer in data["layers"]
        ]
        outside, trades = _pieces(data.get("outside", ())), [*map(Trade.decoded, data.get("trades", ()))]
        record = Record(**data | {"layers": layers, "outside": outside, "trades": trades})
        if version in (1, VERSION) and _is_sound(record):
            return record
    except (ValueError, KeyError, TypeError, IndexError, AttributeError, RecursionError):
        pass
    raise UnreadableRecord("it is damaged")


def _pieces(data: Iterable[dict[str, Any]]) -> list[RecordedPiece]:
    return [RecordedPiece([*map(float, each["signature"])], each["facts"]) for each in data]


def _is_sound(record: Record) -> bool:
    places = [*record.common_facts, *(n for piece in record.pieces for n in piece.facts)]
    around = record.surroundings or Surroundings(openings=[], ends=[])
    return (
        all(isinstance(each, int | float) for row in around["openings"] + around["ends"] for each in row)
        and record.sense in (1, -1)
        and sum(layer.thickness for layer in record.layers) > 0
        and all(isinstance(record.facts[n][0], str) for n in places)
        and all(len(piece.signature) == _SIGNATURE_SIZE for piece in record.pieces)
    )


def _vetted(data: dict[str, Any]) -> dict[str, Any]:
    ifc_class = str(data.get("class", ""))
    is_entity = ifc_class and "value" not in data
    if is_entity and not (ifc_class.startswith(_ALLOWED) or any(word in ifc_class for word in _APPEARANCE)):
        raise ValueError(ifc_class)
    return data


def record_links(wall: Element) -> list[Link]:
    """Return the element's links to property sets of our name."""
    return wall.survey.remembered((NAME, wall), lambda: links_to_record(wall.survey, wall.entity))
