"""What convert says to a person."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from wallwright.conversion.results import Conversion
from wallwright.kinds import Kind, noun_for, on_left_out
from wallwright.reports.lines import BLANK, Line, Span, line, rest, shown
from wallwright.wording import counted

# A wall, and one thing that is said of it.
Remark: TypeAlias = tuple[Conversion, str | None]

# Notes that differ only in their names and figures are of one kind.
_PARTICULARS = re.compile(r'"[^"]*"|-?\d[\d.,]*')


def conversion_text(
    conversions: Sequence[Conversion],
    to: str,
    target: str | None,
    *,
    fold: bool,
    kinds: Iterable[Kind] = (),
    left_out: Mapping[Kind, int] | None = None,
) -> Iterator[Line]:
    """Yield each kind of note, each cause of refusal, and then the counts. No target means a dry run.

    `kinds` are those that were asked for, and `left_out` counts the model's elements of the other kinds.
    """
    converted, unchanged, refused = (
        [each for each in conversions if each.status == status]
        for status in ("converted", "unchanged", "refused")
    )
    if converted and not fold:
        yield from _group([("converted", "good")], [(wall, None) for wall in converted], fold)
    notes = ((_PARTICULARS.sub("", note), (wall, note)) for wall in conversions for note in wall.notes)
    for _, remarks in _largest_first(notes):
        yield from _group([("note", "info")], remarks, fold)
    for cause, remarks in _largest_first((wall.cause or "", (wall, wall.reason)) for wall in refused):
        yield from _group([("refused", "error"), (f": {cause}", "strong")], remarks, fold)
    parts = sum(each.parts for each in converted) if to == "elemented" else 0
    noun = noun_for([each.kind for each in conversions] or kinds)
    share = f"{len(converted):,} of {counted(len(conversions), noun)}"
    yield line(
        (f"{'Converted' if target else 'Would convert'} {share}", "good" if converted else ""),
        f" to the {to} case",
        f", with {counted(parts, 'part')}." if parts else ".",
        (f" {len(refused):,} refused." if refused else "", "error"),
        f" {len(unchanged):,} unchanged: already {to}, or not selected." if unchanged else "",
    )
    if left_out:
        yield line((on_left_out(left_out), "faint"))
    yield line(f"Wrote {target}." if target else "This dry run wrote nothing.")


def _largest_first(keyed: Iterable[tuple[str, Remark]]) -> list[tuple[str, list[Remark]]]:
    groups: dict[str, list[Remark]] = {}
    for key, remark in keyed:
        groups.setdefault(key, []).append(remark)
    return sorted(groups.items(), key=lambda group: (-len(group[1]), group[0]))


def _group(heading: Sequence[Span], remarks: Sequence[Remark], fold: bool) -> Iterator[Line]:
    """Yield a heading and its walls. What is said of all of them alike is said once."""
    yield line(*heading, f" ({len(remarks):,})")
    shared = remarks[0][1] if len(remarks) > 1 and len({words for _, words in remarks}) == 1 else None
    if shared:
        yield line(shared, indent=2)
    for wall, words in shown(remarks, fold):
        identity = wall.global_id or f"#{wall.step_id}"
        yield line(
            (wall.name or f"Unnamed {noun_for([wall.kind])}", "strong"), (f"  {identity}", "faint"), indent=2
        )
        if words and not shared:
            yield line(words, indent=4)
    yield from rest(remarks, fold)
    yield BLANK
