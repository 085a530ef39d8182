"""Text for a person, as lines that a terminal may colour and wrap."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from wallwright.findings import Severity
from wallwright.reports.escaping import printable

T = TypeVar("T")

Style: TypeAlias = Severity | Literal["", "strong", "faint", "good", "command"]
Span: TypeAlias = tuple[str, Style]

# How many members of a long run are shown.
FOLD = 5


class Line(NamedTuple):
    spans: tuple[Span, ...] = ()
    indent: int = 0


BLANK = Line()


def line(*parts: str | Span | None, indent: int = 0) -> Line:
    """Every line is made here, so no control character reaches a terminal."""
    spans: list[Span] = [(part, "") if isinstance(part, str) else part for part in parts if part]
    return Line(tuple((printable(text), style) for text, style in spans if text), indent)


def as_plain(lines: Iterable[Line]) -> str:
    return "".join(f"{' ' * each.indent}{''.join(text for text, _ in each.spans)}\n" for each in lines)


def shown(members: Sequence[T], fold: bool) -> Sequence[T]:
    """To hide a single member would save nothing."""
    return members[:FOLD] if fold and len(members) > FOLD + 1 else members


def rest(members: Sequence[object], fold: bool) -> Iterator[Line]:
    if hidden := len(members) - len(shown(members, fold)):
        yield line((f"... and {hidden:,} more; --all lists them", "faint"), indent=2)
