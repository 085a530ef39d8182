"""The fix of a frame that its openings have left behind."""

from wallwright.elements.element import Wall
from wallwright.elements.stored import links_to_record
from wallwright.fixes.fix import Fix


def frame_again(wall: Wall) -> Fix | None:
    """Return the fix that lays out a frame of ours anew. Its title tells what is guessed or lost."""
    if not links_to_record(wall.survey, wall.entity):
        return None
    # Few checks get this far, and the others are spared the time that the converter takes to import.
    from wallwright.conversion.again import plan_same_framing

    planned = plan_same_framing(wall)
    if planned is None:
        return None
    renewal, guess = planned
    title = f"Frame it again, with {guess}" if guess else "Frame it again"
    return Fix(
        ". ".join([title, *(loss.removesuffix(".") for loss in renewal.losses)]),
        renewal.apply,
        safe=False,
        announces=renewal.announced,
        concerns=[wall],
    )
