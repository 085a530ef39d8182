"""Writes a take-off as text, JSON and CSV. Lengths are in millimetres, areas in m² and volumes in m³."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from wallwright.quantities.results import GROUPINGS, Amounts, Remark, Takeoff, Total, Unmeasured
from wallwright.reports.escaping import printable, spreadsheet

VERSION = 1

Row = dict[str, Any]

_AMOUNTS = ("gross_area_m2", "net_area_m2", "gross_volume_m3", "net_volume_m3")
_COLUMNS = (
    *("table", "global_id", "step_id", "wall", "wall_type", "storey", "part_id", "name", "material", "walls"),
    *_AMOUNTS,
    *(
        "thickness_mm",
        "depth_mm",
        "width_mm",
        "length_mm",
        "pieces",
        "count",
        "special",
        "roles",
        "marks",
        "note",
    ),
)


def as_json(takeoff: Takeoff) -> str:
    totals = {by: [_total(each) for each in takeoff.totals(by)] for by in GROUPINGS}
    data = {"version": VERSION, "total": _total(takeoff.total), "totals": totals, **_tables(takeoff)}
    return json.dumps(data, indent=2) + "\n"


def as_csv(takeoff: Takeoff) -> bytes:
    """Return the take-off as one CSV sheet, whose first column names the table that each row belongs to."""
    tables = {f"by_{by}": [_total(each, by) for each in takeoff.totals(by)] for by in GROUPINGS}
    tables = _tables(takeoff) | tables | {"total": [_total(takeoff.total)]}
    rows = ({"table": name, **row} for name, table in tables.items() for row in table)
    return spreadsheet([_COLUMNS, *([_cell(row.get(column)) for column in _COLUMNS] for row in rows)])


def _cell(content: object) -> object:
    if isinstance(content, tuple):
        return ", ".join(content)
    return "" if content is None else content


def _tables(takeoff: Takeoff) -> dict[str, list[Row]]:
    def section(sides: tuple[float, float]) -> Row:
        return {"thickness_mm": _mm(sides[0]), "depth_mm": _mm(sides[1])}

    def noted(wall: Unmeasured | Remark, note: str) -> Row:
        return {"global_id": wall.global_id, "step_id": wall.step_id, "wall": wall.name, "note": note}

    return {
        "items": [
            {key: each for key, each in vars(item).items() if key != "amounts"} | _amounts(item.amounts)
            for item in takeoff.items
        ],
        "cuts": [
            {"material": c.material, **section(c.section), "length_mm": _mm(c.length), "count": c.count}
            | {"roles": c.roles, "marks": c.marks}
            for c in takeoff.cuts
        ],
        "stock": [
            {"material": s.material, **section(s.section), "length_mm": _mm(s.length), "count": s.count}
            | {"special": s.special}
            for s in takeoff.stock
        ],
        "sheets": [
            {"material": s.material, "thickness_mm": _mm(s.thickness), "width_mm": _mm(s.size[0])}
            | {"length_mm": _mm(s.size[1]), "pieces": s.pieces, "count": s.count}
            for s in takeoff.sheets
        ],
        "unmeasured": [noted(wall, wall.reason) for wall in takeoff.unmeasured],
        "remarks": [noted(wall, wall.note) for wall in takeoff.remarks],
    }


def _total(total: Total, key: str = "name") -> Row:
    return {key: total.name, "walls": total.walls, **_amounts(total.amounts)}


def _amounts(amounts: Amounts) -> Row:
    return {name: round(amount, 6) for name, amount in zip(_AMOUNTS, amounts, strict=True)}


def _mm(metres: float) -> float:
    return round(metres * 1000, 1)


def as_text(takeoff: Takeoff) -> str:
    """Return the totals and the lists as text. The single layers and parts are only in JSON and CSV."""
    blocks = [*_sums(takeoff), *_lists(takeoff)] if takeoff.items else []
    for heading, walls in (
        ("Remarks", [(wall, wall.note) for wall in takeoff.remarks]),
        ("Not measured, and in none of these figures", [(wall, wall.reason) for wall in takeoff.unmeasured]),
    ):
        lines = (
            f"  {wall.name or 'Wall'} ({wall.global_id or f'#{wall.step_id}'}): {why}" for wall, why in walls
        )
        if walls:
            blocks.append("\n".join([heading, *map(printable, lines)]))
    return "\n\n".join(blocks or ["The model has no walls."]) + "\n"


def _sums(takeoff: Takeoff) -> Iterator[str]:
    for by in GROUPINGS:
        heading = by.replace("_", " ")
        rows = [
            [total.name or f"(no {heading})", str(total.walls)]
            + [
                f"{amount:,.{decimals}f}"
                for amount, decimals in zip(total.amounts, (2, 2, 3, 3), strict=True)
            ]
            for total in (*takeoff.totals(by), takeoff.total)
        ]
        yield _table([heading.capitalize(), "Walls", "Gross m²", "Net m²", "Gross m³", "Net m³"], rows)


def _lists(takeoff: Takeoff) -> Iterator[str]:
    def size(*sides: float) -> str:
        return " × ".join(f"{_mm(side):g}" for side in sides)

    def named(material: str | None) -> str:
        return material or "(no material)"

    if takeoff.cuts:
        rows = [
            [named(c.material), size(*c.section), size(c.length), str(c.count), ", ".join(c.roles)]
            for c in takeoff.cuts
        ]
        yield _table(["Cut list", "Section mm", "Length mm", "Count", "Roles"], rows, words=(0, 4))
        rows = [
            [
                named(s.material),
                size(*s.section),
                size(s.length),
                str(s.count),
                "longer than stock" if s.special else "",
            ]
            for s in takeoff.stock
        ]
        yield _table(["Stock to buy", "Section mm", "Length mm", "Count", ""], rows, words=(0, 4))
    if takeoff.sheets:
        rows = [
            [named(s.material), size(s.thickness, *s.size), str(s.pieces), str(s.count)]
            for s in takeoff.sheets
        ]
        yield _table(["Sheets", "Size mm", "Pieces", "To buy"], rows)


def _table(headings: list[str], rows: list[list[str]], words: Sequence[int] = (0,)) -> str:
    """Return a table as text. The columns in `words` are flush left, and the others flush right."""
    cells = [[printable(cell) for cell in row] for row in (headings, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width if heading else "" for width, heading in zip(widths, headings, strict=True)])
    return "\n".join(
        "  ".join(
            cell.ljust(widths[n]) if n in words else cell.rjust(widths[n]) for n, cell in enumerate(row)
        ).rstrip()
        for row in cells
    )
