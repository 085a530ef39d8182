"""Which layers give way to which: by the file, by the settings, or by what the layers are made of."""

import re
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass
from enum import Enum, IntEnum
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from wallwright.elements import words
from wallwright.elements.element import Wall
from wallwright.elements.layers import Layer
from wallwright.elements.priorities import priorities_of
from wallwright.ifc.entities import text

# A thicker layer is not hung as sheets, whatever it is called.
_THICKEST_BOARD = 0.04
# A thinner layer of which nothing else is known is a finish, unless it is the core.
_THINNEST_LEAF = 0.03


class Source(Enum):
    """A source is where priorities came from. Its value ends the sentence that tells users."""

    NOT_NEEDED = "as equal layers, which need no priorities"
    FILE = "by the priorities in the file"
    SETTINGS = "by the priorities in the settings"
    BOTH = "by the priorities in the settings, and by what the other layers are made of"
    LAYERS = "by priorities assumed from the categories, names and thicknesses of the layers"


class Rank(IntEnum):
    """These are the priorities of layers that have none, by their functions."""

    AIR = 0
    FINISH = 20
    BOARD = 30
    UNKNOWN = 40
    INSULATION = 60
    LEAF = 70
    CORE = 90


class Built(NamedTuple):
    """These are the places of a wall's layers that are to become frames, and of those to become sheets.

    `plates` has the thickness of one plate, by the place of each frame that has a double top plate.
    """

    frames: Set[int] = frozenset()
    sheets: Set[int] = frozenset()
    plates: Mapping[int, float] = MappingProxyType({})


@dataclass(frozen=True)
class Leaf:
    """A leaf is a layer as a joint sees it. One that `is_butted` is a frame or a board, and is never mitred.

    `place` is that of the layer in its wall, `assumed` the rank that its function gives it, and `chosen` the
    priority that the settings give it.
    """

    place: int
    low: float
    high: float
    material: str | None
    is_air: bool
    is_butted: bool
    assumed: int
    chosen: int | None

    def is_twin_of(self, other: "Leaf", margin: float) -> bool:
        is_alike = (self.is_air and other.is_air) or self.material == other.material
        return is_alike and abs(self.high - self.low - other.high + other.low) <= margin


class Ranking(NamedTuple):
    """A ranking gives a priority to each leaf of two walls, by its place."""

    first: dict[int, int]
    second: dict[int, int]
    source: Source


def leaves_of(wall: Wall, built: Built) -> tuple[Leaf, ...]:
    """Return the layers in which some of the wall's Body lies, from the lowest distance up."""
    layers = dict(
        sorted(((n, x) for n, x in enumerate(wall.layers) if x.parts), key=lambda each: each[1].low)
    )
    names = {n: _names_of(layer) for n, layer in layers.items()}
    functions = {
        n: _Function(Rank.LEAF, 3, True) if n in built.frames else _function(names[n], x.thickness, x.is_gap)
        for n, x in layers.items()
    }
    cores = _cores(layers, functions)
    chosen = {name.strip().casefold(): each for name, each in wall.survey.settings.priorities.items()}
    edges = [layer.low for layer in layers.values()] + [max(layer.high for layer in layers.values())]
    # The outer layers end at the faces of the Body, which may miss the layers' by the tolerance.
    for end, face in zip((0, -1), wall.section.span, strict=True):
        if len(layers) == 1 or not wall.survey.tolerance.exceeded_by(edges[end] - face):
            edges[end] = face
    return tuple(
        Leaf(
            n,
            edges[step],
            edges[step + 1],
            layer.material_name,
            layer.is_gap and n not in built.frames,
            functions[n].is_butted or n in built.sheets,
            Rank.CORE if n in cores else functions[n].rank,
            next((chosen[key] for name in names[n] if (key := name.strip().casefold()) in chosen), None),
        )
        for step, (n, layer) in enumerate(layers.items())
    )


def ranking_of(first: Wall, own: Sequence[Leaf], second: Wall, others: Sequence[Leaf]) -> Ranking:
    """Rank the leaves of two walls by the first source that tells them apart."""
    pairs = (own, priorities_of(first, second)), (others, priorities_of(second, first))
    stated = [given[leaf.place] for leaves, given in pairs for leaf in leaves if not leaf.is_air]
    if None not in stated and len(set(stated)) > 1:
        a, b = ({leaf.place: given[leaf.place] or 0 for leaf in leaves} for leaves, given in pairs)
        return Ranking(a, b, Source.FILE)
    a, b = ({x.place: x.assumed if x.chosen is None else x.chosen for x in each} for each in (own, others))
    are_chosen = [leaf.chosen is not None for leaf in (*own, *others) if not leaf.is_air]
    source = Source.LAYERS if not any(are_chosen) else Source.SETTINGS if all(are_chosen) else Source.BOTH
    return Ranking(a, b, source)


class _Function(NamedTuple):
    """This is what a layer's names say that it does. `bearing` is how likely it is to be the core."""

    rank: Rank
    bearing: int
    is_butted: bool = False


def _names_of(layer: Layer) -> tuple[str, ...]:
    names = layer.material_name, layer.name, layer.category, text(layer.material, "Category")
    return tuple(name for name in names if name)


@lru_cache(maxsize=1024)
def _function(names: tuple[str, ...], thickness: float, is_air: bool) -> _Function:
    said = " / ".join(names)
    categories = {re.sub(r"[\W_]", "", name).casefold() for name in names}
    is_board = bool(
        thickness < _THICKEST_BOARD + 1e-6 and words.BOARD.search(said) and not words.NOT_SHEETS.search(said)
    )
    is_frame = bool(words.STUDS.search(said)) and not (is_board and thickness < _THINNEST_LEAF)
    is_butted = is_board or is_frame
    if is_air:
        return _Function(Rank.AIR, -1)
    if "loadbearing" in categories:
        return _Function(Rank.LEAF, 4, is_butted)
    if categories & {"innerfinish", "outerfinish"}:
        return _Function(Rank.BOARD if is_board else Rank.FINISH, -1, is_butted)
    if is_frame:
        return _Function(Rank.LEAF, 2, True)
    if words.INSULATION.search(said):
        return _Function(Rank.INSULATION, 0, is_butted)
    if is_board:
        return _Function(Rank.BOARD, -1, True)
    if thickness < _THINNEST_LEAF or (words.FINISH.search(said) and thickness < 2 * _THINNEST_LEAF):
        return _Function(Rank.FINISH, -1)
    if words.FACING.search(said):
        return _Function(Rank.LEAF, 1)
    return _Function(Rank.LEAF if words.MASONRY.search(said) else Rank.UNKNOWN, 2)


def _cores(layers: dict[int, Layer], functions: dict[int, _Function]) -> set[int]:
    """Return the places of the thickest of the layers that are most likely to bear. Linings have no core."""
    claims = {n: (functions[n].bearing, round(layer.thickness, 4)) for n, layer in layers.items()}
    best = max(claims.values())
    return {n for n, claim in claims.items() if claim == best and claim[0] >= 0}
