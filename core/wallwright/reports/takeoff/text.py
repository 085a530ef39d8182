"""Writes a take-off as text, for a terminal."""

from collections.abc import Iterator

from wallwright.kinds import on_left_out
from wallwright.quantities.results import Cause, Takeoff
from wallwright.reports.escaping import printable
from wallwright.reports.measures import measures_for
from wallwright.reports.takeoff import tables
from wallwright.reports.takeoff.tables import Figure, Table, wall_label
from wallwright.wording import counted, listed

# A remark names this many of its walls. JSON and CSV name them all.
_MOST_NAMED = 3
_MOST_DOUBLE_COUNTS = 10


def as_text(takeoff: Takeoff) -> str:
    """Return the totals and the lists as text. The single layers and parts are only in JSON and CSV."""
    blocks = [_laid_out(table) for table in _tables(takeoff) if table.rows]
    if said := tables.on_double_counts(takeoff, measures_for(takeoff.units)):
        blocks.append(said)
    for heading, causes, most in (
        ("Remarks", takeoff.remarks_by_cause(), _MOST_NAMED),
        ("Not measured, and in none of these figures", takeoff.unmeasured_by_cause(), None),
    ):
        if causes:
            lines = (printable(line) for cause in causes for line in _lines(cause, most))
            blocks.append("\n".join([heading, *lines]))
    blocks = blocks or [f"The model has no {listed(takeoff.kinds, 'or')}."]
    return "\n\n".join(filter(None, [*blocks, on_left_out(dict(takeoff.left_out))])) + "\n"


def _tables(takeoff: Takeoff) -> Iterator[Table]:
    measures = measures_for(takeoff.units)
    yield from (tables.totals_table(takeoff, by, measures) for by in takeoff.groupings)
    yield tables.products_table(takeoff, measures)
    yield tables.cuts_table(takeoff, measures, marks={})
    yield tables.stock_table(takeoff, measures)
    yield tables.sheets_table(takeoff, measures)
    yield tables.double_counts_table(takeoff, measures, _MOST_DOUBLE_COUNTS)


def _lines(cause: Cause, most: int | None) -> list[str]:
    """Return a cause once, with its walls: each on a line of its own, or only the first `most`."""
    labels = list(map(wall_label, cause.walls))
    if len(labels) == 1:
        return [f"  {labels[0]}: {cause.note}"]
    named = labels if most is None else [listed(labels, most=most)]
    return [f"  {counted(len(labels), cause.noun)}: {cause.note}", *(f"    {each}" for each in named)]


def _laid_out(table: Table) -> str:
    """Return a table as lines of text, with its words flush left and its figures flush right."""
    rows = [*table.rows, *([table.total] if table.total else [])]
    columns = []
    for heading, *cells in zip(table.headings, *rows, strict=True):
        texts = [cell.text if isinstance(cell, Figure) else printable(cell) for cell in (heading, *cells)]
        width, align = max(map(len, texts)), str.rjust if isinstance(cells[0], Figure) else str.ljust
        texts.insert(1, "-" * width if heading else "")
        columns.append([align(each, width) for each in texts])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))
