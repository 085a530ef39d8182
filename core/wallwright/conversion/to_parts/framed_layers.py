"""Which layers are frames and which are boards, going by the words that name them."""

import re

from wallwright.elements.layers import THINNEST, Layer
from wallwright.errors import WallwrightError
from wallwright.framing.panels import Unframeable
from wallwright.ifc.entities import text


def _words(pattern: str) -> re.Pattern[str]:
    r"""In the pattern, \< and \> are the ends of a word, which a digit or an underscore may adjoin."""
    return re.compile(pattern.replace(r"\<", r"(?<![^\W\d_])").replace(r"\>", r"(?![^\W\d_])"), re.I | re.X)


_STUDS = _words(r"""
    \<(?:metal|steel|timber|wood)?(?:stud(?:s|work|wall|ding)? | fram(?:e|es|ed|ing|ework))\>
    | \b2\s?[x×]\s?[468]\b
    | st(?:ä|ae)nder | holzrahmen | rahmenbau | holztafel | holzriegel | riegel(?:werk|wand|bau) | fachwerk
    | ossature | \<montants?\> | colombage
    | \<stijl(?:en)?\> | regelwerk | houtskelet | \<hsb\>
    | entramado | \<montant(?:es?|i)\> | perfiler[ií]a | \<telaio | orditura
    | \<reg(?:el|lar)\> | regel(?:stomme|verk|vägg) | (?:trä|stål)reg(?:el|lar) | stender | bindingsv[eæ]rk
    | (?:træ|stål)skelet | (?:puu|teräs|metalli)(?:runko|ranka) | \<ranka\> | runkotolp
    | szkielet | stelaż | \<słupk | \<sloupk | каркас | \<стойк
""")
_BOARD = _words(r"""
    board(?!ing) | \<bd\> | \<gwb\> | drywall | sheath?ing | \<sheets?\> | \<osb | plywood | \<ply\> | \<mdf\>
    | \<gyp(?:sum|roc)?\> | fermacell | rigips | \<gk[bf]?i?\> | \<gips\> | gips(?:karton|faser)
    | (?:bau|span|faser|gips)platte | beplankung | sperrholz
    | plaques?\W+de\W+pl[aâ]tre | \<placo | \<ba\s?1[358] | contreplaqu | plaat\> | multiplex
    | cartongesso | compensato | pladur | placas?\W+de\W+yeso | yeso\W+laminado | cart[oó]n.yeso | tablero
    | contrachapado | gesso\W+a?cartonado | skiva | gips(?:plate|plade) | kry[sd]sfin | levy\> | vaneri
    | p[łl]yta | s[áa]drokarton | гипсокартон | \<гкл\> | фанер
""")
_NOT_SHEETS = _words(r"""
    weather\W?board | clap\W?board | siding | \<plaster\>(?!\W?board) | putz | render | skim
""")
_TIMBER = _words(r"""
    timber | wood(?!\W?(?:fib|wool)) | lumber | spruce | \<pine\> | \<fir\> | \<c(?:16|24)\> | \<spf\>
    | \<kvh\> | holz(?!faser|wolle) | fichte | \<bois\> | \<hout | madera | madeira | legno | \<tr[äæ]
    | \<puu | drewn | древес
""")
_METAL = _words(r"""
    m[eé]ta+l | steel | stahl | acier | staal | acero | acciaio | stål | teräs | металл | сталь
""")
_INSULATION = _words(r"""
    insul | isol | aisla | d(?:ä|ae)mm | wool | wolle | \<wol\> | laine | \<lana | \<batts?\> | foam
    | cellulose | mineralul | villa\> | eriste | wełna | утепл | \<вата\>
""")

# A thicker layer is not hung as sheets, whatever it is called, and a thinner one is a facing.
_BOARDS = 0.004, 0.04


def checked_choice(choice: str | int) -> str | int:
    """What `frame_layer` says, with digits read as a number."""
    if isinstance(choice, str) and re.fullmatch(r"\s*[+-]?[0-9]{1,9}\s*", choice):
        choice = int(choice)
    if (isinstance(choice, str) and choice.strip()) or (type(choice) is int and choice > 0):
        return choice
    raise WallwrightError(
        f'The layer to frame must be "auto", "thickest", a name or a number from 1, not {choice!r}.'
    )


def layers_to_frame(layers: list[Layer], present: list[int], choice: str | int) -> list[int]:
    """Their places in the list. `present` are those in which some of the body lies. Raises Unframeable."""
    present = [n for n in present if layers[n].thickness >= THINNEST]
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
    return is_sheet_thick and not layer.is_gap and bool(_BOARD.search(said)) and not _NOT_SHEETS.search(said)


def is_stud_material(layer: Layer) -> bool:
    """Whether members can be made of the layer's own material. "Studs with batts" is two things."""
    name = layer.material_name or ""
    return any(words.search(name) for words in (_STUDS, _TIMBER, _METAL)) and not _INSULATION.search(name)


def is_insulation(layer: Layer) -> bool:
    name = layer.material_name or ""
    return bool(_INSULATION.search(name)) and not _STUDS.search(name)


def is_metal(layer: Layer) -> bool:
    return any(map(_METAL.search, _names(layer)))


def _says_studs(layer: Layer) -> bool:
    # A lining may be named for the wall that it lines: "Stud wall plasterboard".
    return any(map(_STUDS.search, _names(layer))) and not (is_board(layer) and layer.thickness < 0.03)


def _names(layer: Layer) -> list[str]:
    names = layer.name, layer.material_name, layer.category, text(layer.material, "Category")
    return [name for name in names if name]
