"""Turns the text of a file into plain statements for the parser, and lists all that was left out."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from wallwright.errors import WallwrightError
from wallwright.files import strings
from wallwright.files.decoding import Decoder
from wallwright.files.garbling import garbling, raw_text
from wallwright.files.grammar import Grammar, grammar_of, many, past, past_in_pieces, plain_statements
from wallwright.files.header import nearest_schemas, read_header
from wallwright.files.plain import Plain
from wallwright.files.source import Source, Span
from wallwright.files.statements import (
    GAP,
    MAX_STEP_ID,
    Statement,
    mentioned,
    plain_attribute,
    read_statement,
)
from wallwright.files.step_ids import Integers, find_mentions, repeated, undefined
from wallwright.spreading import helpers_for, spread

Kind = Literal["unknown-class", "dangling-reference", "repeated-id", "malformed"]
# These are of the smallest type that holds them, since a helper has to send millions.
Places = NDArray[np.unsignedinteger[Any]]

_BETWEEN = re.compile(GAP + many(b";" + GAP))
_SECTION = re.compile(rb"(?:(?P<close>ENDSEC)|DATA)%b(?:\([^;]{0,1000}\)\s*+|);" % GAP, re.IGNORECASE)
_END = re.compile(b"END-ISO-10303-21" + _BETWEEN.pattern, re.IGNORECASE)
_DEFINITION = re.compile(rb"#(\d{1,20})\s*+=")
_NEXT_STATEMENT = re.compile(rb"#\d{1,20}\s*+=|(?i:ENDSEC\s*+;|END-ISO-10303-21)|\Z")
_CLASS = re.compile(rb"=\s*+(\w++)\s*+\(")
# A broken statement can send the search for its end through the whole file. After this many, searches end
# at the next thing that looks like a statement.
_LONG_SEARCHES = 20
_BYTES_FOR_A_PROCESS = 10 * 2**20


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
    starts: Places
    ends: Places
    header: dict[bytes, Span]
    end_of_data: int
    unread: frozenset[int]
    """The step ids that the file defines or refers to, and that the model lacks."""
    held: frozenset[int]
    """The step ids that unread text refers to."""
    incomplete: frozenset[int]
    """The step ids of the statements that refer to one which was left out."""


class Scan(NamedTuple):
    """A Scan holds the file's layout, what was left out, and what was guessed."""

    layout: Layout
    skipped: tuple[Skipped, ...]
    notices: tuple[str, ...]


class _Census(NamedTuple):
    """A _Census lists the plain statements with their places in the flat text, and the faults of their ids.

    A fault names its statement by its position in these arrays.
    """

    step_ids: NDArray[np.int32]
    starts: Places
    ends: Places
    dangling: list[tuple[int, int]]
    """Each statement that refers to a step id which none defines, with that id."""
    repeated: dict[int, Span]
    """Each statement whose step id has occurred before, with its place in the plain text."""


def scan(source: Source, plain: Plain, meanwhile: Callable[[], object] | None = None) -> Scan:
    """Scan the source into an empty `plain`, and store that.

    If a helper can check the step ids, this process calls `meanwhile`, when the text may yet repeat one.
    """
    try:
        return _Scanner(source, plain).run(meanwhile)
    except WallwrightError as error:
        # Double-byte text that is read byte by byte may be what broke the scan.
        if not source.code_page and (advice := garbling(raw_text(source.flat()))):
            raise WallwrightError(f"{error}. {advice}") from error
        raise


