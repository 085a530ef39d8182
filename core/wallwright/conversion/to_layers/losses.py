"""What one body with layers cannot keep of the shapes of an element's parts."""

from collections.abc import Iterator, Sequence

from wallwright.conversion.notes import some_of
from wallwright.elements.element import Element
from wallwright.elements.layers import Layer
from wallwright.elements.stacking import Stacking
from wallwright.geometry import volumes
from wallwright.geometry.solids import Solid
from wallwright.geometry.volumes import Volume
from wallwright.ifc.units import Units


def layer_losses(units: Units, layers: Sequence[Layer], stacking: Stacking) -> Iterator[str]:
    """Yield a sentence for each layer that is a frame, and for each whose parts reach into another."""
    for number, layer in enumerate(layers, start=1):
        if layer.is_mixed:
            names = some_of(part.name or "unnamed" for part in layer.parts)
            yield f"Layer {number} is made of {len(layer.parts)} parts ({names}), and becomes one."
        spans = [stacking.span(part.solids, cut=True) for part in layer.parts]
        reach = max((max(layer.low - low, high - layer.high) for low, high in spans), default=0.0)
        if reach > stacking.tolerance.length:
            yield f"The parts of layer {number} reach {units.show(reach)} into another layer."


def growth(
    element: Element, layers: Sequence[Layer], stacking: Stacking, body: Solid, excess: Volume
) -> tuple[list[str], list[str]]:
    """Return losses and notes for the layers that the body adds to. `excess` is what no part held of it."""
    losses, notes, margin = [], [], stacking.tolerance.length
    units, less = element.survey.units, "lower or shorter" if element.kind == "walls" else "smaller"
    for number, layer in enumerate(() if excess.is_empty() else layers, start=1):
        if not layer.parts or (layer.material and layer.is_gap):
            continue
        added = excess ^ stacking.band((layer.low, layer.high), around=[body])
        if volumes.is_thicker(added, margin):
            losses.append(
                f"Layer {number} ({layer.parts[0].name or layer.title}) grows by {added.volume():.3g} m³: "
                f"its parts are {less} than the {element.noun}, or have cuts or bays of their own."
            )
        elif volumes.has_substance(added):
            notes.append(f"Layer {number} differs from its parts by less than {units.show(margin)}.")
    return losses, notes
