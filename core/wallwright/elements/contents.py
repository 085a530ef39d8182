"""What an element holds of each material, whether its Body, its parts or both tell it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from wallwright.elements.air import Signs, assumption_on, weigh
from wallwright.elements.element import Element, element_of
from wallwright.elements.layers import Layer, Membrane, Span, is_single, membranes_in, span_of
from wallwright.elements.offsets import contradicted_offsets
from wallwright.elements.parts import Part
from wallwright.elements.stacking import Section
from wallwright.elements.voids import Void, space_of
from wallwright.geometry import volumes
from wallwright.geometry.solids import Solid
from wallwright.ifc.entities import Unmeasurable, is_a

# Parts that reach round this much of their whole's Body are what that Body stands for.
_MOST = 0.9
_OVERLAP = "Some of its parts overlap, and the space that they share is counted with each of them."
# Parts share less than this of their volume by rounding alone.
_NOTABLE = 0.005


@dataclass(frozen=True)
class Contents:
    """The contents are an element's parts and layers without its air, each with the voids that cut it.

    Each space counts once: a Body beside parts gives only what they leave of it.
    `assumptions` says in whole sentences what was assumed or left out.
    """

    parts: dict[Part, tuple[Void, ...]]
    assumptions: tuple[str, ...] = ()
    membranes: tuple[Membrane, ...] = ()
    shared: float = 0.0  # the volume that its parts count more than once


def contents_of(element: Element, layers: Sequence[Layer] = ()) -> Contents:
    """Return the element's contents. Those of the `inner` elements that it groups are not among them.

    `layers` stand in for those of its Body or its parts, as where it is joined.
    """
    if layers and element.parts:
        others = (part for part in element.solid_parts if not part.is_layer)
        found = _of_parts(element, [*(part for layer in layers for part in layer.parts), *others])
    else:
        found = _of_body(element, layers) if layers else solid_contents_of(element)
    parts = {part: voids for part, voids in found.parts.items() if part.entity}
    if shared := _overlap(parts, element.survey.tolerance.length):
        found = replace(found, assumptions=(*found.assumptions, _OVERLAP), shared=shared)
    return replace(found, membranes=found.membranes or element.before_parts.membranes)


def solid_contents_of(element: Element) -> Contents:
    """Return the contents without a look at the record or for overlaps, which is quicker."""
    inner = [part for each in element.inner for part in (each, *each.substance) if part.has_body]
    if not (element.solid_parts or inner):
        return _of_body(element)
    found = _of_parts(element, element.solid_parts)
    if not element.has_body:
        bodiless = [part for part in element.substance if not part.has_body]
        said = (f"Its part {part.label} has no Body, and is not counted." for part in bodiless)
        return replace(found, assumptions=(*found.assumptions, *said))
    rest = _of_rest(element, [*element.solid_parts, *(Part(None, each.body_in(element)) for each in inner)])
    return Contents(
        rest.parts | found.parts, rest.assumptions + found.assumptions, rest.membranes or found.membranes
    )


def assumptions_on_body(element: Element) -> tuple[str, ...]:
    """Return in whole sentences what is assumed in dividing the element's Body among its layers."""
    said = [*element.layering.assumptions, *contradicted_offsets(element)]
    if element.division.projection:
        said.append("Its body stands out from its layers, and what lies outside them is a part of its own.")
    elif element.layers and not (is_single(element.layers) or element.layering.has_own_items):
        said += _misfits(element.section, span_of(element.layers))
    return tuple(said)


def _misfits(section: Section, layers: Span) -> Iterator[str]:
    """Yield a sentence for each way in which a body departs from layers that were judged to fit it."""
    low, high = layers
    # What stands out at a join is less than the next wall's thickness.
    if max(low - section.sides.low, section.sides.high - high) > 0.99 * (high - low):
        yield "It turns a corner that its layers do not follow, and that leg is counted with an outer layer."
    elif section.is_wedge:
        yield "Its faces are not parallel, and its layers are taken to end where they meet a face."


