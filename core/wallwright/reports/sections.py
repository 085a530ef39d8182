"""A small section through an element, which shows its layers against its body."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from wallwright.elements.element import Element, element_of
from wallwright.elements.layers import Layer, layers_in, span_of
from wallwright.elements.materials import layer_set_in
from wallwright.elements.survey import Survey
from wallwright.findings import Finding
from wallwright.ifc.entities import Entity
from wallwright.reports.outlines import UNDRAWABLE, entity_of
from wallwright.rules.catalogue import RULES


class Band(NamedTuple):
    """A band is one layer, between positions from 0 to 1. Each material has a shade, and a gap has none."""

    start: float
    end: float
    title: str
    shade: int | None


class Strip(NamedTuple):
    """A strip is the body or a stack of layers, with the distances of its two faces from the axis."""

    name: str
    low: str
    high: str
    bands: tuple[Band, ...]


@dataclass(frozen=True)
class Section:
    """A section shows strips one above another, and the last of them is the body."""

    strips: tuple[Strip, ...]
    axis: float
    unit: str
    origin: str = "axis"

    @property
    def key(self) -> list[tuple[str, int | None]]:
        """List the title and shade of each different layer."""
        bands = (band for strip in self.strips[:-1] for band in strip.bands)
        return list(dict.fromkeys((band.title, band.shade) for band in bands))


def sections_of(survey: Survey, findings: Sequence[Finding]) -> dict[Finding, Section]:
    sections = {}
    for finding in findings:
        rule = RULES.get(finding.rule)
        if rule and rule.shows_section and (wall := entity_of(survey, finding)):
            with suppress(*UNDRAWABLE):
                sections[finding] = _section(
                    survey, wall, with_type=finding.rule == "layers-differ-from-type"
                )
    return sections


def _section(survey: Survey, entity: Entity, with_type: bool) -> Section:
    wall = element_of(survey, entity)
    # A bare layer set says nothing of where it lies, so it is shown from the body's face.
    layers = (
        list(wall.usage.layers)
        if wall.usage
        else layers_in(survey, wall.materials.layer_set, wall.section.span[0])
    )
    stacks = {"Type": _layers_of_type(wall, layers)} if with_type else {}
    stacks |= {"Layers": layers, "Body": [Layer(None, *wall.section.span)]}
    first, last = span_of([Layer(None, 0.0, 0.0), *(layer for stack in stacks.values() for layer in stack)])
    shades: dict[str | None, int] = {}

    def place(across: float) -> float:
        return round((across - first) / (last - first), 4)

    def band(layer: Layer) -> Band:
        shade = None if layer.is_gap else shades.setdefault(layer.material_name, len(shades))
        title = f"{survey.units.figure(layer.thickness)} {layer.title}"
        return Band(place(layer.low), place(layer.high), title, shade)

    def strip(name: str, stack: list[Layer]) -> Strip:
        low, high = map(survey.units.figure, span_of(stack))
        return Strip(name, low, high, tuple(band(each) for each in sorted(stack, key=lambda x: x.low)))

    return Section(
        tuple(strip(*each) for each in stacks.items()),
        place(0.0),
        survey.units.symbol,
        "axis" if wall.kind == "walls" else "datum",
    )


def _layers_of_type(wall: Element, own: Sequence[Layer]) -> list[Layer]:
    """Return the layers of the wall's type, laid as the wall lays its own."""
    offset, sense = (wall.usage.offset, wall.usage.sense) if wall.usage else (own[0].low, 1)
    return layers_in(wall.survey, layer_set_in(wall.materials.inherited), offset, sense)
