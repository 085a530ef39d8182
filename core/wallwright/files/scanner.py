"""Turns the text of a file into plain statements for the parser, and lists all that was left out."""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wallwright.errors import WallwrightError
from wallwright.files import strings
from wallwright.files.code_pages import decoded, unmasked
from wallwright.files.garbling import escaped_text, garbling, raw_text
from wallwright.files.grammar import Grammar, grammar_of, many, past, past_in_pieces, plain_statements
from wallwright.files.header import nearest_schemas, read_header
from wallwright.files.source import Source, Span
from wallwright.files.statements import (
    GAP,
    MAX_STEP_ID,
    Statement,
    mentioned,
    plain_attribute,
    read_statement,
)
from wallwright.files.step_ids import Integers, Mentions, find_mentions, repeated, undefined

Kind = Literal["unknown-class", "dangling-reference", "repeated-id", "malformed"]

_BETWEEN = re.compile(GAP + many(b";" + GAP))
_SECTION = re.compile(rb"(?:(?P<close>ENDSEC)|DATA)%b(?:\([^;]{0,1000}\)\s*+|);" % GAP, re.IGNORECASE)
_END = re.compile(b"END-ISO-10303-21" + _BETWEEN.pattern, re.IGNORECASE)
_DEFINITION = re.compile(rb"#(\d{1,20})\s*+=")
_NEXT_STATEMENT = re.compile(rb"#\d{1,20}\s*+=|(?i:ENDSEC\s*+;|END-ISO-10303-21)|\Z")
_BEYOND_ASCII = re.compile(rb"[\x80-\xff]++")
_RAW_OR_BYTE_ESCAPE = re.compile(b"%b|%b" % (strings.RAW.pattern, strings.BYTE_ESCAPE.pattern))
_CLASS = re.compile(rb"=\s*+(\w++)\s*+\(")
# A broken statement can send the search for its end through the whole file. After this many, searches end
# at the next thing that looks like a statement.
_LONG_SEARCHES = 20


class Skipped(NamedTuple):
    """Skipped tells of something in the file that is not in the model.

    Saving carries it over. Baselines know such a finding by its `message`, so a change of wording would make
    an accepted one new.
    """

    step_id: int | None
    kind: Kind
    message: str


@dataclass(frozen=True)
class Layout:
    """A Layout says where each statement stands in the flat text, which is the file's without line breaks."""

    step_ids: NDArray[np.int32]
    starts: Integers
    ends: Integers
    header: dict[bytes, Span]
    end_of_data: int
    unread: frozenset[int]
    """The step ids that the file defines or refers to, and that the model lacks."""
    held: frozenset[int]
    """The step ids that unread text refers to."""
    incomplete: frozenset[int]
    """The step ids of the statements that refer to one which was left out."""


class Scan(NamedTuple):
    """A Scan holds the text for the parser, the file's layout, what was left out, and what was guessed."""

    plain: bytearray
    layout: Layout
    skipped: tuple[Skipped, ...]
    notices: tuple[str, ...]


def scan(source: Source) -> Scan:
    try:
        return _Scanner(source).run()
    except WallwrightError as error:
        # Double-byte text that is read byte by byte may be what broke the scan.
        if not source.code_page and (advice := garbling(raw_text(source.flat()))):
            raise WallwrightError(f"{error}. {advice}") from error
        raise


