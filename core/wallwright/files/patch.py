"""Writes a file's text again, with only the changed statements written anew."""

import re
from collections.abc import Iterable, Iterator

import numpy as np

from wallwright.errors import WallwrightError
from wallwright.files.grammar import Grammar, past, plain_statements
from wallwright.files.scanner import Layout
from wallwright.files.source import Source, Span, flatten
from wallwright.files.statements import Statement, plain_attribute, read_statement, reference
from wallwright.files.tracker import UNCHANGED, Changes, Edit

# The ends of a line are looked for within this many bytes.
_MARGIN = 200
_INDENT = re.compile(rb"(?<=[\r\n])[ \t]*\Z")
_REST_OF_LINE = re.compile(rb"[ \t]*(?:\r*\n|\r)")
_LINE_END = re.compile(rb"\r*\n|\r")
_GLOBAL_ID = re.compile(rb"'[0-9A-Za-z_$]{22}'")


class Patch:
    """A Patch applies a model's changes to the text of the file that it was read from."""

    def __init__(self, source: Source, layout: Layout, grammar: Grammar) -> None:
        self._source, self._layout, self._grammar = source, layout, grammar

    def text(self, changes: Changes) -> Iterator[bytes]:
        """Yield the text with the changes applied, in pieces. New statements go at the end of the data."""
        if changes == UNCHANGED:
            yield from self._source.pieces(0, self._source.size)
            return
        position, end_of_data = 0, self._end_of_data()
        for (start, end), replacement in sorted([*self._header(changes.header), *self._edits(changes.edits)]):
            yield from self._source.pieces(position, start)
            yield replacement
            position = end
        end = max(self._line_start(end_of_data) or end_of_data, position)
        yield from self._source.pieces(position, end)
        self._verify(flatten(changes.new))
        yield changes.new.replace(b"\n", self._line_end())
        yield from self._source.pieces(end, self._source.size)

    def _header(self, header: dict[bytes, bytes]) -> Iterator[tuple[Span, bytes]]:
        spans = {name: self._source.span(*span) for name, span in self._layout.header.items()}
        start, _ = spans[b"FILE_SCHEMA"]
        for name, statement in header.items():
            span = spans.get(name)
            yield (span, statement) if span else ((start, start), statement + self._line_end())

    def _edits(self, edits: Iterable[Edit]) -> Iterator[tuple[Span, bytes]]:
        by_id, layout = {edit.step_id: edit for edit in edits}, self._layout
        found = np.flatnonzero(np.isin(layout.step_ids, list(by_id)))
        spans = {
            int(layout.step_ids[n]): self._source.span(int(layout.starts[n]), int(layout.ends[n]))
            for n in found
        }
        deleted = {step_id: spans[step_id] for step_id, edit in by_id.items() if edit.after is None}
        spared = self._spared(deleted) if layout.held else {}
        for step_id, span in spans.items():
            _, before, after = by_id[step_id]
            if after:
                old, new = _parsed(f"{before};".encode()), _parsed(f"{after};".encode())
                yield span, self._merged(self._statement(span), old, new)
            elif step_id not in spared:
                yield self._with_its_line(span), b""
            elif remainder := spared[step_id]:
                yield span, remainder

    def _merged(self, written: Statement, before: Statement, after: Statement) -> bytes:
        """Return the text of an edited statement.

        An attribute that did not change keeps its text, and with it whatever could not be read.
        """
        attributes = []
        for position, tokens in enumerate(after.attributes):
            if _attribute(before, position) == tokens:
                attributes.append(_attribute(written, position))
            elif plain_attribute(tokens, self._grammar) is None:
                raise _unwritable(after)
            else:
                attributes.append(self._with_unread_members(tokens, _attribute(written, position)))
        if after.name == before.name:
            attributes += written.attributes[len(attributes) :]
        return after._replace(attributes=attributes).text()

    def _with_unread_members(self, tokens: list[bytes], written: list[bytes]) -> list[bytes]:
        unread = _members(written, self._layout.unread)
        if not unread or tokens[0] not in (b"(", b"$"):
            return tokens
        return [b"(", b",".join([*filter(None, [b"".join(tokens[1:-1])]), *unread]), b")"]

    def _spared(self, deleted: dict[int, Span]) -> dict[int, bytes | None]:
        """Return the deleted statements that must stay, because statements that were not read need them.

        Those are the relationships of which the unread statements are members, and any geometry or material
        that they use. A deleted object stays deleted. Each step id maps to its new text, or to None to keep
        the old.
        """
        layout = self._layout
        statements = {step_id: self._statement(span) for step_id, span in deleted.items()}
        objects = {i for i, each in statements.items() if _GLOBAL_ID.match(b"".join(_attribute(each, 0)))}
        spared: dict[int, bytes | None] = {}
        needed = list(layout.held)
        for step_id in objects:
            rest = _remainder(statements[step_id], layout.unread & layout.held)
            if rest and not _references(rest) & objects:
                spared[step_id] = rest.text()
                needed += _references(rest)
        while needed:
            step_id = needed.pop()
            if step_id in statements and step_id not in objects and step_id not in spared:
                spared[step_id] = None
                needed += _references(statements[step_id])
        return spared

    def _verify(self, text: bytes) -> None:
        position, plain = 0, plain_statements(self._grammar.schema, spaced=False)
        while (position := past(plain, text, position)) < len(text):
            statement = _parsed(text, position)
            if not all(plain_attribute(each, self._grammar) for each in statement.attributes):
                raise _unwritable(statement)
            position = statement.end

    def _statement(self, span: Span) -> Statement:
        # The statement may lack its semicolon.
        return _parsed(flatten(self._source.read(*span)) + b";")

    def _with_its_line(self, span: Span) -> Span:
        start, end = span
        line_start, rest = self._line_start(start), _REST_OF_LINE.match(self._source.read(end, end + _MARGIN))
        return (line_start, end + rest.end()) if line_start and rest else span

    def _line_start(self, place: int) -> int | None:
        """Return the start of the line at `place`, or None unless only indentation comes before `place`."""
        indent = _INDENT.search(self._source.read(max(place - _MARGIN, 0), place))
        return place - len(indent[0]) if indent else None

    def _end_of_data(self) -> int:
        return self._source.span(self._layout.end_of_data, self._layout.end_of_data + 1)[0]

    def _line_end(self) -> bytes:
        """Return the last line ending in the data, which is empty for a file on one line."""
        end = self._end_of_data()
        found: list[bytes] = _LINE_END.findall(self._source.read(max(end - _MARGIN, 0), end))
        return found[-1] if found else b""


