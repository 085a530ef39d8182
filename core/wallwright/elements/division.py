"""A Body divided among its layers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from wallwright.elements.layering import Layering
from wallwright.elements.layers import Layer, Span, is_single, span_of
from wallwright.elements.parts import PROJECTION, Part
from wallwright.elements.stacking import Section
from wallwright.geometry import volumes
from wallwright.geometry.solids import Solid
from wallwright.ifc.entities import Unmeasurable


@dataclass(frozen=True)
class Division:
    """In a division, the layers, air too, and the `projection` outside them are together the whole Body."""

    layers: tuple[Layer, ...]
    projection: Part | None = None


def divided(
    layering: Layering, section: Section, items: Sequence[Sequence[Solid]], is_voided: bool
) -> Division:
    """Divide the solids of each item of a Body among its layers."""
    layers = layering.layers
    if layering.has_own_items or not layers:
        return Division(layers)
    span = span_of(layers)
    apart = [s for s in section.solids if layering.has_projections and _lies_outside(s, span, section)]
    held = _within(layers, section)
    boundaries = [layers[n].low for n in held[1:]]
    # What stands out from a single layer is still of its material, and needs no part of its own.
    is_trimmed = layering.has_projections and not is_single(layers)
    if is_trimmed:
        boundaries = [span[0], *boundaries, span[1]]
    parts: list[list[Part]] = [[] for _ in layers]
    outside: list[Solid] = []
    try:
        for item, solid in ((n, solid) for n, solids in enumerate(items) for solid in solids):
            if solid in apart:
                outside.append(_less(solid, [each for each in section.solids if each not in apart]))
                continue
            slices = section.stacking.slices(solid, boundaries, span, is_voided) if boundaries else [[solid]]
            if is_trimmed:
                outside += [piece for piece in slices.pop(0) + slices.pop() if _is_thick(piece, section)]
            for n, pieces in zip(held, slices, strict=True):
                if pieces:
                    parts[n].append(_share(layers[n], pieces, item))
    except volumes.NotClosed as error:
        raise Unmeasurable(str(error)) from None
    filled = tuple(replace(layer, parts=tuple(own)) for layer, own in zip(layers, parts, strict=True))
    materials = _share(layers[held[0]], [], 0).materials if is_single(layers) else ()
    return Division(
        filled, Part(PROJECTION, tuple(outside), materials, category=PROJECTION) if outside else None
    )


def _share(layer: Layer, solids: list[Solid], item: int) -> Part:
    return Part(layer.name, tuple(solids), (layer.material,) if layer.material else (), item=item)


def _lies_outside(solid: Solid, layers: Span, section: Section) -> bool:
    """Tell whether the solid is all projection, since one of its main faces is outside the layers."""
    own = Section(section.stacking, [solid])
    low, high = own.main_faces or own.span
    return max(layers[0] - low, high - layers[1]) > section.stacking.tolerance.length


def _less(solid: Solid, others: list[Solid]) -> Solid:
    """Return the solid without the space that the others fill."""
    volume = volumes.volume_of(solid)
    overlapping = tuple(each for each in others if volumes.has_substance(volume ^ volumes.volume_of(each)))
    return Solid(solid.base, solid.cuts + overlapping) if overlapping else solid


def _is_thick(solid: Solid, section: Section) -> bool:
    low, high = section.stacking.span([solid], cut=True)
    return high - low > section.stacking.tolerance.length


def _within(layers: Sequence[Layer], section: Section) -> list[int]:
    """Return the places of the layers that the Body reaches into, from the lowest distance up."""
    margin, sides = section.stacking.tolerance.length, section.sides
    thick = sorted((n for n, each in enumerate(layers) if not each.is_membrane), key=lambda n: layers[n].low)
    if not thick:
        raise Unmeasurable("its body has no thickness")
    low, high = span_of(layers)
    if max(sides.low - low, high - sides.high) <= margin:
        return thick
    inside = [n for n in thick if layers[n].high > sides.low + margin and layers[n].low < sides.high - margin]
    return inside or thick
