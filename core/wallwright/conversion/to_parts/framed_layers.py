"""Which layers are frames and which are boards, going by the words that name them."""

import re
from collections.abc import Sequence
from itertools import takewhile

from wallwright.elements import words
from wallwright.elements.layers import THINNEST, Layer
from wallwright.errors import WallwrightError
from wallwright.framing.panels import Unframeable
from wallwright.ifc.entities import text

# A thicker layer is not hung as sheets, whatever it is called, and a thinner one is a facing.
_BOARDS = 0.004, 0.04


def checked_choice(choice: str | int) -> str | int:
    """Return a valid `frame_layer`, with digits read as a number. Raise WallwrightError for any other."""
    if isinstance(choice, str) and re.fullmatch(r"\s*[+-]?[0-9]{1,9}\s*", choice):
        choice = int(choice)
    if (isinstance(choice, str) and choice.strip()) or (type(choice) is int and choice > 0):
        return choice
    raise WallwrightError(
        f'The layer to frame must be "auto", "thickest", a name or a number from 1, not {choice!r}.'
    )


def layers_to_frame(layers: Sequence[Layer], present: list[int], choice: str | int) -> list[int]:
    """Return the places in `layers` of those to frame. Raise Unframeable where there is none.

    `present` holds the places of the layers in which some of the body lies.
    """
    present = [n for n in present if layers[n].thickness >= THINNEST]
    if not present:
        raise Unframeable("it has no layers")
    if choice == "thickest":
        return [max(present, key=lambda n: (not layers[n].is_gap, round(layers[n].thickness, 5)))]
    if isinstance(choice, int):
        found, lack = [n for n in present if n == choice - 1], f"its body has no layer {choice}"
    elif choice == "auto":
        found = [n for n in present if _says_studs(layers[n])]
        lack = "no layer's name, material or category says studs. `--frame-layer` chooses one"
    else:
        names = [[name.strip().casefold() for name in _names(layer)] for layer in layers]
        found, lack = (
            [n for n in present if choice.strip().casefold() in names[n]],
            f'it has no layer "{choice}"',
        )
    if not found:
        raise Unframeable(lack)
    return found


def is_board(layer: Layer) -> bool:
    said = " / ".join(_names(layer))
    is_sheet_thick = _BOARDS[0] <= layer.thickness <= _BOARDS[1] + THINNEST
    return (
        is_sheet_thick
        and not layer.is_gap
        and bool(words.BOARD.search(said))
        and not words.NOT_SHEETS.search(said)
    )


def linings_of(layers: Sequence[Layer], frame: int) -> list[int]:
    """Return the places of the boards that are fixed to a frame, right on it or over one another."""
    found: list[int] = []
    for side in range(frame - 1, -1, -1), range(frame + 1, len(layers)):
        found += takewhile(lambda n: is_board(layers[n]), (n for n in side if not layers[n].is_membrane))
    return [n for n in found if layers[n].parts]


def is_stud_material(layer: Layer) -> bool:
    """Tell whether studs can be made of the layer's own material. "Studs with batts" names two things."""
    name = layer.material_name or ""
    return any(
        pattern.search(name) for pattern in (words.STUDS, words.TIMBER, words.METAL)
    ) and not words.INSULATION.search(name)


def is_insulation(layer: Layer) -> bool:
    name = layer.material_name or ""
    return bool(words.INSULATION.search(name)) and not words.STUDS.search(name)


def is_metal(layer: Layer) -> bool:
    """Tell whether a layer is named as metal. In "Timber studs with steel straps" the first counts."""
    said = " / ".join(filter(None, (layer.material_name, *_names(layer))))
    metal, timber = words.METAL.search(said), words.TIMBER.search(said)
    return metal is not None and (timber is None or metal.start() < timber.start())


def _says_studs(layer: Layer) -> bool:
    # A lining may be named for the wall that it lines: "Stud wall plasterboard".
    return any(map(words.STUDS.search, _names(layer))) and not (is_board(layer) and layer.thickness < 0.03)


def _names(layer: Layer) -> list[str]:
    names = layer.name, layer.material_name, layer.category, text(layer.material, "Category")
    return [name for name in names if name]
