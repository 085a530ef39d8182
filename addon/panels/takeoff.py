# ruff: noqa: RUF012
"""The quantities of the layered elements."""

from collections.abc import Sequence
from typing import Any

from wallwright import Takeoff
from wallwright.session import Measures, counted, in_sidebar_words, measures_for, on_left_out

from ..hosts import Host
from ..state import state, units_of_scene
from .base import ModelPanel
from .convert import NO_DESIGN
from .text import cells, paragraph

_MOST_ROWS = 30


class WALLWRIGHT_PT_takeoff(ModelPanel):
    bl_label = "Take-off"
    bl_options = {"DEFAULT_CLOSED"}

    def draw_model(self, layout: Any, host: Host) -> None:
        result = host.session.taken_off
        layout.row(align=True).prop(state(), "elements")
        row = layout.row(align=True)
        row.operator("wallwright.takeoff", icon="DRIVER_DISTANCE")
        row.operator_menu_enum("wallwright.export_takeoff", "format", text="Export", icon="EXPORT")
        row.popover("WALLWRIGHT_PT_check_options", text="", icon="PREFERENCES")
        if result is None:
            return
        if result.revision != host.session.revision:
            layout.label(text="Out of date: take off again", icon="TIME")
        layout.row().prop(state(), "grouping", expand=True)
        layout.row().prop(state(), "measure", expand=True)
        measures = measures_for(units_of_scene() or result.takeoff.units)
        rows = [_amounts(total, measures) for total in result.totals[state().grouping]]
        _table(layout, ("", measures.area.symbol, measures.volume.symbol), rows)
        if others := on_left_out(dict(result.takeoff.left_out)):
            paragraph(layout, in_sidebar_words(others), icon="INFO")
        _draw_purchases(layout, result.takeoff, measures)
        _draw_double_counts(layout, result.takeoff, measures)
        if result.assumptions:
            header, body = layout.panel("wallwright_assumed")
            header.label(text=f"Assumed: {len(result.assumptions):,}", icon="INFO")
            _notes(
                body, [f"{counted(count, result.takeoff.noun)}: {note}" for note, count in result.assumptions]
            )
        if unmeasured := result.takeoff.unmeasured:
            header, body = layout.panel("wallwright_unmeasured", default_closed=True)
            header.label(text=f"Not measured, and left out: {len(unmeasured):,}", icon="ERROR")
            _notes(body, [f"{each.name or f'#{each.step_id}'}: {each.reason}" for each in unmeasured])


def _draw_double_counts(layout: Any, takeoff: Takeoff, measures: Measures) -> None:
    if takeoff.double_counts:
        unit = measures.volume
        header, body = layout.panel("wallwright_counted_twice", default_closed=True)
        header.label(text=f"Counted twice: {unit.figure(takeoff.counted_twice)} {unit.symbol}", icon="ERROR")
        notes = [
            f"{each.name or f'#{each.step_id}'}: {unit.figure(each.volume)} {unit.symbol}, "
            f"with {', '.join(each.others) or 'its own parts'}"
            for each in takeoff.double_counts
        ]
        _notes(body, notes)


def _notes(layout: Any, notes: Sequence[str]) -> None:
    """Draw notes into the body of a panel, which is None while the panel is folded."""
    for note in notes[:_MOST_ROWS] if layout else ():
        paragraph(layout, in_sidebar_words(note))
    if layout and (more := len(notes[_MOST_ROWS:])):
        layout.label(text=f"and {more:,} more in the export")


def _amounts(total: Any, measures: Measures) -> tuple[str, ...]:
    area, volume = (getattr(total.amounts, f"{state().measure}_{each}") for each in ("area", "volume"))
    return total.name or "None", measures.area.figure(area, 1), measures.volume.figure(volume, 2)


def _draw_purchases(layout: Any, takeoff: Takeoff, measures: Measures) -> None:
    lengths = [
        (
            f"{measures.section(each.section, each.material)} × {measures.stock(each.length)}",
            f"{each.count:,}",
        )
        for each in takeoff.stock
    ]
    sheets = [
        (f"{each.material}, {measures.size(each.thickness)}", f"{each.count:,}") for each in takeoff.sheets
    ]
    for title, rows in ("Lengths to buy", lengths), ("Sheets to buy", sheets):
        if rows:
            _table(layout, (", ".join(filter(None, (title, measures.size_unit))), "Count"), rows)
    if lengths or sheets:
        paragraph(layout, NO_DESIGN, icon="INFO")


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
