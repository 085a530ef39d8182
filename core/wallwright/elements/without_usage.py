"""The layers of a Body that has no usage, found from all else that the file says."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from wallwright.elements.evidence import Evidence
from wallwright.elements.item_layers import layers_of_items
from wallwright.elements.layering import Layering, Verdict
from wallwright.elements.layers import THINNEST, Layer, is_same_span, span_of, stacked, weighed
from wallwright.elements.part_layers import layers_of_parts
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Section
from wallwright.ifc.entities import Unmeasurable, is_a

_SIDE = "The order of its layers is a guess: the first is taken to lie {}."
_ITEMS = "The materials of its solids are a guess: they are taken to come in the order of its list."
_CONTRADICTED = (
    "Its solids give its materials other thicknesses than the file states, and are taken as right."
)
_FRACTIONS = "The fractions of its materials are taken to be the thicknesses of layers."


def judge_without_usage(evidence: Evidence, section: Section) -> Layering:
    """Find the layers of a Body: from its items, from stated thicknesses, or from its one material."""
    distinct = evidence.materials.distinct
    if not distinct:
        return Layering(Verdict.NO_MATERIAL, (), "it has no material")
    by_items = layers_of_items(evidence, section.stacking)
    try:
        stacks = list(evidence.stacks())
    except Unmeasurable as error:
        return (
            Layering(Verdict.FITS, tuple(by_items))
            if by_items
            else Layering(Verdict.UNPLACED, (), str(error))
        )
    if len(distinct) == 1 and not evidence.materials.layer_set and not by_items:
        return _single(evidence, section)
    stated = next(filter(None, (_laid_into(evidence, section, stack, by_items) for stack in stacks)), None)
    # Exporters paint items in the colour of one layer, though each item holds several.
    is_painted_over = len(by_items) == 1 and len(distinct) > 1
    if (
        by_items
        and not (stated and _hides(by_items, stated.layers))
        and not (is_painted_over and evidence.fractions)
    ):
        guess = _on_colour(by_items) if is_painted_over else ""
        if stated and not guess and _contradict(by_items, stated.layers, section):
            guess = _CONTRADICTED
        return Layering(Verdict.FITS, tuple(by_items), guess=guess)
    if stated:
        return stated
    if evidence.materials.layer_set:
        return _misfit(evidence, section, stacks[0])
    if in_order := layers_of_items(evidence, section.stacking, in_order=True):
        problem = "nothing tells which of its solids is of which material"
        return Layering(Verdict.ORDER_UNKNOWN, tuple(in_order), problem, guess=_ITEMS)
    if evidence.fractions:
        thickness = section.span[1] - section.span[0]
        stack = [
            replace(kind, high=f * thickness)
            for kind, f in zip(evidence.kinds, evidence.fractions, strict=True)
        ]
        if found := _laid_into(evidence, section, weighed(evidence.survey, stack), by_items):
            return replace(found, guess=f"{_FRACTIONS} {found.guess}".strip())
    return Layering(Verdict.MIXED, (), "it has several materials, and nothing tells where each lies")


def _single(evidence: Evidence, section: Section) -> Layering:
    layer = Layer(evidence.materials.distinct[0], *section.span)
    return Layering(Verdict.FITS, tuple(weighed(evidence.survey, [layer])))


def _misfit(evidence: Evidence, section: Section, stack: list[Layer]) -> Layering:
    """Judge a layer set that does not add up to the Body. A single layer is the whole Body all the same."""
    (low, high), show = section.span, evidence.survey.units.show
    if len(stack) == 1:
        return Layering(Verdict.FITS, (replace(stack[0], low=low, high=high),))
    total = sum(layer.thickness for layer in stack)
    return Layering(
        Verdict.UNPLACED, (), f"its layers add up to {show(total)}, but its body is {show(high - low)} thick"
    )


def _on_colour(layers: list[Layer]) -> str:
    name = layers[0].material_name
    return f'It has several materials, but all of it is taken to be "{name}", whose colour it has.'


def _hides(by_items: list[Layer], stated: Sequence[Layer]) -> bool:
    """Tell whether the items lack a material of the stated layers, though they are as thick as all."""
    solid = {layer.material_name for layer in stated if not (layer.is_gap or layer.is_membrane)}
    filled = sum(layer.thickness for layer in stated if not layer.is_gap)
    is_as_thick = sum(layer.thickness for layer in by_items) > filled - THINNEST
    return is_as_thick and bool(solid - {layer.material_name for layer in by_items})


def _contradict(by_items: list[Layer], stated: Sequence[Layer], section: Section) -> bool:
    """Tell whether the items give some material another thickness than the stated layers do."""
    excess: dict[str | None, float] = defaultdict(float)
    for sign, layers in ((1, by_items), (-1, stated)):
        for layer in (each for each in layers if not each.is_gap):
            excess[layer.material_name] += sign * layer.thickness
    return any(abs(each) > section.stacking.tolerance.length for each in excess.values())


def _laid_into(
    evidence: Evidence, section: Section, stack: list[Layer], by_items: list[Layer]
) -> Layering | None:
    """Lay layers of known thickness into the Body, or return None where they do not add up to it."""
    total, low = sum(layer.thickness for layer in stack), section.span[0]
    has_projections = not section.fits((low, low + total))
    if has_projections:
        if len(stack) == 1 or not section.main_faces:
            return None
        low = section.main_faces[0]
        if not section.fits_but_for_projections((low, low + total)):
            return None
    forward, backward = tuple(stacked(stack, low, 1)), tuple(stacked(stack, low + total, -1))
    likely = forward if section.stacking.likely_sense > 0 else backward
    found = Layering(Verdict.FITS, likely, has_projections=has_projections)
    if all(_are_alike(a, b) for a, b in zip(stack, reversed(stack), strict=True)):
        return found
    shown = by_items if len(by_items) > 1 else _bands_of_items(evidence, section)
    possible = [
        each for each in (forward, backward) if all(_lies_in(layer, each, section) for layer in shown)
    ]
    if len(possible) == 1:
        return replace(found, layers=possible[0])
    problem = "it has no layer set usage, and nothing else tells on which side its first layer lies"
    is_bare = evidence.materials.layer_set and not is_a(
        evidence.entity, "IfcWallStandardCase", "IfcSlabStandardCase"
    )
    rule = "layers-without-usage" if is_bare else None
    guess = _SIDE.format(section.stacking.likely_side)
    return replace(found, verdict=Verdict.ORDER_UNKNOWN, problem=problem, rule=rule, guess=guess)


def _bands_of_items(evidence: Evidence, section: Section) -> list[Layer]:
    """Return the layers that the Body's items make up, whatever they are made of."""
    parts = [Part(None, tuple(solids)) for solids in evidence.items if solids]
    return layers_of_parts(parts, section.stacking) if len(parts) > 1 else []


def _lies_in(shown: Layer, stack: Sequence[Layer], section: Section) -> bool:
    """Tell whether a layer of items is just some layers of the stack, one of which has its material."""
    margin = section.stacking.tolerance.length
    covered = [each for each in stack if each.low >= shown.low - margin and each.high <= shown.high + margin]
    if not covered or not is_same_span(span_of(covered), (shown.low, shown.high), margin):
        return False
    return shown.material is None or shown.material_name in {each.material_name for each in covered}


def _are_alike(a: Layer, b: Layer) -> bool:
    return a.material == b.material and abs(a.thickness - b.thickness) < THINNEST
