"""The layer that another program's frame becomes."""

from collections import Counter

from wallwright.conversion.to_layers.body import LayeredBody
from wallwright.conversion.to_layers.recorded import RestoredLayer
from wallwright.editing.editor import as_label
from wallwright.editing.materials import describe_layer
from wallwright.elements.layers import Layer
from wallwright.ifc.entities import is_a
from wallwright.wording import listed

_MEMBERS = "IfcMember", "IfcBeam", "IfcColumn"


def name_frames(body: LayeredBody) -> None:
    """Name each layer that has members and a filling for both of them, and note their shares."""
    for number, layer in enumerate(body.layers):
        shares = _shares(layer) if layer.is_mixed else Counter()
        members = {part.material_name for part in layer.parts if is_a(part.entity, *_MEMBERS)}
        timbers = [name for name, _ in shares.most_common() if name in members]
        if not timbers:
            continue
        total = sum(shares.values())
        told = listed(f'{100 * size / total:.3g}% "{name}"' for name, size in shares.most_common())
        body.notes.append(f"Layer {number + 1} was a frame, whose parts held by volume {told}.")
        if fillings := [name for name, _ in shares.most_common() if name not in members]:
            name = as_label(f"{timbers[0]} frame with {listed(fillings)}")
            named = Layer(None, layer.low, layer.high, name, layer.category, layer.parts)
            attributes = describe_layer(named, 0.0) | {
                "Material": {"class": "IfcMaterial", "Name": name},
                "IsVentilated": None,
            }
            body.layers[number] = RestoredLayer(**vars(named), attributes=attributes)


def _shares(layer: Layer) -> Counter[str]:
    shares: Counter[str] = Counter()
    for part in layer.parts:
        if part.material_name:
            shares[part.material_name] += part.volume.volume()
    return +shares
