# ruff: noqa: RUF012
"""The quantities of the walls."""

from collections.abc import Sequence
from typing import Any

from wallwright import Takeoff

from ..hosts import Host
from ..state import state
from .base import ModelPanel
from .convert import NO_DESIGN
from .text import cells, paragraph

_MOST_ROWS = 30


class WALLWRIGHT_PT_takeoff(ModelPanel):
    bl_label = "Take-off"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_model(self, layout: Any, host: Host) -> None:
        result = host.session.taken_off
        row = layout.row(align=True)
        row.operator("wallwright.takeoff", icon="DRIVER_DISTANCE")
        row.operator("wallwright.export_takeoff", text="Export…", icon="EXPORT")
        if result is None:
            return
        if result.revision != host.session.revision:
            layout.label(text="Out of date: take off again", icon="TIME")
        layout.row().prop(state(), "grouping", expand=True)
        layout.row().prop(state(), "measure", expand=True)
        _table(layout, ("", "m²", "m³"), list(map(_amounts, result.totals[state().grouping])))
        _draw_purchases(layout, result.takeoff)
        if unmeasured := result.takeoff.unmeasured:
            header, body = layout.panel("wallwright_unmeasured", default_closed=True)
            header.label(text=f"Not measured, and left out: {len(unmeasured):,}", icon="ERROR")
            for wall in unmeasured[:_MOST_ROWS] if body else ():
                paragraph(body, f"{wall.name or f'#{wall.step_id}'}: {wall.reason}")


def _amounts(total: Any) -> tuple[str, ...]:
    area, volume = (getattr(total.amounts, f"{state().measure}_{each}") for each in ("area", "volume"))
    return total.name or "None", f"{area:,.1f}", f"{volume:,.2f}"


def _draw_purchases(layout: Any, takeoff: Takeoff) -> None:
    if takeoff.stock:
        rows = [(_size(*each.section, each.length), f"{each.count:,}") for each in takeoff.stock]
        _table(layout, ("Lengths to buy, mm", "Count"), rows)
    if takeoff.sheets:
        rows = [(f"{each.material}, {_size(each.thickness)}", f"{each.count:,}") for each in takeoff.sheets]
        _table(layout, ("Sheets to buy, mm", "Count"), rows)
    if takeoff.stock or takeoff.sheets:
        paragraph(layout, NO_DESIGN, icon="INFO")


def _size(*metres: float) -> str:
    return " × ".join(f"{round(1000 * each, 1):g}" for each in metres)


def _table(layout: Any, heading: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    table, share = layout.box().column(align=True), 1 - 0.25 * (len(heading) - 1)
    table.scale_y = 0.85
    cells(table, *heading, share=share)
    table.separator(type="LINE")
    for row in rows[:_MOST_ROWS]:
        cells(table, *row, share=share)
    if more := len(rows[_MOST_ROWS:]):
        table.label(text=f"and {more:,} more in the export")


CLASSES = (WALLWRIGHT_PT_takeoff,)
