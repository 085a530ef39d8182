"""Takes one statement apart, however it is written, and makes its attributes plain.

All of this works on flat text, which has no line breaks.
"""

import math
import re
import sys
from collections.abc import Callable
from typing import NamedTuple

from wallwright.files import strings
from wallwright.files.grammar import BINARY, ENUMERATION, NUMBER, Grammar, many, value

MAX_STEP_ID = 2**31 - 1

_COMMENT = rb"/\*(?s:.*?)(?:\*/|\Z)"
GAP = many(rb"\s++|%b" % _COMMENT)
_ENDS_VALUE = rb"\s*+(?:[,)]|/\*)"
_STANDARD_STRING = b"'%b'(?=%b)" % (many(rb"[^'\\]++|''|\\\\|\\X0\\|\\P[A-I]\\|\\S\\.|\\"), _ENDS_VALUE)
# Some exporters do not double apostrophes. Such a string ends where a value can, and within its statement.
_CARELESS_STRING = b"'%b'(?=%b)" % (
    many(rb"[^';#]++|#(?!\d++\s*+=)|;(?!\s*+(?:ENDSEC|FILE_))|''(?!\s*+[,)])|'(?!%b|\s++')" % _ENDS_VALUE),
    _ENDS_VALUE,
)
_DIALECTS = [
    re.compile(rb"%b|%b|[(),;=']|[^\s(),;='/]++|/" % (string, _COMMENT))
    for string in (_STANDARD_STRING, _CARELESS_STRING)
]
_HEAD = re.compile(rb"(?:#(\d{1,20})%b=%b|)(!?\w++)%b\(" % (GAP, GAP, GAP))
_TAIL = re.compile(rb"%b;|(?=\s*+(?:#\d++\s*+=|ENDSEC))" % GAP)
_AS_IT_IS = re.compile(b"|".join([rb"[$*]", ENUMERATION, BINARY, NUMBER]))
_REAL = re.compile(rb"[-+]?(?:\d++\.?\d*+|\.\d++)(?:E[-+]?\d++)?")
_REFERENCE = re.compile(rb"#0*(\d{1,10})(?!\d)")
# This is the only type whose value holds references.
_SET = b"IFCPROPERTYSETDEFINITIONSET"
_SHAPE = re.compile(value(b"v", b"#", b"t") + rb"|s\(\(#(?:,#)*+\)\)")


class Statement(NamedTuple):
    """A Statement is one entity or header entry, split into tokens. `end` is where it ends in the text."""

    step_id: int
    """The step id, which is 0 for a statement of the header."""
    name: bytes
    attributes: list[list[bytes]]
    """The tokens of each attribute, as they are written."""
    end: int
    careless: bool
    """Whether the statement has an apostrophe that should have been doubled."""

    def text(self) -> bytes:
        return b"#%d=%b(%b);" % (self.step_id, self.name, b",".join(map(b"".join, self.attributes)))


def read_statement(text: bytes, start: int = 0, limit: int = sys.maxsize) -> Statement | None:
    """Return the statement at `start`, or None if there is none or its brackets or quotes do not match."""
    if head := _HEAD.match(text, start, limit):
        for careless, dialect in enumerate(_DIALECTS):
            attributes, end = _split(dialect, text, head.end(), limit)
            if attributes and (tail := _TAIL.match(text, end)):
                attributes = [] if attributes == [[]] else attributes
                return Statement(int(head[1] or 0), head[2].upper(), attributes, tail.end(), bool(careless))
    return None


def _split(dialect: re.Pattern[bytes], text: bytes, start: int, limit: int) -> tuple[list[list[bytes]], int]:
    attributes: list[list[bytes]] = [[]]
    depth = 0
    for found in dialect.finditer(text, start, limit):
        token = found[0]
        if token in (b";", b"=", b"'"):
            break
        if token == b")" and not depth:
            return attributes, found.end()
        if token == b"," and not depth:
            attributes.append([])
        elif not token.startswith(b"/*"):
            if token == b"(":
                depth += 1
            elif token == b")":
                depth -= 1
            attributes[-1].append(token)
    return [], start


def _decode(literal: bytes) -> str:
    return strings.decode(literal, str)


def plain_attribute(
    tokens: list[bytes], grammar: Grammar, decode: Callable[[bytes], str] = _decode
) -> bytes | None:
    """Return the tokens of an attribute as plain text, or None if they are not a valid value."""
    plain, shape = [], bytearray()
    for token in tokens:
        if token in (b"(", b",", b")"):
            kind, written = token, token
        elif token.startswith(b"'"):
            kind, written = b"v", strings.encode(decode(token))
        elif token.upper() in grammar.types:
            kind, written = b"s" if token.upper() == _SET else b"t", token.upper()
        elif (step_id := reference(token)) is not None:
            kind, written = b"#", b"#%d" % step_id
        elif scalar := _plain_scalar(token.upper()):
            kind, written = b"v", scalar
        else:
            return None
        shape += kind
        plain.append(written)
    return b"".join(plain) if _SHAPE.fullmatch(shape) else None


def _plain_scalar(token: bytes) -> bytes | None:
    if _AS_IT_IS.fullmatch(token):
        return token
    if _REAL.fullmatch(token) and math.isfinite(number := float(token)):
        return b"%.17E" % number if abs(number) >= sys.float_info.min else b"0."
    return None


def reference(token: bytes) -> int | None:
    """Return the step id that a token refers to, or None if it is not a valid reference."""
    found = _REFERENCE.fullmatch(token)
    return int(found[1]) if found and int(found[1]) <= MAX_STEP_ID else None


def mentioned(text: bytes) -> set[int]:
    """Return every number that looks like a step id in the text, which need not be well formed."""
    return {step_id for step_id in map(int, _REFERENCE.findall(text)) if step_id <= MAX_STEP_ID}
