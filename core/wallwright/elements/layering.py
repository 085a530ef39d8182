"""Where the layers of a Body lie, whatever tells it, and the one verdict on whether they can be used."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

from wallwright.elements.item_layers import layers_of_items
from wallwright.elements.layers import (
    THINNEST,
    Layer,
    Usage,
    layer_of,
    layer_set_flaw,
    layers_in,
    span_of,
    stacked,
)
from wallwright.elements.materials import Materials
from wallwright.elements.parts import Part
from wallwright.elements.representations import Representations
from wallwright.elements.stacking import Section
from wallwright.geometry.solids import Solid
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Unmeasurable, is_a, number, refs
from wallwright.ifc.index import Index


class Verdict(Enum):
    """A verdict says how an element's layers stand to its Body. Its value is a heading for users."""

    FITS = "Layers fit the body"
    LACKS_OUTER_LAYERS = "Body lacks outer layers"
    ORDER_UNKNOWN = "Order of layers unknown"
    BESIDE_BODY = "Layers beside the body"
    WRONG_THICKNESS = "Layers thicker or thinner than the body"
    TAPERED = "Thickness not constant"
    OFF_AXIS = "Body does not follow its axis"
    WRONG_DIRECTION = "Layers in the wrong direction"
    UNUSABLE_AXIS = "Broken geometry"
    UNPLACED = "Layers unknown"
    NO_MATERIAL = "No material"


@dataclass(frozen=True)
class Layering:
    """A layering is the verdict on an element's layers, with the layers where they are taken to lie.

    `layers` is in the order of the layer set, and is empty where the Body cannot be divided. Unless the
    layers fit, `problem` is a clause that says what is wrong, and `rule` is the id of the finding that a
    check gives for it, if any.
    """

    verdict: Verdict
    layers: tuple[Layer, ...] = ()
    problem: str = ""
    rule: str | None = None

    @property
    def is_certain(self) -> bool:
        """Tell whether the layers are known to lie where they are taken to."""
        return self.verdict in (Verdict.FITS, Verdict.LACKS_OUTER_LAYERS)

    @property
    def has_own_items(self) -> bool:
        """Tell whether the Body has items of its own for each layer."""
        return any(layer.parts for layer in self.layers)

    @property
    def cited(self) -> str:
        """Give the problem, followed by its rule's id in brackets."""
        is_cited = self.rule and self.verdict is not Verdict.NO_MATERIAL
        return f"{self.problem} ({self.rule})" if is_cited else self.problem

    @property
    def assumptions(self) -> tuple[str, ...]:
        """Say what is assumed by whoever divides the Body by these layers."""
        if not self.layers:
            return (f"It is counted whole, not by layers: {self.cited}.",)
        if self.verdict is Verdict.ORDER_UNKNOWN:
            return ("The order of its layers is a guess, which matters only where it is mitred or clipped.",)
        if self.verdict is Verdict.BESIDE_BODY and not _is_single(self.layers):
            return (f"Its layers lie beside its body ({self.rule}), and are measured as if in it.",)
        return ()


def judge_usage(index: Index, usage: Usage, section: Section) -> Layering:
    """Judge the layers of a usage against the Body."""
    layers, stacking = usage.layers, section.stacking
    span, is_single = span_of(layers), _is_single(layers)
    # A single layer is the whole Body, wherever it is said to lie.
    undivided = layers if is_single else ()
    fits = section.fits(span)
    if usage.direction != stacking.direction and not (fits and is_single):
        problem = f"its layers are stacked along {usage.direction or 'no direction'}"
        return Layering(Verdict.WRONG_DIRECTION, undivided, problem, "wrong-layer-direction")
    if fits:
        return Layering(Verdict.FITS, layers)
    if not section.follows_stacking:
        problem = "its body leans, or runs another way than its axis"
        return Layering(Verdict.OFF_AXIS, undivided, problem, stacking.broken_rule)
    if section.taper:
        problem = f"its thickness varies by {index.units.show(section.taper)}"
        return Layering(Verdict.TAPERED, undivided, problem, "thickness-not-constant")
    if stacking.misleads(section.solids, span):
        problem = "its Axis is turned or kinked, and its body is not"
        return Layering(Verdict.OFF_AXIS, undivided, problem, stacking.broken_rule)
    spans = index.units.show_span(*span), index.units.show_span(*section.span)
    problem = "its layers span {} from the axis, but its body spans {}".format(*spans)
    shortfall = (section.span[1] - section.span[0]) - (span[1] - span[0])
    if not stacking.tolerance.exceeded_by(shortfall):
        shift = section.span[0] - span[0]
        moved = tuple(replace(layer, low=layer.low + shift, high=layer.high + shift) for layer in layers)
        return Layering(Verdict.BESIDE_BODY, moved, problem, "layer-offset-mismatch")
    # A layer without thickness explains a body that is too thick.
    is_explained = shortfall > 0 and layer_set_flaw(index, usage.layer_set)
    rule = "invalid-layer-thickness" if is_explained else "layer-thickness-mismatch"
    if section.lacks_only_outer(layers):
        return Layering(Verdict.LACKS_OUTER_LAYERS, layers, problem, rule)
    return Layering(Verdict.WRONG_THICKNESS, undivided, problem, rule)


