"""The take-off's page: one HTML file that needs nothing outside itself, and prints well."""

from collections import defaultdict
from datetime import date

from wallwright.errors import WallwrightError
from wallwright.kinds import on_left_out
from wallwright.quantities.drawings import Drawings, Timber
from wallwright.quantities.results import Takeoff
from wallwright.reports.measures import measures_for
from wallwright.reports.takeoff import tables
from wallwright.reports.takeoff.section import section_of
from wallwright.reports.takeoff.wall_sheet import in_order_of_marks, sheet_of
from wallwright.reports.templating import filled


def as_html(takeoff: Takeoff, title: str) -> str:
    """Return the take-off as a page that is headed by `title`."""
    drawings, measures = takeoff.drawings, measures_for(takeoff.units)
    if drawings is None:
        raise WallwrightError("the page needs a take-off that was made with drawings=True")
    materials = dict.fromkeys(layer.material for each in drawings.build_ups for layer in each.layers)
    return filled(
        "takeoff.html",
        title=title,
        today=date.today().isoformat(),
        takeoff=takeoff,
        measures=measures,
        left_out=on_left_out(dict(takeoff.left_out)),
        wall_label=tables.wall_label,
        totals=[
            tables.products_table(takeoff, measures),
            *(tables.totals_table(takeoff, by, measures) for by in takeoff.groupings),
        ],
        purchases=[tables.stock_table(takeoff, measures), tables.sheets_table(takeoff, measures)],
        twice=tables.double_counts_table(takeoff, measures),
        on_twice=tables.on_double_counts(takeoff, measures),
        cuts=tables.cuts_table(takeoff, measures, _marks(drawings)),
        sections=[section_of(build_up, measures) for build_up in drawings.build_ups],
        shades={material: number for number, material in enumerate(filter(None, materials))},
        sheets=[sheet_of(number, frame, measures) for number, frame in enumerate(drawings.frames, start=1)],
    )


def _marks(drawings: Drawings) -> dict[Timber, list[str]]:
    marks: dict[Timber, set[str]] = defaultdict(set)
    for member in (member for frame in drawings.frames for member in frame.members):
        marks[member.timber].add(member.mark)
    return {timber: sorted(each, key=in_order_of_marks) for timber, each in marks.items()}
