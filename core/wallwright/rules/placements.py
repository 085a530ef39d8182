"""Where products stand, and relative to what."""

from collections.abc import Iterator

from wallwright.fixes.placements import place_relative
from wallwright.ifc.entities import Entity, Unmeasurable, is_a, label, ref, referrers, value
from wallwright.ifc.placements import UnsupportedPlacement
from wallwright.rules.rule import DECOMPOSITION, ELEMENTED_CASE, SCHEMA, Fault, rule
from wallwright.rules.survey import Survey


@rule("part-not-placed-relative", "error", ELEMENTED_CASE, DECOMPOSITION, "OJP001", of=Survey.parts)
def part_not_placed_relative(model: Survey, part: Entity) -> Iterator[Fault]:
    """A part's placement is not relative to its whole's.

    The part stays behind when someone moves the whole. It is an error in a wall, and a warning in any other
    whole. A part with an IfcLinearPlacement is exempt. This comes from the exporter, and seldom from the
    model, so try a newer version of it.

    Fix (safe): hang the placement from the whole's. The part stays where it is in the world.
    """
    placement, wholes = ref(part, "ObjectPlacement"), model.hierarchy.wholes_of(part)
    if not part.is_a("IfcElement") or is_a(placement, "IfcLinearPlacement"):
        return
    parent = ref(placement, "PlacementRelTo") if is_a(placement, "IfcLocalPlacement") else None
    if parent and any(parent == ref(whole, "ObjectPlacement") for whole in wholes):
        return
    if _flaw_of(model, part) or _flaw_of(model, wholes[0]) or not (placement or model.strict):
        return
    unplaced = "" if ref(wholes[0], "ObjectPlacement") else ", which has no placement"
    how = _how_placed(model, placement, parent)
    yield Fault(
        part,
        f"{how}, and not relative to its whole, {label(wholes[0])}{unplaced}.",
        "error" if part.id() in model.in_wall else "warning",
        wholes,
        place_relative(model, part, wholes[0]) if len(wholes) == 1 else None,
    )


@rule("broken-placement", "error", SCHEMA, of=Survey.products)
def broken_placement(model: Survey, product: Entity) -> Iterator[Fault]:
    """A chain of placements loops or is malformed, or a product has a shape and no placement.

    Nobody can tell where the product stands. Viewers leave it out or put it at the origin, and a loop crashes
    some. Export the model again; a point with too many coordinates comes from a number format with commas.
    A part or opening that only shares the fault of its whole or host is not reported again.
    """
    if flaw := _flaw_of(model, product):
        host = model.whole_of(product) or model.voiding.first_above(product)
        is_inherited = host and ref(product, "ObjectPlacement") and _flaw_of(model, host) == flaw
        if not is_inherited or product.id() in model.hierarchy.looped:
            yield Fault(product, f"Its position is unknown: {flaw}.")


def _flaw_of(model: Survey, product: Entity) -> str | None:
    if value(product, "ObjectPlacement") is None:
        has_shape = any(map(_is_shape, model.representations(product).values()))
        return "it has a shape, but no placement" if has_shape else None
    try:
        model.placements.world(product)
    except UnsupportedPlacement:
        return None
    except Unmeasurable as error:
        return str(error)
    return None


def _is_shape(representations: list[Entity]) -> bool:
    """A structural member's topology needs no placement."""
    return any(each.is_a("IfcShapeRepresentation") for each in representations)


def _how_placed(model: Survey, placement: Entity | None, parent: Entity | None) -> str:
    if placement is None:
        return "It is placed nowhere"
    if not placement.is_a("IfcLocalPlacement"):
        return f"It is placed by an {placement.is_a()}"
    if parent is None:
        return "It is placed in world coordinates"
    owners = model.remembered(("placed", parent.id()), lambda: referrers(model.ifc, parent, "IfcProduct"))
    return f"It is placed relative to {label(owners[0] if owners else parent)}"
