"""Writes a take-off as JSON and CSV. Whatever its units, their figures are in mm, m², m³ and kg."""

import json
from typing import Any

from wallwright.quantities.results import Amounts, Item, Remark, Takeoff, Total, Unmeasured
from wallwright.reports.escaping import spreadsheet

VERSION = 1

Row = dict[str, Any]

_AMOUNTS = ("gross_area_m2", "net_area_m2", "gross_volume_m3", "net_volume_m3")
_COLUMNS = (
    *("table", "global_id", "step_id", "wall", "wall_type", "storey", "part_id", "name", "material", "walls"),
    *_AMOUNTS,
    *("thickness_mm", "depth_mm", "width_mm", "length_mm", "pieces", "count", "special", "roles", "marks"),
    *("note", "ifc_class", "category", "mass_kg", "kind", "related"),
)
_NAMES_OF_ITEM = "global_id", "step_id", "wall", "wall_type", "storey", "name", "material", "part_id"


def as_json(takeoff: Takeoff) -> str:
    totals = {by: [_total(each) for each in takeoff.totals(by)] for by in takeoff.groupings}
    data = {"version": VERSION, "total": _total(takeoff.total), "totals": totals, **_tables(takeoff)}
    data["counted_twice_m3"] = round(takeoff.counted_twice, 6)
    members = ",\n".join(f"  {json.dumps(key)}: {_row_by_row(each)}" for key, each in data.items())
    return f"{{\n{members}\n}}\n"


def _row_by_row(content: object) -> str:
    """Return JSON with a line for each row of a table. Python indents far more slowly than it encodes."""
    if isinstance(content, list) and content:
        return "[\n    " + ",\n    ".join(map(json.dumps, content)) + "\n  ]"
    return json.dumps(content, indent=2).replace("\n", "\n  ")


def as_csv(takeoff: Takeoff) -> bytes:
    """Return the take-off as one CSV sheet, whose first column names the table that each row belongs to."""
    tables = {f"by_{by}": [_total(each, by) for each in takeoff.totals(by)] for by in takeoff.groupings}
    tables = _tables(takeoff) | tables | {"total": [_total(takeoff.total)]}
    rows = ({"table": name, **row} for name, table in tables.items() for row in table)
    cells = ([_cell(row.get(column)) for column in _COLUMNS] for row in rows)
    return spreadsheet([_COLUMNS, *cells], takeoff.csv_style)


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
        "items": list(map(_item, takeoff.items)),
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
        "double_counts": [
            {"global_id": d.global_id, "step_id": d.step_id, "wall": d.name, "related": d.related}
            | {"net_volume_m3": round(d.volume, 6)}
            for d in takeoff.double_counts
        ],
        "remarks": [noted(wall, wall.note) for wall in takeoff.remarks],
    }


def _item(item: Item) -> Row:
    return {
        **{name: getattr(item, name) for name in _NAMES_OF_ITEM},
        **_amounts(item.amounts),
        "ifc_class": item.ifc_class,
        # A foil is thinner than the tenth of a millimetre to which lengths are given.
        "thickness_mm": None if item.thickness is None else round(item.thickness * 1000, 2),
        "category": item.category,
        "mass_kg": _kg(item.mass),
        "kind": item.kind,
    }


def _total(total: Total, key: str = "name") -> Row:
    return {key: total.name, "walls": total.walls, **_amounts(total.amounts), "mass_kg": _kg(total.mass)}


def _amounts(amounts: Amounts) -> Row:
    return {name: round(amount, 6) for name, amount in zip(_AMOUNTS, amounts, strict=True)}


def _kg(mass: float | None) -> float | None:
    return None if mass is None else round(mass, 3)


def _mm(metres: float) -> float:
    return round(metres * 1000, 1)