def _parsed(text: bytes, start: int = 0) -> Statement:
    if not (statement := read_statement(text, start)):
        shown = text[start : start + 80].decode("latin-1")
        raise WallwrightError(f"cannot be written: {shown!a} is not a well-formed statement")
    return statement


def _unwritable(statement: Statement) -> WallwrightError:
    return WallwrightError(f"cannot be written: #{statement.step_id} has a value that IFC cannot hold")


def _attribute(statement: Statement, position: int) -> list[bytes]:
    return statement.attributes[position] if position < len(statement.attributes) else [b"$"]


def _members(tokens: list[bytes], among: frozenset[int]) -> list[bytes]:
    """Return the references in a simple list whose step ids are `among` those given."""
    if not among or tokens[:1] != [b"("] or tokens.count(b"(") > 1:
        return []
    return [token for token in tokens if reference(token) in among]


def _references(statement: Statement) -> set[int]:
    return {step_id for tokens in statement.attributes for token in tokens if (step_id := reference(token))}


def _remainder(statement: Statement, members: frozenset[int]) -> Statement | None:
    """Return the relationship with only these members left, or None if it has none of them."""
    lists = [_members(tokens, members) for tokens in statement.attributes]
    if not statement.name.startswith(b"IFCREL") or not any(lists):
        return None
    attributes = [
        [b"(", b",".join(kept), b")"] if kept else tokens
        for kept, tokens in zip(lists, statement.attributes, strict=True)
    ]
    return statement._replace(attributes=attributes)
