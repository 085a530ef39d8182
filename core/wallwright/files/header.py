"""Reads the header section: which schema a file names, and what it says about itself."""

import re
from collections.abc import Callable
from typing import NamedTuple

from wallwright.errors import WallwrightError
from wallwright.files import strings
from wallwright.files.grammar import many
from wallwright.files.source import NOT_IFC, Span
from wallwright.files.statements import GAP, Statement, read_statement

FIELDS = {
    b"FILE_DESCRIPTION": ("description", "implementation_level"),
    b"FILE_NAME": (
        "name",
        "time_stamp",
        "author",
        "organization",
        "preprocessor_version",
        "originating_system",
        "authorization",
    ),
}
_LISTS = "description", "author", "organization"

# IFC4.1 and 4.2 have the walls of IFC4, and some of the infrastructure of IFC4.3.
_NEAREST = {
    r"IFC2X3(?!\d)[\w -]{0,30}": ("IFC2X3",),
    r"IFC4X3(?!\d)[\w -]{0,30}": ("IFC4X3_ADD2",),
    r"IFC4X[12](?!\d)[\w -]{0,30}": ("IFC4", "IFC4X3_ADD2"),
    r"(IFC4|IFC4X0|IFC2X4)(?![X\d])[\w -]{0,30}": ("IFC4",),
}
_START = re.compile(b"%b%bISO-10303-21" % (many(rb"\xef\xbb\xbf|\s"), GAP), re.IGNORECASE)
_LANDMARK = re.compile(
    rb"(?P<comment>/\*(?s:.*?)(?:\*/|\Z))|(?P<data>DATA\s*+[;(]|#\d++\s*+=)|FILE_[A-Z]++\s*+[(/]",
    re.IGNORECASE,
)
_MOST_STATEMENTS = 100


class Header(NamedTuple):
    """A Header holds what was read from the header section, and where its statements stand."""

    schema: str
    """The schema, as the file names it."""
    plain: dict[bytes, bytes]
    """The statements of FIELDS, well-formed whatever the file holds."""
    spans: dict[bytes, Span]
    end: int


def read_header(text: bytes, note: Callable[[str], object], encoding: str | None) -> Header:
    """Read the header of a file's flat text. `note` is called with a message for each guess made."""
    if not (start := _START.match(text)):
        if text and b"ISO-10303-21".startswith(text):
            raise WallwrightError("is truncated: it has no header")
        raise WallwrightError(NOT_IFC)
    found: dict[bytes, Statement] = {}
    spans, position, count = {}, start.end(), 0
    while (mark := _LANDMARK.search(text, position)) and not mark["data"]:
        position = mark.end()
        if not mark["comment"]:
            count += 1
        if count > _MOST_STATEMENTS:
            raise WallwrightError("is not an IFC file: its header does not end")
        if statement := read_statement(text, mark.start()):
            found[statement.name], spans[statement.name] = statement, (mark.start(), statement.end)
            position = statement.end
    if not mark:
        raise WallwrightError("is truncated: it has no DATA section")
    schemas = _texts(found.get(b"FILE_SCHEMA"), 0, note, encoding)
    if not schemas:
        raise WallwrightError("has an unknown schema: its header has no FILE_SCHEMA")
    # What is wrong with a path or a name in the header says nothing about the model, so notes are dropped.
    plain = {
        name: header_statement(name, [_texts(found.get(name), n, str, encoding) for n in range(len(fields))])
        for name, fields in FIELDS.items()
    }
    return Header(schemas[0].strip(), plain, spans, mark.start())


def _texts(
    statement: Statement | None, position: int, note: Callable[[str], object], encoding: str | None
) -> list[str]:
    tokens = statement.attributes[position] if statement and position < len(statement.attributes) else []
    return [strings.decode(token, note, encoding) for token in tokens if token.startswith(b"'")]


def header_statement(name: bytes, texts: list[list[str]]) -> bytes:
    """Return the header statement `name` in plain form, given the texts of each of its fields."""
    attributes = []
    for field, each in zip(FIELDS[name], texts, strict=True):
        literals = [strings.encode(text) for text in each or [""]]
        attributes.append(b"(%b)" % b",".join(literals) if field in _LISTS else literals[0])
    return b"%b(%b);" % (name, b",".join(attributes))


def nearest_schemas(schema: str) -> tuple[str, ...]:
    """Return the schemas that a file of this schema can be read as, among those every IfcOpenShell has."""
    for pattern, nearest in _NEAREST.items():
        if re.fullmatch(pattern, schema, re.IGNORECASE):
            return nearest
    known = "IFC2X3, IFC4 and IFC4X3 can be read"
    if not schema.upper().startswith("IFC"):
        raise WallwrightError(f"is not an IFC file but STEP of the unknown schema {schema[:60]!r}; {known}")
    raise WallwrightError(f"has the unknown schema {schema[:60]!r}; {known}")
