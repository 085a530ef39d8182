"""The record that a conversion to parts stores on a wall, as far as the measurement needs it.

`conversion/record.py` has all of its content.
"""

import json
from dataclasses import dataclass
from itertools import count, takewhile
from typing import Any

import numpy as np

from wallwright.elements.layers import THINNEST, Membrane, Span
from wallwright.elements.survey import Survey
from wallwright.elements.words import is_air
from wallwright.errors import WallwrightError
from wallwright.ifc.entities import Entity, text
from wallwright.ifc.index import Link
from wallwright.ifc.properties import property_sets_of, single_values_in
from wallwright.settings.framing import FramingSettings
from wallwright.settings.framing_file import from_table

NAME = "Wallwright_Conversion"


@dataclass(frozen=True)
class Before:
    """This is what parts cannot tell of the Body that they were made from."""

    had_usage: bool = False
    membranes: tuple[Membrane, ...] = ()
    framing: FramingSettings | None = None  # what its frame was laid out by
    planes: tuple[Any, ...] = ()  # of a slab, as `encode_planes` gives them
    spans: tuple[Span, ...] = ()  # of all its layers, with those of air
    traded: float = 0.0  # at most this much of its length has been given or taken at its joints


def links_to_record(survey: Survey, wall: Entity) -> list[Link]:
    """Return the wall's links to property sets of our name. The last of them counts."""
    return survey.remembered(
        (NAME, wall.id()),
        lambda: [link for link in property_sets_of(survey.ifc, wall) if text(link.other, "Name") == NAME],
    )


def text_name(number: int) -> str:
    """Return the name of the property that holds one piece of the record's text, counting from 1."""
    return "Record" if number == 1 else f"Record{number}"


def text_in(property_set: Entity) -> str:
    """Return the record's JSON text, joined from its pieces."""
    values = single_values_in(property_set)
    return "".join(str(values[name]) for name in takewhile(values.__contains__, map(text_name, count(1))))


def before_parts(survey: Survey, wall: Entity) -> Before:
    """Return what the wall's record says. One that is missing or damaged says nothing."""
    try:
        data = json.loads(text_in(links_to_record(survey, wall)[-1].other))
        thin = [layer for layer in data["layers"] if layer["high"] - layer["low"] < THINNEST]
        spans = tuple((float(layer["low"]), float(layer["high"])) for layer in data["layers"])
        membranes, planes = tuple(filter(None, map(_membrane, thin))), tuple(data.get("planes", ()))
        return Before(bool(data["usage"]), membranes, _framing(data), planes, spans, _traded(data))
    except (ValueError, KeyError, TypeError, IndexError, AttributeError, RecursionError):
        return Before()


def _traded(data: dict[str, Any]) -> float:
    plans = (
        [p for ring in (*each["lost"], *each["gained"]) for p in ring] for each in data.get("trades", ())
    )
    return sum(float(np.ptp(corners, axis=0).max()) for corners in plans if corners)


def _framing(data: dict[str, Any]) -> FramingSettings | None:
    try:
        return from_table(data["framing"]) if data.get("framing") else None
    except WallwrightError:
        return None


def _membrane(layer: dict[str, Any]) -> Membrane | None:
    attributes = layer["attributes"]
    material = attributes.get("Material")
    if not material or is_air(material.get("Name")):
        return None
    name, category = (attributes.get(key) or material.get(key) for key in ("Name", "Category"))
    texts = (each if isinstance(each, str) else None for each in (name, material.get("Name"), category))
    return Membrane(float(layer["low"]), float(layer["high"]), *texts)