class _Scanner:
    def __init__(self, source: Source, plain: Plain) -> None:
        self.source, self.text = source, source.flat()
        self.notices: dict[str, None] = {}
        self.header = read_header(self.text, self.notices.setdefault, source.code_page)
        self.grammar = self._grammar()
        self.decoder = Decoder(source, self.text, self.header.end, self.notices)
        self.escaped: dict[bytes, bytes] = {}
        self.plain = plain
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

    def run(self, meanwhile: Callable[[], object] | None) -> Scan:
        header, schema = b"".join(self.header.plain.values()), self.grammar.schema.encode()
        self.plain.add(b"ISO-10303-21;HEADER;%bFILE_SCHEMA(('%b'));ENDSEC;DATA;" % (header, schema))
        end_of_data = self._read_data()
        self.decoder.check(self.text)
        self.plain.add(b"ENDSEC;END-ISO-10303-21;")
        self.plain.store()
        self.text = b""
        has_helper = meanwhile and helpers_for(self.plain.size, each=_BYTES_FOR_A_PROCESS)
        [census] = spread(self._census, [self.plain], 1 if has_helper else 0, meanwhile=meanwhile)
        step_ids, starts, ends = census.step_ids, census.starts, census.ends
        self._note_dangling(census)
        kept = self._drop_repeated(census)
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
        return Scan(layout, skipped, tuple(self.notices))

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
            plain = plain_attribute(tokens, self.grammar, self.decoder.decode)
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
        pattern = self.decoder.undecoded
        while pattern and (found := pattern.search(self.text, start, end)):
            opening = self.text.rfind(b"'", start, found.start()) + 1
            self._emit(text[start:opening], start)
            raw = self.text[opening : found.end()]
            if raw not in self.escaped:
                self.escaped[raw] = strings.encode(self.decoder.decode(b"'%b'" % raw))[1:-1]
            self.plain.add(self.escaped[raw])
            start = found.end()
        self._emit(text[start:end], start)

    def _emit(self, plain: bytes | memoryview, origin: int) -> None:
        self.shifts.append((self.plain.size, origin - self.plain.size))
        self.plain.add(plain)

    def _in_text(self, places: Integers) -> Integers:
        """Return where these rising places of the plain text stand in the flat text."""
        since, shift = np.array([(0, 0), *self.shifts], np.int64).T
        counts = np.diff(np.searchsorted(places, since), append=len(places))
        moved: Integers = places + np.repeat(shift, counts)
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

    def _census(self, plain: Plain) -> _Census:
        """Find the step ids in the plain text. This changes nothing, so a helper can do it."""
        mentions = find_mentions(plain)
        step_ids = mentions.step_ids.compress(mentions.defines)
        places = np.min_scalar_type(self.source.size)
        return _Census(
            step_ids,
            self._in_text(mentions.starts).astype(places),
            (self._in_text(mentions.ends - 1) + 1).astype(places),
            list(undefined(mentions)),
            {n: (int(mentions.starts[n]), int(mentions.ends[n])) for n in repeated(step_ids).tolist()},
        )

    def _note_dangling(self, census: _Census) -> None:
        missing: dict[int, dict[int, None]] = defaultdict(dict)
        for holder, step_id in census.dangling:
            # A statement that was left out is reported once, not again for each reference to it.
            if step_id in self.unread:
                self.incomplete.add(int(census.step_ids[holder]))
            else:
                missing[holder][step_id] = None
        for holder, lost in missing.items():
            self.unread.update(lost)
            step_id, names = int(census.step_ids[holder]), ", ".join(f"#{each}" for each in list(lost)[:5])
            more = f" and {len(lost) - 5} more" if len(lost) > 5 else ""
            message = f"#{step_id} refers to {names}{more}, which the file does not define"
            self._skip(int(census.starts[holder]), step_id, "dangling-reference", message)

    def _drop_repeated(self, census: _Census) -> NDArray[np.bool_]:
        kept = np.ones(len(census.step_ids), np.bool_)
        for later, (start, end) in census.repeated.items():
            kept[later], step_id = False, int(census.step_ids[later])
            self.held |= mentioned(self.plain.read(start + 1, end))
            self.plain.blank(start, end)
            message = f"#{step_id} is defined again, and only its first statement was read"
            self._skip(int(census.starts[later]), step_id, "repeated-id", message)
        return kept