def judge_without_usage(shapes: Representations, materials: Materials, section: Section) -> Layering:
    """Find the layers of a Body from its items, a bare layer set, a single material or fractions."""
    distinct = materials.distinct
    if not distinct:
        return Layering(Verdict.NO_MATERIAL, (), "it has no material")
    constituents = refs(materials.definition, "MaterialConstituents")
    fractions = [number(each, "Fraction") or 0.0 for each in constituents]
    has_thicknesses = all(fractions) if fractions else materials.layer_set is not None
    layers = layers_of_items(shapes, materials, section.stacking)
    # Exporters also paint every item of a Body that is not split into layers in the colour of one.
    is_painted_over = len(layers) == 1 and len(distinct) > 1 and has_thicknesses
    if layers and not is_painted_over:
        return Layering(Verdict.FITS, tuple(layers))
    low, high = section.span
    if materials.layer_set:
        try:
            layers = layers_in(shapes.index, materials.layer_set)
        except Unmeasurable as error:
            return Layering(Verdict.UNPLACED, (), str(error))
    elif len(distinct) == 1:
        return Layering(Verdict.FITS, (Layer(distinct[0], low, high),))
    elif has_thicknesses:
        layers = [
            layer_of(each, part * (high - low)) for each, part in zip(constituents, fractions, strict=True)
        ]
    else:
        return Layering(Verdict.UNPLACED, (), "it has several materials, and nothing tells where each lies")
    return _laid_into(shapes.index, section, layers, materials)


def _laid_into(index: Index, section: Section, layers: list[Layer], materials: Materials) -> Layering:
    """Lay layers of known thickness into the Body, the first of them at its lowest distance."""
    low, high = section.span
    total = sum(layer.thickness for layer in layers)
    if len(layers) == 1 and section.stacking.tolerance.exceeded_by(total - (high - low)):
        return Layering(Verdict.FITS, (replace(layers[0], low=low, high=high),))
    if not section.fits((low, low + total)):
        sizes = index.units.show(total), index.units.show(high - low)
        return Layering(
            Verdict.UNPLACED, (), "its layers add up to {}, but its body is {} thick".format(*sizes)
        )
    placed = tuple(stacked(layers, low, 1))
    if all(_are_alike(a, b) for a, b in zip(layers, reversed(layers), strict=True)):
        return Layering(Verdict.FITS, placed)
    problem = "it has no layer set usage, and nothing else tells on which side its first layer lies"
    rule = "layers-without-usage" if is_a(materials.own, "IfcMaterialLayerSet") else None
    return Layering(Verdict.ORDER_UNKNOWN, placed, problem, rule)


def filled(layers: Sequence[Layer], section: Section, is_voided: bool) -> tuple[Layer, ...]:
    """Return the layers with their shares of the Body, gaps too. Together the shares are the whole Body."""
    shares: list[list[Solid]] = [[] for _ in layers]
    held = _within(layers, section)
    if _is_single(layers):
        shares[held[0]] += section.solids
    else:
        boundaries = [layers[n].low for n in held[1:]]
        try:
            for solid in section.solids:
                for n, pieces in zip(
                    held, section.stacking.slices(solid, boundaries, is_voided), strict=True
                ):
                    shares[n] += pieces
        except NotClosed as error:
            raise Unmeasurable(str(error)) from None
    return tuple(
        replace(layer, parts=(_share(layer, solids),) if solids else ())
        for layer, solids in zip(layers, shares, strict=True)
    )


def _share(layer: Layer, solids: list[Solid]) -> Part:
    return Part(layer.name, tuple(solids), (layer.material,) if layer.material else ())


def _within(layers: Sequence[Layer], section: Section) -> list[int]:
    """Return the places of the layers that the Body reaches into, from the lowest distance up."""
    margin, sides = section.stacking.tolerance.length, section.sides
    thick = sorted((n for n, each in enumerate(layers) if not each.is_membrane), key=lambda n: layers[n].low)
    low, high = span_of(layers)
    if max(sides.low - low, high - sides.high) <= margin:
        return thick
    inside = [n for n in thick if layers[n].high > sides.low + margin and layers[n].low < sides.high - margin]
    return inside or thick


def _is_single(layers: Sequence[Layer]) -> bool:
    return sum(not layer.is_membrane for layer in layers) == 1


def _are_alike(a: Layer, b: Layer) -> bool:
    return a.material == b.material and abs(a.thickness - b.thickness) < THINNEST