class _Scanner:
    def __init__(self, source: Source) -> None:
        self.source, self.text = source, source.flat()
        self.notices: dict[str, None] = {}
        self.header = read_header(self.text, self.notices.setdefault, source.code_page)
        self.grammar = self._grammar()
        self.is_ascii = np.frombuffer(self.text, np.uint8, offset=self.header.end).max() < 0x80
        self.byte_escapes = escaped_text(self.text, self.header.end)
        self.is_bytewise = bool(source.code_page and garbling(self.byte_escapes))
        self.escaped: dict[bytes, bytes] = {}
        self.plain = bytearray()
        # Each pair is a place in the plain text, and the offset to the flat text from that place on.
        self.shifts: list[tuple[int, int]] = []
        self.skipped: list[tuple[int, Skipped]] = []
        self.unread: set[int] = set()
        self.held: set[int] = set()
        self.incomplete: set[int] = set()
        self.broken = 0

    def _grammar(self) -> Grammar:
        candidates = [grammar_of(schema) for schema in nearest_schemas(self.header.schema)]
        used = {each[1].upper() for each in _CLASS.finditer(self.text)} if candidates[1:] else set()
        grammar = min(candidates, key=lambda each: len(used.difference(each.classes)))
        if grammar.schema != self.header.schema.upper():
            self.notices.setdefault(f"The schema {self.header.schema} was read as {grammar.schema}.")
        return grammar

    def run(self) -> Scan:
        self.plain += b"ISO-10303-21;HEADER;%bFILE_SCHEMA(('%b'));ENDSEC;DATA;" % (
            b"".join(self.header.plain.values()),
            self.grammar.schema.encode(),
        )
        end_of_data = self._read_data()
        if self.source.code_page:
            self._check_code_page(self.source.code_page)
        else:
            self._check_guess()
        self.plain += b"ENDSEC;END-ISO-10303-21;"
        self.text = b""
        mentions = find_mentions(self.plain)
        step_ids = mentions.step_ids.compress(mentions.defines)
        starts, ends = self._in_text(mentions.starts), self._in_text(mentions.ends - 1) + 1
        self._find_dangling(mentions, step_ids, starts)
        kept = self._drop_repeated(mentions, step_ids, starts)
        if self.unread:
            self.unread.difference_update(step_ids[np.isin(step_ids, list(self.unread))].tolist())
        if not kept.all():
            step_ids, starts, ends = step_ids[kept], starts[kept], ends[kept]
        layout = Layout(
            step_ids,
            starts,
            ends,
            self.header.spans,
            end_of_data,
            frozenset(self.unread),
            frozenset(self.held),
            frozenset(self.incomplete),
        )
        skipped = tuple(each for _, each in sorted(self.skipped, key=lambda pair: pair[0]))
        return Scan(self.plain, layout, skipped, tuple(self.notices))

    def _check_guess(self) -> None:
        """Note if the text, for which no code page was named, seems to be in one."""
        raw = b"" if self.is_ascii else raw_text(self.text, self.header.end)
        if advice := garbling(raw) or garbling(self.byte_escapes):
            self.notices.pop(strings.NOT_UTF8, None)
            self.notices.setdefault(advice)

    def _check_code_page(self, code_page: str) -> None:
        """Refuse raw text that is not in the code page named, and note if it seems to be in another."""
        if self.is_bytewise:
            if decoded(self.byte_escapes, code_page) is None:
                cause = "some of its escaped bytes are no characters there"
                raise WallwrightError(f"is not in the encoding {code_page}: {cause}; name another encoding")
            self.notices.setdefault(f"Escapes of single bytes were read as {code_page}, not as Latin-1.")
        if self.is_ascii:
            return
        is_utf8 = decoded(unmasked(self.text[self.header.end :], code_page), "utf-8") is not None
        for found in _BEYOND_ASCII.finditer(self.text, self.header.end):
            try:
                unmasked(found[0], code_page).decode(code_page)
            except UnicodeDecodeError as error:
                line, byte = self.source.line_number(found.start()), error.object[error.start]
                cause = f"is not in the encoding {code_page}: line {line} has the byte 0x{byte:02X}"
                advice = "it seems to be utf-8" if is_utf8 else "name another encoding"
                raise WallwrightError(f"{cause}, which starts no character there; {advice}") from None
        if is_utf8 and not code_page.startswith("utf-8"):
            self.notices.setdefault(
                f"The text was read as {code_page}, but is also valid UTF-8. "
                "If names are garbled, give --encoding utf-8."
            )

    def _read_data(self) -> int:
        """Read the data sections, and return the place where new statements belong."""
        text, position, close = self.text, self.header.end, None
        plain = plain_statements(self.grammar.schema, spaced=False)
        # Most files are one run of plain statements, and only that first run is worth sharing out.
        run = past_in_pieces
        while True:
            position = past(_BETWEEN, text, position)
            if text.startswith(b"#", position) and (end := run(plain, text, position)) > position:
                self._emit_escaped(position, end)
                position, close, run = end, None, past
            elif section := _SECTION.match(text, position):
                position, close = section.end(), position if section["close"] else None
            elif _END.match(text, position):
                if more := _DEFINITION.search(text, past(_END, text, position)):
                    self._skip(more.start(), None, "malformed", "Statements follow the end of the model")
                    self.held |= mentioned(text[position:])
                return close or position
            elif position == len(text):
                raise WallwrightError("is truncated: it does not end with END-ISO-10303-21")
            else:
                position = self._read_irregular(position)
                plain, run = plain_statements(self.grammar.schema, spaced=True), past

    def _read_irregular(self, start: int) -> int:
        """Repair or leave out the statement at `start`, which is not plain. Return where it ends."""
        limit = len(self.text) if self.broken < _LONG_SEARCHES else self._next_statement(start)
        statement = read_statement(self.text, start, limit)
        if statement is None or statement.careless:
            self.broken += 1
        if statement is None or not 0 < statement.step_id <= MAX_STEP_ID:
            end = statement.end if statement else self._next_statement(start)
            named = _DEFINITION.match(self.text, start)
            step_id = int(named[1]) if named else None
            fault = "has a step id out of range" if statement else "is not a well-formed statement"
            self._leave_out(start, end, step_id, "malformed", f"#{step_id} {fault}" if named else None)
            return end
        if statement.name in self.grammar.classes:
            self._repair(statement, start)
        else:
            name = statement.name[:80].decode()
            message = f"#{statement.step_id} is an {name}, which {self.grammar.schema} does not have"
            self._leave_out(start, statement.end, statement.step_id, "unknown-class", message)
        return statement.end

    def _next_statement(self, start: int) -> int:
        """Return the next place after `start` at which a statement starts or a section ends."""
        found = _NEXT_STATEMENT.search(self.text, start + 1)
        assert found
        return found.start()

    def _repair(self, statement: Statement, start: int) -> None:
        attributes = []
        for number, tokens in enumerate(statement.attributes, start=1):
            plain = plain_attribute(tokens, self.grammar, self._decode)
            attributes.append([plain or b"$"])
            if not plain:
                written = b"".join(tokens)
                self.held |= mentioned(written)
                shown = written[:40].decode("latin-1") + ("..." if len(written) > 40 else "")
                message = f"Attribute {number} of #{statement.step_id} is {shown!a}, which is no value"
                self._skip(start, statement.step_id, "malformed", message)
        attributes += [[b"$"]] * (self.grammar.classes[statement.name] - len(attributes))
        self._emit(statement._replace(attributes=attributes).text()[:-1], start)
        self._emit(b";", statement.end - 1)

    def _emit_escaped(self, start: int, end: int) -> None:
        """Copy plain statements to the output, escaping the bytes beyond ASCII in their strings."""
        text = memoryview(self.text)
        pattern = _RAW_OR_BYTE_ESCAPE if self.is_bytewise else None if self.is_ascii else strings.RAW
        while pattern and (found := pattern.search(self.text, start, end)):
            opening = self.text.rfind(b"'", start, found.start()) + 1
            self._emit(text[start:opening], start)
            raw = self.text[opening : found.end()]
            if raw not in self.escaped:
                self.escaped[raw] = strings.encode(self._decode(b"'%b'" % raw))[1:-1]
            self.plain += self.escaped[raw]
            start = found.end()
        self._emit(text[start:end], start)

    def _decode(self, literal: bytes) -> str:
        note, code_page = self.notices.setdefault, self.source.code_page
        if code_page and self.is_bytewise:
            return strings.decode_bytewise(literal, note, code_page)
        return strings.decode(literal, note, code_page)

    def _emit(self, plain: bytes | memoryview, origin: int) -> None:
        self.shifts.append((len(self.plain), origin - len(self.plain)))
        self.plain += plain

    def _in_text(self, places: Integers) -> Integers:
        """Return where these places of the plain text stand in the flat text."""
        since, shift = np.array(self.shifts, np.int64).reshape(-1, 2).T
        moved: Integers = places + shift[np.searchsorted(since, places, side="right") - 1]
        return moved

    def _leave_out(self, start: int, end: int, step_id: int | None, kind: Kind, message: str | None) -> None:
        if step_id is not None and step_id <= MAX_STEP_ID:
            self.unread.add(step_id)
        self.held |= mentioned(self.text[start:end])
        self._skip(start, step_id, kind, message or "There is text that is no statement")

    def _skip(self, start: int, step_id: int | None, kind: Kind, message: str) -> None:
        self.skipped.append(
            (start, Skipped(step_id, kind, f"{message} (line {self.source.line_number(start)})."))
        )

    def _find_dangling(self, mentions: Mentions, step_ids: NDArray[np.int32], starts: Integers) -> None:
        missing: dict[int, dict[int, None]] = defaultdict(dict)
        for holder, step_id in undefined(mentions):
            # A statement that was left out is reported once, not again for each reference to it.
            if step_id in self.unread:
                self.incomplete.add(int(step_ids[holder]))
            else:
                missing[holder][step_id] = None
        for holder, lost in missing.items():
            self.unread.update(lost)
            names = ", ".join(f"#{each}" for each in list(lost)[:5])
            more = f" and {len(lost) - 5} more" if len(lost) > 5 else ""
            message = f"#{step_ids[holder]} refers to {names}{more}, which the file does not define"
            self._skip(int(starts[holder]), int(step_ids[holder]), "dangling-reference", message)

    def _drop_repeated(
        self, mentions: Mentions, step_ids: NDArray[np.int32], starts: Integers
    ) -> NDArray[np.bool_]:
        kept = np.ones(len(step_ids), np.bool_)
        for later in repeated(step_ids):
            kept[later] = False
            start, end = mentions.starts[later], mentions.ends[later]
            self.held |= mentioned(bytes(self.plain[start + 1 : end]))
            self.plain[start:end] = b" " * int(end - start)
            message = f"#{step_ids[later]} is defined again, and only its first statement was read"
            self._skip(int(starts[later]), int(step_ids[later]), "repeated-id", message)
        return kept
