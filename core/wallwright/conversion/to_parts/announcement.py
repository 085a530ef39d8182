"""What a conversion to parts is meant to change, which the proof holds it to."""

from wallwright.conversion.record import record_links
from wallwright.conversion.to_parts.parts import NewMaterial, NewPart, RecordedMaterial
from wallwright.conversion.to_parts.plan import PartsPlan
from wallwright.editing.states import Announced, Share
from wallwright.elements.voids import Void
from wallwright.ifc.entities import Unmeasurable, text

_DROPS = frozenset({"IfcRelAssociatesMaterial"})
_GAINS = frozenset({"IfcRelAggregates", "IfcRelDefinesByProperties"})


def announced_by(plan: PartsPlan, in_full: bool = False) -> Announced:
    """Return the announcement of a plan. Unless it is `in_full`, plain parts must hold what the Body did."""
    element, holds = plan.element, dict[str | None, list[Share]]()
    try:
        voids, is_measured = element.voids, True
    except Unmeasurable:
        voids, is_measured = (), False
    if in_full or plan.framed or plan.joined or not is_measured:
        reshaped = (x for n, x in enumerate(plan.layers) if n in plan.framed or x is not element.layers[n])
        holds = {layer.material_name: [] for layer in reshaped}
        for part in plan.parts:
            share = Share(part.solids, (*map(Void, part.holes), *voids))
            holds.setdefault(_material_name(part), []).append(share)
    typing = {"IfcRelDefinesByType"} if plan.needs_sibling_type else set()
    stale = {link.relationship.id() for link in record_links(element)}
    return Announced(holds, drops=_DROPS | typing | stale, gains=_GAINS | typing)


def _material_name(part: NewPart) -> str | None:
    material = part.material
    return (
        material.name
        if isinstance(material, NewMaterial | RecordedMaterial)
        else text(material, "Name") or None
    )
