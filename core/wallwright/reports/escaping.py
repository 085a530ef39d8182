"""Escapes a model's text, so that no terminal or spreadsheet takes it for a command."""

import csv
import io
import re
from collections.abc import Iterable

# This matches control characters, line separators, direction overrides, and what XML or UTF-8 cannot hold.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]")


def printable(text: str) -> str:
    r"""Return the text on one line, with characters that a terminal would obey spelled out, as in \x1b."""
    return _UNPRINTABLE.sub(_spelled, text)


def _spelled(match: re.Match[str]) -> str:
    return " " if match[0] in "\t\n\r" else match[0].encode("unicode_escape").decode()


def spreadsheet(rows: Iterable[Iterable[object]]) -> bytes:
    """Return the rows as CSV in which no text can be taken for a formula.

    It starts with a byte order mark, without which Excel would garble the accents.
    """
    sheet = io.StringIO()
    # Quotes keep a name whole where a spreadsheet splits at semicolons too.
    csv.writer(sheet, quoting=csv.QUOTE_NONNUMERIC).writerows(map(_cell, row) for row in rows)
    return sheet.getvalue().encode("utf-8-sig")


def _cell(content: object) -> object:
    if not isinstance(content, str):
        return content
    return f"'{printable(content)}" if _FORMULA.match(content) else printable(content)
