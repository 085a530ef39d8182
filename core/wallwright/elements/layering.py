"""The one verdict on whether the layers of a Body can be used, and where they are taken to lie."""

from dataclasses import dataclass, replace
from enum import Enum

from wallwright.elements.air import assumption_on
from wallwright.elements.layers import (
    Layer,
    Usage,
    is_single,
    layer_set_flaw,
    span_of,
    stacked,
)
from wallwright.elements.stacking import Section
from wallwright.elements.survey import Survey
from wallwright.wording import sentence


class Verdict(Enum):
    """A verdict says how an element's layers stand to its Body. Its value is a heading for users."""

    FITS = "Layers fit the body"
    LACKS_OUTER_LAYERS = "Body lacks outer layers"
    HAS_PROJECTIONS = "Body stands out from its layers"
    ORDER_UNKNOWN = "Order of layers unknown"
    BESIDE_BODY = "Layers beside the body"
    WRONG_THICKNESS = "Layers thicker or thinner than the body"
    TAPERED = "Thickness not constant"
    OFF_AXIS = "Body does not follow its axis"
    NOT_FLAT = "Body not flat"
    WRONG_DIRECTION = "Layers in the wrong direction"
    UNUSABLE_AXIS = "Broken geometry"
    UNPLACED = "Layers unknown"
    MIXED = "Materials without a place"
    NO_MATERIAL = "No material"


@dataclass(frozen=True)
class Layering:
    """A layering is the verdict on an element's layers, with the layers where they are taken to lie.

    `layers` is in the order of the layer set, and is empty where the Body cannot be divided. Unless the
    layers fit, `problem` is a clause that says what is wrong, and `rule` is the id of the finding that a
    check gives for it, if any. `guess` is a sentence on anything that the file leaves open.
    """

    verdict: Verdict
    layers: tuple[Layer, ...] = ()
    problem: str = ""
    rule: str | None = None
    guess: str = ""
    has_projections: bool = False

    @property
    def is_certain(self) -> bool:
        """Tell whether the layers are known to lie where they are taken to."""
        return self.verdict in (Verdict.FITS, Verdict.LACKS_OUTER_LAYERS, Verdict.HAS_PROJECTIONS)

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
        said = [self.guess] if self.guess else []
        if self.verdict is Verdict.BESIDE_BODY and not is_single(self.layers):
            said.append(f"Its layers lie beside its body ({self.rule}), and are measured as if in it.")
        if self.verdict is Verdict.LACKS_OUTER_LAYERS:
            said.append(sentence(f"{self.cited}: it lacks whole outer layers"))
        for layer in self.layers:
            if layer.weighing and layer.weighing.is_assumed and not layer.is_membrane:
                said.append(
                    assumption_on(layer.material_name if layer.material else None, layer.name, layer.is_gap)
                )
        return tuple(dict.fromkeys(said))


def judge_usage(survey: Survey, usage: Usage, section: Section) -> Layering:
    """Judge the layers of a usage against the Body."""
    layers, stacking = usage.layers, section.stacking
    span = span_of(layers)
    # A single layer is the whole Body, wherever it is said to lie.
    undivided = layers if is_single(layers) else ()
    fits = section.fits(span)
    if usage.direction != stacking.direction and not (fits and undivided):
        problem = f"its layers are stacked along {usage.direction or 'no direction'}"
        return Layering(Verdict.WRONG_DIRECTION, undivided, problem, "wrong-layer-direction")
    if fits:
        return Layering(Verdict.FITS, layers)
    # The layers of a leaning wall are often measured level, and its offset nearly always is.
    slant = stacking.slant
    thinner = [replace(layer, low=layer.low * slant, high=layer.high * slant) for layer in layers]
    for variant in (stacked(layers, usage.offset * slant, usage.sense), thinner) if slant < 1 else ():
        if section.fits(span_of(variant)):
            return Layering(Verdict.FITS, tuple(variant))
    if not section.follows_stacking:
        problem = "its body leans, or runs another way than its axis"
        return Layering(Verdict.OFF_AXIS, undivided, problem, stacking.broken_rule)
    if section.taper:
        problem = f"its thickness varies by {survey.units.show(section.taper)}"
        return Layering(Verdict.TAPERED, undivided, problem, "thickness-not-constant")
    if stacking.misleads(section.solids, span):
        problem = "its Axis is turned or kinked, and its body is not"
        return Layering(Verdict.OFF_AXIS, undivided, problem, stacking.broken_rule)
    show = survey.units.show_span
    problem = (
        f"its layers span {show(*span)} from {stacking.origin}, but its body spans {show(*section.span)}"
    )
    shortfall = (section.span[1] - section.span[0]) - (span[1] - span[0])
    if not stacking.tolerance.exceeded_by(shortfall):
        shift = section.span[0] - span[0]
        moved = tuple(replace(layer, low=layer.low + shift, high=layer.high + shift) for layer in layers)
        return Layering(Verdict.BESIDE_BODY, moved, problem, "layer-offset-mismatch")
    # A layer without thickness explains a body that is too thick.
    is_explained = shortfall > 0 and layer_set_flaw(survey, usage.layer_set)
    rule = "invalid-layer-thickness" if is_explained else "layer-thickness-mismatch"
    if section.lacks_only_outer(layers):
        return Layering(Verdict.LACKS_OUTER_LAYERS, layers, problem, rule)
    if shortfall > 0 and section.fits_but_for_projections(span):
        return Layering(Verdict.HAS_PROJECTIONS, layers, problem, rule, has_projections=True)
    return Layering(Verdict.WRONG_THICKNESS, undivided, problem, rule)
