"""A small section through a wall, which shows its layers against its body."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from wallwright.elements.layers import Layer, layer_set_in, layers_in, sense_of, span_of
from wallwright.elements.walls import Wall
from wallwright.findings import Finding
from wallwright.ifc.entities import Entity, number
from wallwright.reports.outlines import UNDRAWABLE, entity_of
from wallwright.rules.survey import Survey

_LAYER_RULES = {
    "layer-offset-mismatch",
    "layer-thickness-mismatch",
    "layers-differ-from-type",
    "layers-without-usage",
    "thickness-not-constant",
    "wrong-layer-direction",
}


class Band(NamedTuple):
    """Positions run from 0 to 1 across the section. Each material has a shade, and a gap has none."""

    start: float
    end: float
    title: str
    shade: int | None


class Strip(NamedTuple):
    """The body or a stack of layers, with the distances of its two faces from the axis."""

    name: str
    low: str
    high: str
    bands: tuple[Band, ...]


@dataclass(frozen=True)
class Section:
    """The last strip is the body."""

    strips: tuple[Strip, ...]
    axis: float
    unit: str

    @property
    def key(self) -> list[tuple[str, int | None]]:
        """The title and shade of each different layer."""
        bands = (band for strip in self.strips[:-1] for band in strip.bands)
        return list(dict.fromkeys((band.title, band.shade) for band in bands))


def sections_of(index: Survey, findings: Sequence[Finding]) -> dict[Finding, Section]:
    sections = {}
    for finding in findings:
        if finding.rule in _LAYER_RULES and (wall := entity_of(index, finding)):
            with suppress(*UNDRAWABLE):
                sections[finding] = _section(index, wall, with_type=finding.rule == "layers-differ-from-type")
    return sections


def _section(index: Survey, entity: Entity, with_type: bool) -> Section:
    wall = index.measured(entity)
    # A bare layer set says nothing of where it lies, so it is shown from the body's face.
    layers = wall.layers or layers_in(index, layer_set_in(index.own_material_of(entity)), wall.span[0])
    stacks = {"Type": _layers_of_type(wall, layers)} if with_type else {}
    stacks |= {"Layers": layers, "Body": [Layer(None, *wall.span)]}
    first, last = span_of([Layer(None, 0.0, 0.0), *(layer for stack in stacks.values() for layer in stack)])
    shades: dict[str | None, int] = {}

    def place(across: float) -> float:
        return round((across - first) / (last - first), 4)

    def band(layer: Layer) -> Band:
        shade = None if layer.is_gap else shades.setdefault(layer.material_name, len(shades))
        title = f"{index.units.figure(layer.thickness)} {layer.title}"
        return Band(place(layer.low), place(layer.high), title, shade)

    def strip(name: str, stack: list[Layer]) -> Strip:
        low, high = map(index.units.figure, span_of(stack))
        return Strip(name, low, high, tuple(band(each) for each in sorted(stack, key=lambda x: x.low)))

    return Section(tuple(strip(*each) for each in stacks.items()), place(0.0), index.units.symbol)


def _layers_of_type(wall: Wall, own: Sequence[Layer]) -> list[Layer]:
    """Laid as the wall lays its own."""
    index = wall.index
    wall_type = index.type_of(wall.entity)
    layer_set = layer_set_in(wall_type and index.own_material_of(wall_type))
    if wall.usage is None:
        return layers_in(index, layer_set, own[0].low)
    offset = (number(wall.usage, "OffsetFromReferenceLine") or 0.0) * index.units.length
    return layers_in(index, layer_set, offset, sense_of(wall.usage))
