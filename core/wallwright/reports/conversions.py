"""What convert says to a person."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from wallwright.reports.lines import BLANK, Line, Span, line, rest, shown
from wallwright.reports.report import counted

if TYPE_CHECKING:
    from wallwright import Conversion


def conversion_text(
    conversions: Sequence["Conversion"], to: str, target: str | None, *, fold: bool
) -> Iterator[Line]:
    """Notes, then refusals by their cause, then the counts. Without a target it was a dry run."""
    converted, unchanged, refused = (
        [each for each in conversions if each.status == status]
        for status in ("converted", "unchanged", "refused")
    )
    noted = [each for each in converted if each.notes]
    if not fold:
        yield from _group(("converted", "good"), "", [each for each in converted if not each.notes], fold)
    yield from _group(("converted", "good"), "with notes", noted, fold)
    causes: dict[str, list[Conversion]] = {}
    for each in refused:
        causes.setdefault(each.cause or "", []).append(each)
    for cause, walls in sorted(causes.items(), key=lambda pair: (-len(pair[1]), pair[0])):
        yield from _group(("refused", "error"), cause, walls, fold)
    parts = sum(each.parts for each in converted) if to == "elemented" else 0
    share = f"{len(converted):,} of {counted(len(conversions), 'wall')}"
    yield line(
        (f"{'Converted' if target else 'Would convert'} {share}", "good" if converted else ""),
        f" to the {to} case",
        f", with {counted(parts, 'part')}." if parts else ".",
        (f" {len(refused):,} refused." if refused else "", "error"),
        f" {len(unchanged):,} unchanged: already {to}, or not selected." if unchanged else "",
    )
    yield line(f"Wrote {target}." if target else "This dry run wrote nothing.")


def _group(state: Span, title: str, walls: Sequence["Conversion"], fold: bool) -> Iterator[Line]:
    if not walls:
        return
    yield line(state, (title and f" {title}", "strong"), f" ({len(walls):,})")
    remarks = {_remarks(wall) for wall in walls}
    # What is said of all the walls alike is said once.
    shared = remarks.pop() if len(walls) > 1 and len(remarks) == 1 else ()
    yield from (line(remark, indent=2) for remark in shared)
    for wall in shown(walls, fold):
        identity = wall.global_id or f"#{wall.step_id}"
        yield line((wall.name or "Unnamed wall", "strong"), (f"  {identity}", "faint"), indent=2)
        yield from (line(remark, indent=4) for remark in _remarks(wall) if not shared)
    yield from rest(walls, fold)
    yield BLANK


def _remarks(wall: "Conversion") -> tuple[str, ...]:
    return (*filter(None, [wall.reason]), *wall.notes)
