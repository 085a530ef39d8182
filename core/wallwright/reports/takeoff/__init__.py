"""A take-off in any of its formats: text, JSON, CSV, or a page with drawings."""

from dataclasses import replace
from typing import Literal

from wallwright.quantities.results import Takeoff
from wallwright.reports.takeoff.data import as_csv, as_json
from wallwright.reports.takeoff.text import as_text
from wallwright.settings.reporting import CSV_STYLES, UNIT_SYSTEMS, CsvStyle, UnitSystem, one_of

__all__ = ["TAKEOFF_FORMATS", "as_csv", "as_json", "as_text", "render_takeoff"]

TAKEOFF_FORMATS: tuple[Literal["text", "json", "csv", "html"], ...] = ("text", "json", "csv", "html")


def render_takeoff(
    takeoff: Takeoff,
    format: str,
    *,
    title: str = "model.ifc",
    units: UnitSystem | None = None,
    csv_style: CsvStyle | None = None,
) -> bytes:
    """Return the take-off as the content of a file. `units` and `csv_style` override the take-off's own.

    The page is headed by `title`, and needs a take-off that was made with `drawings=True`.
    """
    takeoff = replace(
        takeoff,
        units=one_of(UNIT_SYSTEMS, units or takeoff.units, "units"),
        csv_style=one_of(CSV_STYLES, csv_style or takeoff.csv_style, "csv_style"),
    )
    if one_of(TAKEOFF_FORMATS, format, "format") == "html":
        from wallwright.reports.takeoff.page import as_html  # late, since Jinja is slow to import

        return as_html(takeoff, title).encode()
    if format == "csv":
        return as_csv(takeoff)
    return (as_json if format == "json" else as_text)(takeoff).encode()
