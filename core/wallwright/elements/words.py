"""The words by which layers and materials are named as air, studs, boards and insulation."""

import re
from functools import lru_cache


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
    m[eé]ta+l | steel(?!.*concrete) | stahl(?!\w*\W?beton) | acier | staal | acero | acciaio
    | stål | teräs | металл | сталь | \<aço\> | \<stalow | \<ocel
    | galvani[sz] | light\W?gauge | cold\W?formed | \<(?:lsf|lgs|cfs)\>
""")
INSULATION = _words(r"""
    insul | isol | aisla | d(?:ä|ae)mm | wool | wolle | \<wol\> | laine | \<lana | \<batts?\> | foam
    | cellulose | mineralul | villa\> | eriste | wełna | утепл | \<вата\>
""")
MASONRY = _words(r"""
    concrete | b[eé]ton | hormig | calcestruzzo | block | \<cmu\> | mason | mauer | stein | steen | stone
    | \<ks\> | porotherm | ytong | parpaing | \<clt\> | brettsperr | structur | бетон | блок
""")
# These make a leaf that may bear, but is more often the facing of another.
FACING = _words(r"""
    brick | ziegel | klinker | verblend | vormauer | baksteen | brique | ladrillo | matton | tegel | tiili
    | cegł | кирпич | veneer | facing
""")
FINISH = _words(r"""
    plaster | render | stucco | putz | enduit | cr[eé]pi | intonaco | revoco | enlucido | \<stuc | \<puts\>
    | tynk | штукатур | finish | \<tiles?\> | fliese | cladding | siding | paint | lining
""")

# These are mixed into another material, or share a layer with it, and are no layers themselves.
INGREDIENT = _words(r"""
    reinforc(?:ement|ing) | rebar | bewehrung | armatur | armadura | wapening | арматур | \<mesh\>
    | \<fib(?:re|er)s\> | mortar | m(?:ö|oe)rtel | mortier | mortero | \<joints?\> | \<fugen?\> | grout
    | aggregate | \<cement$ | \<sand$ | \<water$ | admixture | fastener | fixing | screw | \<nails?\>
    | \<ties\> | anchor | adhesive
""")
FIXING = _words(r"""
    fasten | fixing | screw | \<nails?\> | \<bolts?\> | \<ties?\> | anchor | dowel | \<embed | rebar
    | reinforc(?:ement|ing) | schraube | \<nagel | anker | d(?:ü|ue)bel | bewehrung | armatur | wapening
    | арматур | анкер
""")
FOUNDATION_OR_PARAPET = _words(r"""
    foundation | footing | fundament | fondation | fondazion | fundering | cimenta | perustus | фундамент
    | parapet | attika | acrot[eè]re | borstwering | парапет
""")
# These name nothing but a space, whatever else the name holds.
_AIR_SPACE = _words(r"""
    \<air\W*(?:space|gap|layer|cavity|void|film)s?\> | ventilat\w+\W+(?:cavity|gap|space)
    | drainage\W+(?:cavity|gap) | luft(?:schicht|raum|zwischenraum|spalt|lag|rum|hohlraum|ebene)
    | hinterl(?:ü|ue)ftung | hohlraum | lucht(?:spouw|laag|ruimte) | (?:lame|vide|couche)\W+d\W+air
    | c[aáâ]m[ae]ra\W+(?:de\W+|d\W+)?(?:aire|aria|ar)\> | strato\W+d\w?\W+aria | caixa\W+de\W+ar\>
    | cambra\W+d\W+aire | strat\W+de\W+aer\> | ilma(?:rako|väli) | tuuletus(?:rako|väli) | õhuvahe
    | tuulutusvahe | gaisa\W+(?:šķirkārt|spraug) | oro\W+tarp
    | (?:pustka|szczelina|warstwa)\W+(?:powietrz|wentyl) | vzduchov\w+\W+(?:mezer|medzer|vrstv|dutin)
    | větran\w+\W+mezer | légrés | zra[čc]ni\W+(?:sloj|prostor) | hava\W+(?:boşlu|tabaka)
    | возду[шх]\w*\W+(?:зазор|прослойк|промежут|слой) | вент\w*\W*зазор | повітрян\w+\W+(?:прошар|зазор)
    | въздушн\w+\W+(?:междин|слой) | (?:διάκενο|στρώμα)\W+αέρα | 空[气氣](?:[间間]?[层層]|[间間]隙) | 空気層
    | 通気層 | 中空層 | 공기층 | 중공층 | فراغ\W+هوائي | فجوة\W+هوائية | מרווח\W+אוויר | khe\W+không\W+khí
    | (?:rongga|celah)\W+udara | ช่อง(?:ว่าง)?อากาศ
""")
# These name air only by themselves: a "Void former" and "Air-crete" are solid things.
_AIR = _words(r"""
    \<(?:air | cavity | void | gap | luft | lucht | spouw | hulrum | vide | aire | aria | intercapedine | ar
    | aer | ilma | õhk | gaiss | oras | powietrze | pustka | vzduch | levegő | zrak | vazduh | hava | воздух
    | повітря | въздух | αέρας | 공기 | هواء | אוויר | udara | không\W+khí)\> | 空[气氣気] | อากาศ
""")
# These say nothing of what a layer is made of.
_FILLER = _words(r"""
    \<(?:misc | layers? | material | generic | default | still | clear | open | closed | empty | sealed
    | space | (?:un|non|well|slightly)?\W?vent(?:ed|ilated|ilé+e?|ilad[ao]|ilata)? | vertical | horizontal
    | vertikal | (?:un|schwach|stark)?\W?belüftet | ruhend | stehend | (?:niet|zwak|sterk)?\W?geventileerde?
    | inch | [a-z]{1,2} | und | and)\> | [\W\d_]
""")
_SOLID = _words(r"""
    barri[eè]r | barrera | retard | infiltr | tight | membran | foil | (?<!air\W)film | vapou?r | control
    | seal(?!ed) | insul | isol | aisla | d(?:ä|ae)mm | dicht | sperre | bremse | pare- | wool | wolle
    | foam | fill | batt | board | brick | block | masonry | [ck]rete | b[eé]ton | hormig | grout | mortar
    | render | plaster | closer | former | tray | entrain | dried | stud | fram | timber | wood | steel
    | lattung | pann?e(?:l|au) | mattone | \<ties?\> | bearing | structur | \<core\> | finish | бетон
    | кирпич | изоля | утепл | мембран
""")
PLACEHOLDER = _words(r"\W*(?:default|unnamed|unknown|none|undefined|by\W+category|generic|material)?[\W\d]*")


@lru_cache(maxsize=4096)
def air_in(name: str | None) -> int:
    """Weigh a name: 3 if it names air, 1 if it only has a word for air, -3 if it names something solid."""
    if not name:
        return 0
    if _SOLID.search(name):
        return -3
    if _AIR_SPACE.search(name):
        return 3
    # A short word for air may be a code, as in "AR | Ziegel", so it counts only as the last word.
    rest, count = _AIR.subn(" ", re.sub(r"^\W*(?i:ar|aer)[\W_]+(?=[^\W\d])", "", name))
    if not count:
        return 0
    return 1 if _FILLER.sub("", rest) else 3


def is_air(name: str | None) -> bool:
    """Tell whether the name alone is enough to say that something is air."""
    return air_in(name) == 3
