"""What the verdict on the layers of a slab, a roof or a covering has that a wall's has not."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from wallwright.elements.along_normal import AlongNormal
from wallwright.elements.evidence import Evidence
from wallwright.elements.layering import Layering, Verdict, judge_usage
from wallwright.elements.layers import Layer, Usage, is_single, span_of, stacked
from wallwright.elements.stacking import Section
from wallwright.elements.without_usage import judge_without_usage
from wallwright.geometry import volumes
from wallwright.geometry.solids import Extrusion
from wallwright.wording import sentence

_NO_DATUM = (
    "it has no extrusion along its layers, so its usage does not tell on which side the first one lies"
)
_OF_ROOF = "It has no material of its own, and is taken to have its roof's."


def judge_slab(evidence: Evidence, usage: Usage | None, section: Section) -> Layering:
    """Judge the layers of a slab against its Body, by its usage if it has one."""
    if usage:
        return _by_usage(evidence, usage, section)
    found = _unless_bent(judge_without_usage(evidence, section), section)
    return (
        replace(found, guess=f"{_OF_ROOF} {found.guess}".strip()) if evidence.materials.is_of_roof else found
    )


def _by_usage(evidence: Evidence, usage: Usage, section: Section) -> Layering:
    survey, stacking = evidence.survey, section.stacking
    if not stacking.is_anchored:
        found = judge_without_usage(evidence, section)
        is_meant = usage.direction == stacking.direction or is_single(usage.layers)
        if is_meant and found.layers and _are_as_thick(found.layers, usage.layers, section):
            return replace(found, problem=found.problem and _NO_DATUM, rule=None)
        usage = replace(usage, layers=tuple(stacked(usage.layers, section.span[0], 1)))
    found = judge_usage(survey, usage, section)
    if found.verdict is Verdict.BESIDE_BODY:
        sense = sense_in_slab(usage, section)
        found = replace(found, layers=tuple(stacked(usage.layers, section.span[sense < 0], sense)))
    elif found.verdict is Verdict.OFF_AXIS:
        return _unless_bent(found, section)
    elif found.rule == "layer-thickness-mismatch":
        layers, body = (survey.units.show(high - low) for low, high in (span_of(usage.layers), section.span))
        found = replace(found, problem=f"its layers add up to {layers}, but its body is {body} thick")
    # Joins take outer layers from a wall, but nothing does from a slab.
    is_short = found.verdict is Verdict.LACKS_OUTER_LAYERS
    if is_short or (found.verdict is Verdict.HAS_PROJECTIONS and not stacking.is_anchored):
        is_placed = stacking.is_anchored or is_single(found.layers)
        found = Layering(
            Verdict.WRONG_THICKNESS, found.layers if is_placed else (), found.problem, found.rule
        )
    is_unsaid = found.verdict is not Verdict.BESIDE_BODY or is_single(found.layers)
    if found.layers and not found.is_certain and is_unsaid:
        return replace(found, guess=f"{sentence(found.cited)} It is measured as its body has it.")
    return found


def sense_in_slab(usage: Usage, section: Section) -> int:
    """Return the sense of layers that lie beside their Body, once moved into it. It stays as it is.

    An extrusion along -z is the exception: an exporter that writes one means its layers to follow it.
    """
    base = section.solids[0].base
    is_downward = isinstance(base, Extrusion) and base.direction[2] < 0
    return -1 if is_downward and section.stacking.direction == "AXIS3" else usage.sense


def _unless_bent(found: Layering, section: Section) -> Layering:
    """Return the verdict, or a truer one where the layers found no place because the Body is not flat."""
    stacking = section.stacking
    if found.verdict not in (Verdict.OFF_AXIS, Verdict.UNPLACED) or not isinstance(stacking, AlongNormal):
        return found
    if section.follows_stacking:
        return found
    with suppress(volumes.NotClosed):
        if stacking.plate(volumes.union_of(section.solids)).is_tapered:
            rule = "thickness-not-constant" if found.verdict is Verdict.OFF_AXIS else None
            return Layering(Verdict.TAPERED, found.layers, "its thickness is not constant", rule)
    if found.layers:  # a single layer is the whole Body, however that bends
        return Layering(Verdict.FITS, found.layers)
    return Layering(Verdict.NOT_FLAT, (), "its body is folded or curved")


def _are_as_thick(first: Sequence[Layer], second: Sequence[Layer], section: Section) -> bool:
    (a, b), (c, d) = span_of(first), span_of(second)
    return not section.stacking.tolerance.exceeded_by((b - a) - (d - c))
