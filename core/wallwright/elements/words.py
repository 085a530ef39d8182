"""The words by which layers and materials are named as air, studs, boards and insulation."""

import re


def _words(pattern: str) -> re.Pattern[str]:
    r"""Compile a pattern in which \< and \> are the ends of a word. Digits and underscores may adjoin it."""
    return re.compile(pattern.replace(r"\<", r"(?<![^\W\d_])").replace(r"\>", r"(?![^\W\d_])"), re.I | re.X)


STUDS = _words(r"""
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
BOARD = _words(r"""
    board(?!ing) | \<bd\> | \<gwb\> | drywall | sheath?ing | \<sheets?\> | \<osb | plywood | \<ply\> | \<mdf\>
    | \<gyp(?:sum|roc)?\> | fermacell | rigips | \<gk[bf]?i?\> | \<gips\> | gips(?:karton|faser)
    | (?:bau|span|faser|gips)platte | beplankung | sperrholz
    | plaques?\W+de\W+pl[aâ]tre | \<placo | \<ba\s?1[358] | contreplaqu | plaat\> | multiplex
    | cartongesso | compensato | pladur | placas?\W+de\W+yeso | yeso\W+laminado | cart[oó]n.yeso | tablero
    | contrachapado | gesso\W+a?cartonado | skiva | gips(?:plate|plade) | kry[sd]sfin | levy\> | vaneri
    | p[łl]yta | s[áa]drokarton | гипсокартон | \<гкл\> | фанер
""")
NOT_SHEETS = _words(r"""
    weather\W?board | clap\W?board | siding | \<plaster\>(?!\W?board) | putz | render | skim
""")
TIMBER = _words(r"""
    timber | wood(?!\W?(?:fib|wool)) | lumber | spruce | \<pine\> | \<fir\> | \<c(?:16|24)\> | \<spf\>
    | \<kvh\> | holz(?!faser|wolle) | fichte | \<bois\> | \<hout | madera | madeira | legno | \<tr[äæ]
    | \<puu | drewn | древес
""")
METAL = _words(r"""
    m[eé]ta+l | steel | stahl | acier | staal | acero | acciaio | stål | teräs | металл | сталь
""")
INSULATION = _words(r"""
    insul | isol | aisla | d(?:ä|ae)mm | wool | wolle | \<wol\> | laine | \<lana | \<batts?\> | foam
    | cellulose | mineralul | villa\> | eriste | wełna | утепл | \<вата\>
""")

_AIR = re.compile(
    r"""(?<![^\W\d_])(?:
        air(?:space|gap)? | cavity | void | gap | luft(?:schicht|raum|spalt|spalte|lag|rum)?
        | lucht(?:spouw|laag)? | spouw | vide | aire | aria | ilma(?:rako|väli)?
    )(?![^\W\d_])""",
    re.IGNORECASE | re.VERBOSE,
)
# "Air barrier" and "cavity insulation" are solid things.
_SOLID = re.compile(
    r"barrier|retard|infiltr|tight|membran|foil|film|insul|isol|dämm|dicht|sperre|pare-|wool|foam|fill|batt|board"
    r"|brick|block|concrete|entrain|dried|stud|fram|timber|wood|steel",
    re.IGNORECASE,
)


def is_air(name: str | None) -> bool:
    return bool(name and _AIR.search(name) and not _SOLID.search(name))
