"""What a layered body is meant to hold, where that is not what the element holds now."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from wallwright.conversion.to_layers.body import LayeredBody
from wallwright.editing.states import Share, Shares, shares_of
from wallwright.elements.division import divided
from wallwright.elements.element import Element
from wallwright.elements.layering import Layering, Verdict
from wallwright.elements.layers import Layer
from wallwright.elements.stacking import Section
from wallwright.elements.voids import Void
from wallwright.ifc.entities import Unmeasurable


def planned_shares(element: Element, body: LayeredBody) -> Shares:
    """Return all that the body is to hold of each material that a frame or a named loss concerns."""
    try:
        names, voids, is_reshaped = set(shares_of(element)), element.voids, body.is_reshaped
    except Unmeasurable:
        names, voids, is_reshaped = set(), (), True
    if not (is_reshaped or body.reshaped):
        return {}
    for opening in body.adopted_openings:
        voids += element.voids_of(opening)
    voids += tuple(map(Void, chain(body.holes, *body.referenced_openings.values())))
    layers: Sequence[Layer] = body.layers
    if not body.keeps_items:
        fitting = Layering(Verdict.FITS, tuple(replace(layer, parts=()) for layer in layers))
        layers = divided(fitting, Section(body.stacking, body.solids), [body.solids], False).layers
    holds: dict[str | None, list[Share]] = {name: [] for name in names}
    for layer in layers:
        if not layer.is_gap:
            holds.setdefault(layer.material_name, []).append(Share(layer.solids, voids))
    return {name: each for name, each in holds.items() if is_reshaped or name in body.reshaped}
