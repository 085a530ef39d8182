"""Where products stand, and relative to what."""

from collections.abc import Iterator

from wallwright.elements.element import Element, element_of
from wallwright.elements.survey import Survey
from wallwright.elements.wholes import (
    is_in_cycle,
    is_in_wall,
)
from wallwright.fixes.placements import place_relative
from wallwright.ifc.entities import (
    Entity,
    Unmeasurable,
    is_a,
    label,
    ref,
    referrers,
    value,
)
from wallwright.ifc.placements import UnsupportedPlacement
from wallwright.rules import subjects
from wallwright.rules.rule import (
    DECOMPOSITION,
    ELEMENTED_CASE,
    SCHEMA,
    Fault,
    rule,
)


@rule("part-not-placed-relative", "error", ELEMENTED_CASE, DECOMPOSITION, "OJP001", of=subjects.parts)
def part_not_placed_relative(part: Element) -> Iterator[Fault]:
    """A part's placement is not relative to its whole's.

    The part stays behind when someone moves the whole. It is an error in a wall, and a warning in any other
    whole. A part with an IfcLinearPlacement is exempt. This comes from the exporter, and seldom from the
    model, so try a newer version of it.

    Fix (safe): hang the placement from the whole's. The part stays where it is in the world.
    """
    placement, wholes = ref(part.entity, "ObjectPlacement"), part.wholes
    if not part.is_a("IfcElement") or is_a(placement, "IfcLinearPlacement"):
        return
    parent = ref(placement, "PlacementRelTo") if is_a(placement, "IfcLocalPlacement") else None
    if parent and any(parent == ref(whole.entity, "ObjectPlacement") for whole in wholes):
        return
    if _flaw_of(part) or _flaw_of(wholes[0]) or not (placement or part.survey.strict):
        return
    unplaced = "" if ref(wholes[0].entity, "ObjectPlacement") else ", which has no placement"
    how = _how_placed(part.survey, placement, parent)
    yield Fault(
        part,
        f"{how}, and not relative to its whole, {wholes[0].label}{unplaced}.",
        "error" if is_in_wall(part) else "warning",
        wholes,
        place_relative(part, wholes[0]) if len(wholes) == 1 else None,
    )


@rule("broken-placement", "error", SCHEMA, of=subjects.products, also=subjects.slabs)
def broken_placement(product: Element) -> Iterator[Fault]:
    """A chain of placements loops or is malformed, or a product has a shape and no placement.

    Nobody can tell where the product stands. Viewers leave it out or put it at the origin, and a loop crashes
    some. Export the model again; a point with too many coordinates comes from a number format with commas.
    A part or opening that only shares the fault of its whole or host is not reported again.
    """
    if flaw := _flaw_of(product):
        hosts = product.held_by("aggregation") + product.held_by("voiding")
        host = next((element_of(product.survey, each) for each in hosts if is_a(each, "IfcElement")), None)
        is_inherited = host and ref(product.entity, "ObjectPlacement") and _flaw_of(host) == flaw
        if not is_inherited or is_in_cycle(product):
            yield Fault(product, f"Its position is unknown: {flaw}.")


def _flaw_of(product: Element) -> str | None:
    try:
        _ = product.placement
    except UnsupportedPlacement:
        return None
    except Unmeasurable as error:
        if value(product.entity, "ObjectPlacement") is not None:
            return str(error)
        # A structural member's topology needs no placement.
        has_shape = any(each.entity.is_a("IfcShapeRepresentation") for each in product.representations.all)
        return "it has a shape, but no placement" if has_shape else None
    return None


def _how_placed(survey: Survey, placement: Entity | None, parent: Entity | None) -> str:
    if placement is None:
        return "It is placed nowhere"
    if not placement.is_a("IfcLocalPlacement"):
        return f"It is placed by an {placement.is_a()}"
    if parent is None:
        return "It is placed in world coordinates"
    owners = survey.remembered(("placed", parent.id()), lambda: referrers(survey.ifc, parent, "IfcProduct"))
    return f"It is placed relative to {label(owners[0] if owners else parent)}"
