"""The one body with layers that an element is to get, and all in which it differs from what it had."""

from collections.abc import Sequence, Set
from contextlib import suppress
from dataclasses import dataclass, field

from wallwright.conversion.notes import some_of
from wallwright.conversion.results import Refusal
from wallwright.conversion.to_layers.losses import growth, layer_losses
from wallwright.elements.element import Element, element_of
from wallwright.elements.layers import Layer, span_of
from wallwright.elements.representations import Representation
from wallwright.elements.stacking import Stacking
from wallwright.elements.voids import space_of
from wallwright.geometry import volumes
from wallwright.geometry.holes import recess, through_holes
from wallwright.geometry.solids import Solid
from wallwright.geometry.volumes import NotClosed, Volume
from wallwright.ifc.entities import Entity, Unmeasurable, name_of
from wallwright.wording import counted


@dataclass
class LayeredBody:
    """A layered body is what is planned for a standard case: solids, and layers in the order of their set.

    `layer_set` is a set of the model's that says just what `layers` do, where there is one. A body that is
    no standard case may lack a usage, and may keep an item for each solid of its layers' parts.
    """

    stacking: Stacking
    layers: list[Layer]
    sense: int
    solids: Sequence[Solid] = ()
    keeps_body: bool = False
    keeps_items: bool = False
    has_usage: bool = True
    is_standard: bool = True
    styles: Sequence[Entity] = ()  # those of the parts that the Body takes over
    framing: Set[int] = (
        frozenset()
    )  # the step ids of our own unedited pieces, whose service holes are no loss
    layer_set: Entity | None = None
    adopted_openings: list[Element] = field(default_factory=list)
    referenced_openings: dict[Element, list[Solid]] = field(default_factory=dict)  # these get a Body
    holes: list[Solid] = field(default_factory=list)  # these become openings
    is_reshaped: bool = False  # true where it holds more or less of any material, as its losses say
    reshaped: set[str | None] = field(default_factory=set)  # the materials of which it holds more or less
    losses: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    follows_edits: bool = False  # true where our own parts have been moved or reshaped

    def like(self, element: Element) -> Representation:
        """Return the Body of the first part, or else its own. The new one takes its context and CAD layer."""
        parts = (part.entity for layer in self.layers for part in layer.parts if part.entity)
        body = element_of(element.survey, next(parts, element.entity)).representations.body
        assert body, "a layered body is made from parts or from a Body"
        return body

    def is_even(self, solids: Sequence[Solid]) -> bool:
        """Tell whether the solids have one thickness throughout, and the layers just fill them."""
        (low, high), (first, last) = span_of(self.layers), self.stacking.span(solids, cut=True)
        misses = low - first, high - last, sum(layer.thickness for layer in self.layers) - (high - low)
        return self.stacking.is_even(solids) and not any(map(self.stacking.tolerance.exceeded_by, misses))

    def require_even(self, element: Element, solids: Sequence[Solid]) -> None:
        if not self.is_even(solids):
            along, shape = (
                (" along one axis", "straight or circular") if element.kind == "walls" else ("", "flat")
            )
            raise Refusal(
                "Thickness not constant",
                f"It has no constant thickness{along}, as layers need. Split it into {shape} {element.noun}s "
                "in the authoring program.",
            )


def enveloped(element: Element, body: LayeredBody, cuts_recesses: bool = False) -> LayeredBody:
    """Give the body the one extrusion that holds its layers' parts, and note all in which the two differ.

    Holes right through become openings, and with `cuts_recesses` so does whatever else the parts lack.
    """
    held, voids = _held_and_voided(element, body)
    voids += _referenced(element, body, held - voids)
    envelope = body.stacking.envelope(body.layers, voids)
    if envelope is None:
        is_wall = element.kind == "walls"
        problem = "Its parts do not touch one another as layers do" if is_wall else "It is not one flat piece"
        raise Refusal("Not layers", f"{problem}. Split it into separate {element.noun}s.")
    body.require_even(element, [envelope])
    if cuts_recesses or not any(layer.is_mixed or len(layer.parts) > 1 for layer in body.layers):
        body.holes = _holes(body, envelope, held, voids, cuts_recesses)
        voids += volumes.union_of(body.holes)
    if body.holes:
        body.notes.append(f"Its holes and notches have become {counted(len(body.holes), 'opening')}.")
    units, excess = element.survey.units, volumes.volume_of(envelope) - voids - held
    losses, notes = growth(element, body.layers, body.stacking, envelope, excess)
    body.solids = [envelope]
    body.losses += [*layer_losses(units, body.layers, body.stacking), *losses]
    body.notes += notes
    return body


def _referenced(element: Element, body: LayeredBody, kept: Volume) -> Volume:
    """Return the space of the openings whose holes are already cut, and which must now cut them again.

    Such an opening has only a Reference shape, which a viewer that follows the standard never subtracts.
    """
    found = []
    for opening in (each for each in element.openings if not each.has_body):
        if reference := opening.representations.main("Reference"):
            with suppress(Unmeasurable, NotClosed):
                transform = element.survey.placements.relative(opening.entity, element.entity)
                solids = [solid.moved(transform) for solid in reference.solids]
                space = volumes.union_of(solids)
                if not volumes.is_thicker(space ^ kept, element.survey.tolerance.length):
                    body.referenced_openings[opening] = solids
                    found.append(space)
    if found:
        body.notes.append(
            f"The Reference shape of {counted(len(found), 'opening')} is now a Body, which cuts it."
        )
    return volumes.joined(found)


def _holes(
    body: LayeredBody, envelope: Solid, held: Volume, voids: Volume, cuts_recesses: bool
) -> list[Solid]:
    """Return the solids that cut from the envelope what its layers' parts do not hold."""
    stacking, margin, kept = body.stacking, body.stacking.tolerance.length, held - voids
    outer = volumes.volume_of(envelope) - voids
    gaps = (stacking.band((each.low, each.high), [envelope]) for each in body.layers if _is_empty(each))
    excess = outer - kept - volumes.joined(gaps)
    if not volumes.is_thicker(excess, margin):
        return []
    found = []
    for hole in through_holes(outer, kept, stacking.normal):
        space = volumes.volume_of(hole)
        # Where another program's opening is too shallow for its hole, it is the user who must decide.
        is_disputed = not cuts_recesses and volumes.is_thicker(space ^ voids, margin)
        if volumes.is_thicker(space ^ excess, margin) and not is_disputed:
            found.append(hole)
            excess -= space
    hollows = volumes.pieces_of(excess) if cuts_recesses else []
    cutters = (
        recess(each, kept, stacking.normal, margin) for each in hollows if volumes.is_thicker(each, margin)
    )
    return [*found, *filter(None, cutters)]


def _is_empty(layer: Layer) -> bool:
    return not layer.parts and not layer.is_membrane


def _held_and_voided(element: Element, body: LayeredBody) -> tuple[Volume, Volume]:
    """Return the space that the parts hold, and the space that the element's openings will take.

    The element adopts a part's opening that cuts no other part, or that holds a door or a window.
    """
    cuts = {
        part.step_id: {opening: space_of(element.voids_of(opening)) for opening in part.openings}
        for part in element.descendants
        if part.step_id not in body.framing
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
