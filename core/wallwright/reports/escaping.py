"""Escapes a model's text, so that no terminal or spreadsheet takes it for a command."""

import csv
import io
import re
from collections.abc import Iterable

from wallwright.settings.reporting import CSV_STYLES, CsvStyle, one_of

# This matches control characters, line separators, direction overrides, and what XML or UTF-8 cannot hold.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_FORMULA = r"[=+\-@\uff1d\uff0b\uff0d\uff20]"
# These match where a formula would start: at the start of a cell, or behind the other style's separator,
# since a reader that splits at that one misses the quotes around the cell.
_FORMULA_STARTS: dict[CsvStyle, re.Pattern[str]] = {
    style: re.compile(rf'^(?=\s*{_FORMULA})|(?<={other})(?=[\s"]*{_FORMULA})')
    for style, other in zip(CSV_STYLES, ";,", strict=True)
}


def printable(text: str) -> str:
    r"""Return the text on one line, with characters that a terminal would obey spelled out, as in \x1b."""
    return _UNPRINTABLE.sub(_spelled, text)


def _spelled(match: re.Match[str]) -> str:
    return " " if match[0] in "\t\n\r" else match[0].encode("unicode_escape").decode()


def spreadsheet(rows: Iterable[Iterable[object]], style: CsvStyle = "comma") -> bytes:
    """Return the rows as CSV in which no text can be taken for a formula.

    It starts with a byte order mark, without which Excel would garble the accents.
    """
    separator = ";" if one_of(CSV_STYLES, style, "csv_style") == "semicolon" else ","
    sheet = io.StringIO()
    # Quotes keep a name whole where a spreadsheet splits at both separators.
    writer = csv.writer(sheet, delimiter=separator, quoting=csv.QUOTE_NONNUMERIC)
    writer.writerows([_cell(content, style) for content in row] for row in rows)
    return sheet.getvalue().encode("utf-8-sig")


class _DecimalComma(float):
    """This number is written with a decimal comma. It is still a number, and so gets no quotes."""

    def __repr__(self) -> str:
        return super().__repr__().replace(".", ",")


def _cell(content: object, style: CsvStyle) -> object:
    if isinstance(content, str):
        return _FORMULA_STARTS[style].sub("'", printable(content))
    return _DecimalComma(content) if style == "semicolon" and isinstance(content, float) else content
