"""The results of a take-off, in metres, square metres and cubic metres."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from wallwright.kinds import KINDS, Kind, noun_for
from wallwright.quantities.drawings import Drawings
from wallwright.settings.reporting import CsvStyle, UnitSystem

Grouping = Literal["material", "wall_type", "storey", "kind"]
GROUPINGS: tuple[Grouping, ...] = ("material", "wall_type", "storey")


class Amounts(NamedTuple):
    """Amounts holds areas and volumes, before (gross) and after (net) the openings are taken out.

    An area is that of one side, seen square to the layer. So on a slope it is the true area.
    """

    gross_area: float
    net_area: float
    gross_volume: float
    net_volume: float


@dataclass(frozen=True)
class Item:
    """An Item is one layer or one part of an element, whose `global_id` and `step_id` it has.

    `wall` and `wall_type` name that element and its type, of whichever `kind` it is.
    `ifc_class` is the part's, or for a layer the element's. `mass` is that of the net volume, in kilograms,
    where the file gives the material's density.
    """

    global_id: str | None
    step_id: int
    wall: str | None
    wall_type: str | None
    storey: str | None
    name: str | None
    material: str | None
    amounts: Amounts
    part_id: str | None = None
    ifc_class: str | None = None
    thickness: float | None = None
    category: str | None = None
    mass: float | None = None
    kind: Kind = "walls"


@dataclass(frozen=True)
class Unmeasured:
    """Unmeasured names an element that no figure of the take-off includes, and gives the reason."""

    global_id: str | None
    step_id: int
    name: str | None
    reason: str
    kind: Kind = "walls"


@dataclass(frozen=True)
class Remark:
    """A Remark tells of something that was assumed or left out in measuring an element."""

    global_id: str | None
    step_id: int
    name: str | None
    note: str
    kind: Kind = "walls"


@dataclass(frozen=True)
class DoubleCount:
    """A DoubleCount is the net volume of an element that is counted with some `others` too.

    `related` has their GlobalIds. Without any others, it is the element's own parts that overlap.
    """

    global_id: str | None
    step_id: int
    name: str | None
    volume: float
    others: tuple[str, ...] = ()
    related: tuple[str, ...] = ()
    kind: Kind = "walls"


class Cause(NamedTuple):
    """A Cause is one remark, or one reason for not measuring, with all the elements that it applies to."""

    note: str
    walls: tuple[Remark | Unmeasured, ...]

    @property
    def noun(self) -> str:
        return noun_for(each.kind for each in self.walls)


@dataclass(frozen=True)
class Total:
    """A Total holds the sum of a group of items, and in `walls` the number of elements that they belong to.

    Its `mass` is None unless that of every item with a volume is known.
    """

    name: str | None
    walls: int
    amounts: Amounts
    mass: float | None = None


class Product(NamedTuple):
    """A Product sums the items that are priced alike, which are those of one material and thickness."""

    total: Total
    thickness: float | None
    categories: tuple[str, ...]
    classes: tuple[str, ...]


@dataclass(frozen=True)
class Cut:
    """A Cut counts the members of one material, section and length.

    A bevelled member is measured to its long point.
    """

    material: str | None
    section: tuple[float, float]
    length: float
    count: int
    roles: tuple[str, ...]
    marks: tuple[str, ...]


@dataclass(frozen=True)
class Stock:
    """Stock counts the lengths to buy of one size. `special` marks a length longer than any in stock."""

    material: str | None
    section: tuple[float, float]
    length: float
    count: int
    special: bool = False


@dataclass(frozen=True)
class Sheets:
    """Sheets counts the `pieces` of one board on the walls, and the whole sheets to buy for them."""

    material: str | None
    thickness: float
    size: tuple[float, float]
    pieces: int
    count: int


@dataclass(frozen=True)
class Takeoff:
    """A Takeoff holds the quantities of a model's elements, and what to cut and buy for their frames.

    `units` and `csv_style` say how it is written out. Its own figures are always metric. It has
    `drawings` only if they were asked for. `kinds` are the kinds of element that were taken off, and
    `left_out` counts the model's elements of each other kind. `double_counts` has the largest first.
    """

    items: tuple[Item, ...] = ()
    unmeasured: tuple[Unmeasured, ...] = ()
    cuts: tuple[Cut, ...] = ()
    stock: tuple[Stock, ...] = ()
    sheets: tuple[Sheets, ...] = ()
    remarks: tuple[Remark, ...] = ()
    units: UnitSystem = "metric"
    csv_style: CsvStyle = "comma"
    drawings: Drawings | None = None
    kinds: tuple[Kind, ...] = ("walls",)
    left_out: tuple[tuple[Kind, int], ...] = ()
    double_counts: tuple[DoubleCount, ...] = ()

    @property
    def noun(self) -> str:
        """Give the word for one of its elements, such as "wall", or "element" if it has several kinds."""
        return noun_for([*self.kinds, *(item.kind for item in self.items)])

    @property
    def groupings(self) -> tuple[Grouping, ...]:
        """List what its reports give totals by. That is also by kind, unless it is of walls alone."""
        return GROUPINGS if self.kinds == ("walls",) else (*GROUPINGS, "kind")

    @property
    def counted_twice(self) -> float:
        """Give how much more the total net volume is than the space that the elements fill."""
        return sum((each.volume for each in self.double_counts), 0.0)

    @property
    def total(self) -> Total:
        return _total("Total", self.items)

    def totals(self, by: Grouping) -> list[Total]:
        """Return a total for each material, type, storey or kind, by name. Items without one come last."""
        groups: dict[str | None, list[Item]] = defaultdict(list)
        for item in self.items:
            groups[getattr(item, by)].append(item)
        names = [kind for kind in KINDS if kind in groups] if by == "kind" else sorted(groups, key=_by_name)
        return [_total(name, groups[name]) for name in names]

    def products(self) -> list[Product]:
        """Return a sum for each material in each thickness, to a hundredth of a millimetre."""
        groups: dict[tuple[str | None, float | None], list[Item]] = defaultdict(list)
        for item in self.items:
            groups[item.material, item.thickness and round(item.thickness, 5)].append(item)
        return [
            Product(
                _total(material, items),
                thickness,
                tuple(sorted({item.category for item in items if item.category})),
                tuple(sorted({item.ifc_class for item in items if item.ifc_class})),
            )
            for (material, thickness), items in sorted(
                groups.items(), key=lambda group: (_by_name(group[0][0]), group[0][1] or 0.0)
            )
        ]

    def remarks_by_cause(self) -> list[Cause]:
        """Return each different remark once, with its walls. The most common comes first."""
        return _causes((wall.note, wall) for wall in self.remarks)

    def unmeasured_by_cause(self) -> list[Cause]:
        """Return each different reason for not measuring once, with its walls, the most common first."""
        return _causes((wall.reason, wall) for wall in self.unmeasured)


def summed(amounts: Iterable[Amounts]) -> Amounts:
    return Amounts(*map(sum, zip(Amounts(0.0, 0.0, 0.0, 0.0), *amounts, strict=True)))


def _by_name(name: str | None) -> tuple[bool, str, str]:
    return name is None, (name or "").casefold(), name or ""


def _causes(noted: Iterable[tuple[str, Remark | Unmeasured]]) -> list[Cause]:
    groups: dict[str, dict[int, Remark | Unmeasured]] = defaultdict(dict)
    for note, wall in noted:
        groups[note][wall.step_id] = wall
    causes = (Cause(note, tuple(walls.values())) for note, walls in groups.items())
    return sorted(causes, key=lambda cause: -len(cause.walls))


def _total(name: str | None, items: tuple[Item, ...] | list[Item]) -> Total:
    masses = [item.mass for item in items if item.mass is not None or item.amounts.net_volume]
    mass = sum(filter(None, masses), 0.0) if masses and None not in masses else None
    return Total(name, len({item.step_id for item in items}), summed(item.amounts for item in items), mass)
