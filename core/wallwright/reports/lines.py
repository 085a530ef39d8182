"""Text for a person, as lines that a terminal may colour and wrap."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias, TypeVar

from wallwright.findings import Severity
from wallwright.reports.escaping import printable

T = TypeVar("T")

Style: TypeAlias = Severity | Literal["", "strong", "faint", "good", "command"]
Span: TypeAlias = tuple[str, Style]

# This many entries of a long list are shown.
FOLD = 5


class Line(NamedTuple):
    """A Line is an indented row of spans, each a piece of text with its style."""

    spans: tuple[Span, ...] = ()
    indent: int = 0


BLANK = Line()


def line(*parts: str | Span | None, indent: int = 0) -> Line:
    """Return a Line of the parts that are not empty, with their control characters spelled out.

    Every line is made here, so no control character reaches a terminal.
    """
    spans: list[Span] = [(part, "") if isinstance(part, str) else part for part in parts if part]
    return Line(tuple((printable(text), style) for text, style in spans if text), indent)


def as_plain(lines: Iterable[Line]) -> str:
    """Return the lines as text without colour."""
    return "".join(f"{' ' * each.indent}{''.join(text for text, _ in each.spans)}\n" for each in lines)


def shown(members: Sequence[T], fold: bool) -> Sequence[T]:
    """Return the entries of a list to show, which with `fold` are the first few.

    A list that is only one too long is shown whole, as hiding one entry would save nothing.
    """
    return members[:FOLD] if fold and len(members) > FOLD + 1 else members


def rest(members: Sequence[object], fold: bool) -> Iterator[Line]:
    """Yield a line that counts the entries that `shown` hides, if it hides any."""
    if hidden := len(members) - len(shown(members, fold)):
        yield line((f"... and {hidden:,} more; --all lists them", "faint"), indent=2)