def _of_body(element: Element, layers: Sequence[Layer] = ()) -> Contents:
    if not element.layers:
        shares = [Part(None, element.body, tuple(element.materials.distinct))]
    else:
        shares = [
            replace(layer.parts[0], name=layer.title, solids=tuple(layer.solids), category=layer.category)
            for layer in layers or element.layers
            if layer.parts and not layer.is_gap
        ]
    if not shares:
        raise Unmeasurable("all of its layers are air or membranes")
    if element.division.projection:
        shares.append(element.division.projection)
    return Contents(
        dict.fromkeys(shares, element.voids), assumptions_on_body(element), membranes_in(element.layers)
    )


def _of_parts(whole: Element, parts: Sequence[Part]) -> Contents:
    solid, said = [], []
    for part in parts:
        material = (part.material_name or "") if part.materials else None
        is_air, is_assumed = weigh(Signs(material, part.name, part.category), whole.survey.settings)
        if not is_air:
            solid.append(part)
        if is_assumed and (is_air or material):
            said.append(assumption_on(material, part.name, is_air))
    if not solid:  # a wall of nothing but air is more likely misnamed
        solid, said = list(parts), []
    voids = {part: whole.voids_in(element_of(whole.survey, part.entity or whole.entity)) for part in solid}
    return Contents(voids, tuple(dict.fromkeys(said)))


def _overlap(parts: dict[Part, tuple[Void, ...]], margin: float) -> float:
    """Return the volume that the parts share, if it is notable. Fittings are meant to lie within others."""
    solid = [part for part in parts if part.solids and not part.is_fitting]
    if len(solid) < 2:
        return 0.0
    corners = [np.concatenate([each.bounds for each in part.solids]) for part in solid]
    low, high = np.array([c.min(axis=0) for c in corners]), np.array([c.max(axis=0) for c in corners])
    near = []
    for n, part in enumerate(solid):
        meets = (np.minimum(high[n], high) - np.maximum(low[n], low) > margin).all(axis=1)
        if meets.sum() > meets[n]:
            near.append(part)
    if not near:
        return 0.0
    try:
        spaces = [part.volume - space_of(parts[part]) for part in near]
    except volumes.NotClosed:
        return 0.0  # measuring that part will say so
    counted = sum(each.volume() for each in spaces)
    shared = float(counted - volumes.joined(spaces).volume())
    return shared if shared > _NOTABLE * counted else 0.0


def _of_rest(whole: Element, parts: Sequence[Part]) -> Contents:
    """Return what the parts leave of the whole's own Body, unless that Body only stands for them."""
    try:
        body = _of_body(whole)
        rest = dict(_less(body.parts, [solid for part in parts for solid in part.solids], whole))
    except (Unmeasurable, volumes.NotClosed) as error:
        return Contents({}, (f"Its own Body is not counted, only its parts: {error}.",))
    if not rest:
        return Contents({}, membranes=body.membranes)
    if _stands_for(whole, parts):
        return Contents(
            {}, ("Its own Body is taken for the outline of its parts, and only they are counted.",)
        )
    said = "It has both a Body and parts, and the space that they share is counted once, with the parts."
    return Contents(rest, (*body.assumptions, said), body.membranes)


def _less(
    shares: dict[Part, tuple[Void, ...]], solids: list[Solid], whole: Element
) -> Iterator[tuple[Part, tuple[Void, ...]]]:
    """Yield each share without the space of the solids, unless only films or its openings are left of it."""
    taken = volumes.union_of(solids)
    for share, voids in shares.items():
        if not volumes.has_substance(share.volume ^ taken):
            yield share, voids
            continue
        rest = share.volume - taken
        if volumes.is_thicker(
            rest - volumes.joined(void.volume for void in voids), whole.survey.tolerance.length
        ):
            yield replace(share, solids=(Solid(volumes.mesh_of(rest)),), is_rest=True), voids


def _stands_for(whole: Element, parts: Sequence[Part]) -> bool:
    """Tell whether the Body is a mere outline of its parts, so that the space between them is empty."""
    import manifold3d

    if any(not part.has_body for part in whole.substance):
        return False
    is_frame = any(is_a(part.entity, "IfcMember") for part in parts)
    if not is_frame and sum(bool(layer.parts) for layer in whole.layers) > 1:
        return False  # each layer that has no part is still known
    points = [solid.base.points for part in parts if not part.is_fitting for solid in part.solids]
    body = volumes.union_of(whole.body)
    hull = manifold3d.Manifold.hull_points(np.concatenate([np.empty((0, 3)), *points]))
    return bool((hull ^ body).volume() >= _MOST * body.volume())
