"""A model's text stays text, wherever it is shown."""

import csv
import io
import re
from collections.abc import Iterable

# Control characters, line separators, direction overrides, and what XML or UTF-8 cannot hold.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")


def printable(text: str) -> str:
    r"""On one line, with each character that a terminal would obey spelled out, such as \x1b."""
    return _UNPRINTABLE.sub(_spelled, text)


def _spelled(match: re.Match[str]) -> str:
    return " " if match[0] in "\t\n\r" else match[0].encode("unicode_escape").decode()


def spreadsheet(rows: Iterable[Iterable[object]]) -> bytes:
    """CSV in which no text is a formula. Without the byte order mark, Excel would garble the accents."""
    sheet = io.StringIO()
    # Quotes keep a name whole where a spreadsheet splits at semicolons too.
    csv.writer(sheet, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_cell, row) for row in rows)
    return sheet.getvalue().encode("utf-8-sig")


def _cell(content: object) -> object:
    if not isinstance(content, str):
        return content
    return "'" * bool(_FORMULA.match(content)) + printable(content)
