"""Refusing an element whose own data disagrees with itself, citing only findings that a check gives."""

from contextlib import suppress

from wallwright.conversion.results import Refusal
from wallwright.elements.element import Element
from wallwright.elements.layering import Verdict
from wallwright.ifc.entities import Unmeasurable
from wallwright.ifc.placements import UnsupportedPlacement
from wallwright.wording import sentence

_REMEDIES = {
    Verdict.ORDER_UNKNOWN: "`--allow-guess` converts it with a guessed order.",
    Verdict.BESIDE_BODY: "`wallwright fix --unsafe` moves them into the body.",
    Verdict.WRONG_THICKNESS: "Make them agree in the authoring program.",
    Verdict.TAPERED: "Layers cannot fill it. Make its sides parallel in the authoring program.",
    Verdict.OFF_AXIS: "Its layers do not lie in it. Draw it again in the authoring program.",
    Verdict.WRONG_DIRECTION: "Run `wallwright fix`, or set the direction in the authoring program.",
    Verdict.NOT_FLAT: "Export each of its planes as a solid or an element of its own.",
    Verdict.UNUSABLE_AXIS: "Export the wall again.",
    Verdict.UNPLACED: "Its layers cannot be placed. Export it with a valid layer set usage.",
    Verdict.MIXED: (
        "Export it with a layer set, or with a solid for each material. To elemented, `--allow-guess` makes "
        "one part of them all."
    ),
    Verdict.NO_MATERIAL: "Give it one in the authoring program.",
}


def refusal_for(element: Element) -> Refusal:
    """Return the refusal of an element whose layers cannot be used, with the verdict's own words."""
    layering = element.layering
    remedy = _REMEDIES[layering.verdict]
    # A slab with the direction of a wall has its offset too, and mending that is a guess.
    if layering.verdict is Verdict.WRONG_DIRECTION and element.kind != "walls":
        remedy = remedy.replace("wallwright fix", "wallwright fix --unsafe")
    return Refusal(layering.verdict.value, f"{sentence(layering.cited)} {remedy}")


def require_body(element: Element) -> None:
    if not element.has_body:
        # Any other element that has no Body gets another finding, or none.
        is_found = element.needs_body and not (element.parts or element.representations.unlabelled_items)
        problem = "Neither it nor a part has a Body" if element.parts else "It has no Body"
        raise Refusal(
            "No body", f"{problem}{' (missing-body)' if is_found else ''}. Export it with its geometry."
        )


def require_placement(element: Element) -> None:
    try:
        element.survey.placements.world(element.entity)
    except UnsupportedPlacement:
        pass
    except Unmeasurable as error:
        rule = " (broken-placement)" if element.representations.all and not element.wholes else ""
        raise Refusal(
            "Broken placement", f"Its placement is broken{rule}: {error}. Export the {element.noun} again."
        ) from None


def require_standing(element: Element) -> None:
    with suppress(UnsupportedPlacement):
        if not element.stacking.suits(element.placement):
            raise Refusal(
                "Placement lies on its side",
                "Its placement lies on its side, so no layer set usage can describe it. Export it with its z "
                "axis up.",
            )


def require_one_material(element: Element) -> None:
    if len({link.other.id() for link in element.materials.associations}) > 1:
        raise Refusal(
            "Several material associations",
            "It has several material associations (multiple-materials). Remove all but one, or if they are "
            "equal run `wallwright fix`.",
        )
