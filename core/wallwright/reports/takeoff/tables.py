"""The tables of a take-off as people read them, which the text and the page share."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from wallwright.kinds import noun_for
from wallwright.quantities.drawings import Timber
from wallwright.quantities.results import DoubleCount, Grouping, Remark, Takeoff, Total, Unmeasured
from wallwright.reports.measures import Measures
from wallwright.wording import listed

NO_MATERIAL = "(no material)"
_MOST_LISTED = 2


class Figure(NamedTuple):
    """A Figure is a number as it is shown, with the value to sort it by. Figures stand flush right."""

    text: str
    value: float


Row = Sequence[str | Figure]


class Table(NamedTuple):
    """A Table has a heading for each column. Its `total` stays last, however the rows are sorted."""

    headings: Sequence[str]
    rows: Sequence[Row]
    total: Row | None = None


def totals_table(takeoff: Takeoff, by: Grouping, measures: Measures) -> Table:
    """Return the totals of each material, type, storey or kind."""
    noun, totals = f"{takeoff.noun} type" if by == "wall_type" else by, takeoff.totals(by)
    has_mass = any(total.mass is not None for total in totals)
    rows: list[Row] = [
        [total.name or f"(no {noun})", *_sums(total, measures, has_mass)]
        for total in (*totals, takeoff.total)
    ]
    return Table([noun.capitalize(), *_headings_of_sums(takeoff, measures, has_mass)], rows[:-1], rows[-1])


def products_table(takeoff: Takeoff, measures: Measures) -> Table:
    """Return the totals of each material in each thickness, which is how it is priced and ordered."""
    products = takeoff.products()
    has_mass = any(product.total.mass is not None for product in products)
    rows: list[Row] = [
        [
            product.total.name or NO_MATERIAL,
            Figure("", -1) if product.thickness is None else _size(measures, product.thickness),
            listed(product.categories, most=_MOST_LISTED),
            listed(product.classes, most=_MOST_LISTED),
            *_sums(product.total, measures, has_mass),
        ]
        for product in products
    ]
    kind = ["Material", measures.heading("Thickness"), "Category", "Class"]
    return Table([*kind, *_headings_of_sums(takeoff, measures, has_mass)], rows)


def cuts_table(takeoff: Takeoff, measures: Measures, marks: Mapping[Timber, Sequence[str]]) -> Table:
    """Return the cut list of all the walls, with the marks that the drawings give its members, if any."""
    # Framers cut by inches, and estimators count in feet.
    in_feet = [] if measures.size_unit else ["In feet"]
    rows: list[Row] = [
        [
            cut.material or NO_MATERIAL,
            _section(measures, cut.section, cut.material),
            _size(measures, cut.length),
            *(Figure(measures.length(cut.length), cut.length) for _ in in_feet),
            _count(cut.count),
            ", ".join(cut.roles),
            *([", ".join(marks.get(Timber(cut.material, cut.section, cut.length), ()))] if marks else []),
        ]
        for cut in takeoff.cuts
    ]
    sizes = [measures.heading("Section"), measures.heading("Length"), *in_feet]
    return Table(["Cut list", *sizes, "Count", "Roles", *(["Marks"] if marks else [])], rows)


def stock_table(takeoff: Takeoff, measures: Measures) -> Table:
    """Return the lengths to buy."""
    rows: list[Row] = [
        [
            stock.material or NO_MATERIAL,
            _section(measures, stock.section, stock.material),
            Figure(measures.stock(stock.length), stock.length),
            _count(stock.count),
            "longer than stock" if stock.special else "",
        ]
        for stock in takeoff.stock
    ]
    return Table(["Stock to buy", measures.heading("Section"), measures.heading("Length"), "Count", ""], rows)


def sheets_table(takeoff: Takeoff, measures: Measures) -> Table:
    """Return the whole sheets to buy."""
    rows: list[Row] = [
        [
            sheets.material or NO_MATERIAL,
            _size(measures, sheets.thickness),
            Figure(measures.stock(*sheets.size), sheets.size[0] * sheets.size[1]),
            _count(sheets.pieces),
            _count(sheets.count),
        ]
        for sheets in takeoff.sheets
    ]
    return Table(
        ["Sheets", measures.heading("Thickness"), measures.heading("Size"), "Pieces", "To buy"], rows
    )


def double_counts_table(takeoff: Takeoff, measures: Measures, most: int | None = None) -> Table:
    """Return where space is counted twice. Rows beyond the first `most` are summed in one."""

    def row(first: str, second: str, volume: float) -> Row:
        return [first, Figure(measures.volume.figure(volume), volume), second]

    counts = takeoff.double_counts
    shown = counts if most is None or len(counts) <= most + 1 else counts[:most]
    rows = [
        row(wall_label(each), listed(each.others, most=1) or "its own parts", each.volume) for each in shown
    ]
    if rest := counts[len(shown) :]:
        rows.append(row(f"{len(rest):,} more", "", sum(each.volume for each in rest)))
    headings = ["Counted twice", f"Net {measures.volume.symbol}", "Overlaps"]
    return Table(headings, rows, row("Total", "", takeoff.counted_twice))


def on_double_counts(takeoff: Takeoff, measures: Measures) -> str:
    """Say how much the total has too much, or nothing where no space is counted twice."""
    total, unit = takeoff.total.amounts.net_volume, measures.volume
    twice, counted, filled = (
        f"{unit.figure(each)} {unit.symbol}"
        for each in (takeoff.counted_twice, total, total - takeoff.counted_twice)
    )
    said = (
        f"{twice} is counted twice: the net volumes add up to {counted}, but overlap and fill only {filled}."
    )
    return said if takeoff.double_counts else ""


def wall_label(wall: Remark | Unmeasured | DoubleCount) -> str:
    """Return an element's name, and the id by which to find it."""
    return f"{wall.name or noun_for([wall.kind]).capitalize()} ({wall.global_id or f'#{wall.step_id}'})"


def _headings_of_sums(takeoff: Takeoff, measures: Measures, has_mass: bool) -> list[str]:
    amounts = (
        f"{each} {unit.symbol}" for unit in (measures.area, measures.volume) for each in ("Gross", "Net")
    )
    return [
        f"{takeoff.noun.capitalize()}s",
        *amounts,
        *([f"Mass {measures.mass.symbol}"] if has_mass else []),
    ]


def _sums(total: Total, measures: Measures, has_mass: bool) -> list[Figure]:
    units = measures.area, measures.area, measures.volume, measures.volume
    amounts = (Figure(unit.figure(amount), amount) for unit, amount in zip(units, total.amounts, strict=True))
    mass = (
        Figure("unknown", -1) if total.mass is None else Figure(measures.mass.figure(total.mass), total.mass)
    )
    return [_count(total.walls), *amounts, *([mass] if has_mass else [])]


def _size(measures: Measures, metres: float) -> Figure:
    return Figure(measures.size(metres), metres)


def _section(measures: Measures, sides: tuple[float, float], material: str | None) -> Figure:
    # Sections are sorted by their thickness, and then by their depth.
    return Figure(measures.section(sides, material), 1e4 * sides[0] + sides[1])


def _count(count: int) -> Figure:
    return Figure(f"{count:,}", count)
