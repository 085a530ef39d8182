"""Patterns for plain statements, which are the only kind that IfcOpenShell is given.

A plain statement is well formed, of a known class, and has no comments or odd escapes. On anything else the
parser may lose the rest of the file, misread it or crash. Nearly every statement of a real file is plain
already, so one regular expression passes over thousands of them at a time.
"""

import re
import sys
from collections.abc import Iterable
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

import ifcopenshell

from wallwright.spreading import helpers_for, spread

_PIECE, _PIECES_FOR_A_PROCESS = 2**20, 10


def many(pattern: bytes) -> bytes:
    """Return a pattern that matches `pattern` any number of times, without backtracking."""
    # Before 3.11.5, Python keeps the half of a repetition that failed, unless an alternative follows it.
    return (b"(?:%b)*+" if sys.version_info >= (3, 11, 5) else b"(?:%b|(?!))*+") % pattern


def past(pattern: re.Pattern[bytes], text: bytes, start: int) -> int:
    """Return where a match of the pattern at `start` ends, or `start` if there is no match."""
    found = pattern.match(text, start)
    return found.end() if found else start


def past_in_pieces(pattern: re.Pattern[bytes], text: bytes, start: int) -> int:
    """Return the same as `past` for a pattern of statements, on several cores where that is allowed."""
    cuts = {text.find(b";#", n) + 1 or len(text) for n in range(start + _PIECE, len(text), _PIECE)}
    pieces = list(pairwise([start, *sorted(cuts | {len(text)})]))
    if not (helpers := helpers_for(len(pieces), each=_PIECES_FOR_A_PROCESS)):
        return past(pattern, text, start)
    is_whole = spread(lambda piece: bool(pattern.fullmatch(text, *piece)), pieces, helpers)
    # A cut may lie within a string. The piece before it is then not whole, and the match goes on from there.
    first, _ = pieces[is_whole.index(False)] if False in is_whole else pieces[-1]
    return past(pattern, text, first)


def value(scalar: bytes, reference: bytes, type_name: bytes) -> bytes:
    """Return a pattern for one attribute, nested as deeply as any in IFC, from patterns for its tokens."""
    typed = rb"%b\((?:%b|%b)\)" % (type_name, scalar, _list(scalar))
    simple = b"%b|%b" % (reference, scalar)
    return b"|".join([simple, _list(b"|".join([simple, _list(simple), typed])), typed])


def _list(member: bytes) -> bytes:
    return rb"\( *+%b\)" % many(rb"(?:%b)(?:, *+|(?=\))| ++(?:, *+|(?=\))))" % member)


def _tight_list(member: bytes, space: bytes) -> bytes:
    """Return a pattern for a list. It matches twice as fast as `_list`, but compiles half as fast."""
    return space.join([rb"\(", member + many(space + b"," + space + member), rb"\)"])


ENUMERATION = rb"\.[A-Z0-9_]++\."
BINARY = rb'"(?:0|[0-3][0-9A-F]++)"'
# These bounds keep a number within the range of a double.
NUMBER = rb"[-+]?+[0-9]{1,30}+(?:\.[0-9]{0,60}+(?:[Ee][-+]?+0?[0-9]{1,2}|)|)"
_REAL = rb"-?+[0-9]{1,30}+\.[0-9]{0,60}+(?:E[-+]?+0?[0-9]{1,2}|)"
_REFERENCE = rb"#[0-9]{1,9}+"
_ESCAPES = (
    rb"''",
    rb"\\\\",
    rb"\\S\\[ -&(-\[\]-~]",
    rb"\\X\\[0-9A-F]{2}",
    rb"\\X2\\(?:(?!D[89A-F])[0-9A-F]{4})+\\X0\\",
)
# Bytes beyond ASCII pass, since they are frequent and easy to escape afterwards.
_CHARACTERS = rb"[ -&(-\[\]-~\x80-\xff]*+"
_STRING = b"'%b(?:'(?!')|%b')" % (_CHARACTERS, many(b"(?:%b)%b" % (b"|".join(_ESCAPES), _CHARACTERS)))
_SCALAR = b"|".join([rb"\$", _STRING, ENUMERATION, rb"\*", BINARY, NUMBER])
# Most statements of a large file describe faces, and are passed over sooner by patterns of their own.
_OF_FACES = b"IFC(?:%b)" % b"|".join(
    [
        rb"CARTESIANPOINT\(%b\)" % _tight_list(_REAL, b""),
        rb"POLYLOOP\(%b\)" % _tight_list(_REFERENCE, b""),
        rb"FACE(?:\(%b\)|OUTERBOUND\(%b,\.[TF]\.\))" % (_tight_list(_REFERENCE, b""), _REFERENCE),
    ]
)


class Grammar(NamedTuple):
    """A Grammar holds the names, in upper case, that a schema allows in a file."""

    schema: str
    classes: dict[bytes, int]
    """Maps each class to its number of attributes."""
    types: frozenset[bytes]


@cache
def grammar_of(schema: str) -> Grammar:
    declarations = ifcopenshell.schema_by_name(schema).declarations()
    entities = filter(None, (each.as_entity() for each in declarations))
    classes = {each.name().upper().encode(): each.attribute_count() for each in entities}
    types = frozenset(
        each.name().upper().encode()
        for each in declarations
        if each.as_type_declaration() or each.as_enumeration_type()
    )
    return Grammar(schema, classes, types)


@cache
def plain_statements(schema: str, *, spaced: bool) -> re.Pattern[bytes]:
    """Return a pattern that matches any number of plain statements, in text without line breaks.

    `spaced` allows spaces between values, which takes a third more time.
    """
    grammar, space = grammar_of(schema), b" *+" if spaced else b""
    # Enumerations are typed so rarely that they are not worth compiling.
    types = _any_of(name for name in grammar.types if not name.endswith(b"ENUM"))
    lists = _tight_list(_REFERENCE, space), _tight_list(_REAL, space)
    attributes = _tight_list(b"(?:%b|%b|%b)" % (*lists, value(_SCALAR, _REFERENCE, types)), space)
    entity = b"(?:%b|%b)" % (_OF_FACES, _class(grammar.classes) + space + attributes)
    statement = space.join([rb"#[1-9][0-9]{0,8}+", b"= *+" + entity, b";"])
    return re.compile(many(statement + rb"[ \t]*+"))


def _class(classes: dict[bytes, int]) -> bytes:
    if not ifcopenshell.version.startswith("0.8"):
        return _any_of(classes)
    # IfcOpenShell 0.8 does not fill in the attributes that a statement lacks, and fails on them later.
    attribute = rb"[^(),';]++|'[^']*+'"
    for _ in range(3):
        attribute = rb"[^(),';]++|'[^']*+'|\(%b\)" % many(attribute + b"|,")
    return b"(?:%b)" % b"|".join(
        rb"%b(?= *+\((?:%b,){%d} *+[^ )])"
        % (_any_of(name for name in classes if classes[name] == count), many(attribute), max(count - 1, 0))
        for count in sorted(set(classes.values()))
    )


def _any_of(words: Iterable[bytes]) -> bytes:
    """Return a pattern for any of the words that looks at each letter only once, however many they are."""
    ordered = sorted(words, reverse=True)
    if len(ordered) == 1:
        return ordered[0]
    branches = [
        first + _any_of(word[1:] for word in group)
        for first, group in groupby(ordered, lambda word: word[:1])
    ]
    return branches[0] if len(branches) == 1 else b"(?:%b)" % b"|".join(branches)
