"""What a take-off finds, in metres, square metres and cubic metres."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

Grouping = Literal["material", "wall_type", "storey"]
GROUPINGS: tuple[Grouping, ...] = ("material", "wall_type", "storey")


class Amounts(NamedTuple):
    """An area is that of one side, seen square to the wall. Net is less the openings."""

    gross_area: float
    net_area: float
    gross_volume: float
    net_volume: float


@dataclass(frozen=True)
class Item:
    """A layer of a wall, or a part. `global_id` and `step_id` are the wall's."""

    global_id: str | None
    step_id: int
    wall: str | None
    wall_type: str | None
    storey: str | None
    name: str | None
    material: str | None
    amounts: Amounts
    part_id: str | None = None


@dataclass(frozen=True)
class Unmeasured:
    """A wall that no figure of the take-off includes."""

    global_id: str | None
    step_id: int
    name: str | None
    reason: str


@dataclass(frozen=True)
class Remark:
    """Something that was assumed or left out in measuring a wall."""

    global_id: str | None
    step_id: int
    name: str | None
    note: str


@dataclass(frozen=True)
class Total:
    name: str | None
    walls: int
    amounts: Amounts


@dataclass(frozen=True)
class Cut:
    """Members of one material, section and length. A bevelled one counts to its long point."""

    material: str | None
    section: tuple[float, float]
    length: float
    count: int
    roles: tuple[str, ...]
    marks: tuple[str, ...]


@dataclass(frozen=True)
class Stock:
    """Lengths to buy. A special one is longer than any in stock."""

    material: str | None
    section: tuple[float, float]
    length: float
    count: int
    special: bool = False


@dataclass(frozen=True)
class Sheets:
    """The pieces of one board that hang on the walls, and the count of whole sheets that give them."""

    material: str | None
    thickness: float
    size: tuple[float, float]
    pieces: int
    count: int


@dataclass(frozen=True)
class Takeoff:
    items: tuple[Item, ...] = ()
    unmeasured: tuple[Unmeasured, ...] = ()
    cuts: tuple[Cut, ...] = ()
    stock: tuple[Stock, ...] = ()
    sheets: tuple[Sheets, ...] = ()
    remarks: tuple[Remark, ...] = ()

    @property
    def total(self) -> Total:
        return _total("Total", self.items)

    def totals(self, by: Grouping) -> list[Total]:
        """In the order of their names. Items that have no such name come last."""
        groups: dict[str | None, list[Item]] = defaultdict(list)
        for item in self.items:
            groups[getattr(item, by)].append(item)
        names = sorted(groups, key=lambda name: (name is None, (name or "").casefold(), name))
        return [_total(name, groups[name]) for name in names]


def summed(amounts: Iterable[Amounts]) -> Amounts:
    return Amounts(*map(sum, zip(Amounts(0.0, 0.0, 0.0, 0.0), *amounts, strict=True)))


def _total(name: str | None, items: tuple[Item, ...] | list[Item]) -> Total:
    return Total(name, len({item.step_id for item in items}), summed(item.amounts for item in items))
