"""The one body with layers that an element is to get, and all in which it differs from what it had."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from wallwright.conversion.notes import some_of
from wallwright.conversion.results import Refusal
from wallwright.conversion.to_layers.losses import growth, layer_losses
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer, span_of
from wallwright.elements.stacking import Stacking
from wallwright.elements.voids import space_of
from wallwright.geometry import volumes
from wallwright.geometry.solids import Solid
from wallwright.geometry.volumes import Volume
from wallwright.ifc.entities import Entity, name_of


@dataclass
class LayeredBody:
    """A layered body is what is planned for a standard case: solids, and layers in the order of their set.

    `layer_set` is a set of the model's that says just what `layers` do, where there is one.
    """

    stacking: Stacking
    layers: list[Layer]
    sense: int
    solids: Sequence[Solid] = ()
    keeps_body: bool = False
    has_own_cuts: bool = True  # false for our own frames, whose service holes are no loss
    layer_set: Entity | None = None
    adopted_openings: list[Element] = field(default_factory=list)
    losses: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    follows_edits: bool = False  # true where our own parts have been moved or reshaped

    def is_even(self, solids: Sequence[Solid]) -> bool:
        """Tell whether the solids have one thickness throughout, and the layers just fill them."""
        (low, high), (first, last) = span_of(self.layers), self.stacking.span(solids, cut=True)
        misses = low - first, high - last, sum(layer.thickness for layer in self.layers) - (high - low)
        return self.stacking.is_even(solids) and not any(map(self.stacking.tolerance.exceeded_by, misses))

    def require_even(self, solids: Sequence[Solid]) -> None:
        if not self.is_even(solids):
            raise Refusal(
                "Thickness not constant",
                "It has no constant thickness along one axis, as layers need. Split it into straight or "
                "circular walls in the authoring program.",
            )


def enveloped(element: Element, body: LayeredBody) -> LayeredBody:
    """Give the body the one extrusion that holds its layers' parts, and note all in which the two differ."""
    held, voids = _held_and_voided(element, body)
    envelope = body.stacking.envelope(body.layers, voids)
    if envelope is None:
        raise Refusal(
            "Not layers", "Its parts do not touch one another as layers do. Split it into separate walls."
        )
    body.require_even([envelope])
    units, excess = element.survey.units, volumes.volume_of(envelope) - voids - held
    losses, notes = growth(units, body.layers, body.stacking, envelope, excess)
    body.solids = [envelope]
    body.losses += [*layer_losses(units, body.layers, body.stacking), *losses]
    body.notes += notes
    return body


def _held_and_voided(element: Element, body: LayeredBody) -> tuple[Volume, Volume]:
    """Return the space that the parts hold, and the space that the element's openings will take.

    The element adopts a part's opening that cuts no other part, or that holds a door or a window.
    """
    cuts = {
        part.step_id: {opening: space_of(element.voids_of(opening)) for opening in part.openings}
        for part in (element.descendants if body.has_own_cuts else ())
    }
    held = volumes.joined(
        part.volume - volumes.joined(cuts.get(part.entity.id() if part.entity else 0, {}).values())
        for layer in body.layers
        for part in layer.parts
    )
    voids, dropped = space_of(element.voids), []
    for opening, cut in (pair for own in cuts.values() for pair in own.items()):
        is_harmless = not volumes.is_thicker((held ^ cut) - voids, element.survey.tolerance.length)
        if element.survey.filling.below(opening.entity) or (
            is_harmless and opening.is_a("IfcOpeningElement")
        ):
            body.adopted_openings.append(opening)
            voids += cut
            if not is_harmless:
                body.losses.append(f"{opening.label} voids only one part, and then cuts the others too.")
        else:
            dropped.append(name_of(opening.entity))
    if dropped:
        body.losses.append(f"Cuts in single parts cannot be kept: {some_of(dropped)}.")
    return held, voids
