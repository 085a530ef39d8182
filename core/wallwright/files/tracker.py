"""Tracks which entities differ from the file, without looking at all of them."""

import io
import weakref
from collections.abc import Iterator
from typing import Any, NamedTuple

from wallwright.errors import WallwrightError
from wallwright.files.header import FIELDS, header_statement
from wallwright.files.statements import MAX_STEP_ID
from wallwright.ifc.entities import Entity, File, by_step_id


class Edit(NamedTuple):
    """An Edit holds a statement as IfcOpenShell wrote it when the file was opened, and as it writes it now.

    `after` is None if the entity has been deleted.
    """

    step_id: int
    before: str
    after: str | None


class Changes(NamedTuple):
    """Changes holds all the ways in which a model differs from its file."""

    header: dict[bytes, bytes]
    edits: tuple[Edit, ...]
    new: bytes
    """The statements of new entities, one to a line."""


UNCHANGED = Changes({}, (), b"")


class Tracker:
    """A Tracker records edits.

    It stands in `file.transaction`, to which IfcOpenShell reports each edit before it is made.
    """

    def __init__(self, ifc: File) -> None:
        # IfcOpenShell 0.9 keeps its transactions for ever, and would keep the model with them.
        self._ifc: Any = weakref.proxy(ifc)
        self._header = _header(ifc)
        self._before: dict[int, str] = {}
        self._created: set[int] = set()
        self._missed = False
        self._changes: Changes | None = UNCHANGED
        ifc.transaction = self

    @property
    def saw_everything(self) -> bool:
        return self._ifc.transaction is self and not self._missed

    def catch_up(self, original: File) -> None:
        """Compare every entity with that in `original`, to find the edits that were not reported."""
        self._created = {entity.id() for entity in self._ifc if not by_step_id(original, entity.id())}
        self._before = {}
        for entity in original:
            now, before = by_step_id(self._ifc, entity.id()), entity.to_string()
            if not now or now.to_string() != before:
                self._before[entity.id()] = before
        self._missed = self._ifc.transaction not in (None, self)
        self._changes = None
        if self._ifc.transaction is None:
            self._ifc.transaction = self

    def changes(self) -> Changes:
        if self._changes is None:
            self._changes = Changes({}, tuple(self._edits()), self._new_statements())
        header = {name: now for name, now in _header(self._ifc).items() if now != self._header[name]}
        return self._changes._replace(header=header)

    def _edits(self) -> Iterator[Edit]:
        for step_id, before in sorted(self._before.items()):
            entity = by_step_id(self._ifc, step_id)
            if (after := entity.to_string() if entity else None) != before:
                yield Edit(step_id, before, after)

    def _new_statements(self) -> bytes:
        if self._created and not 0 < min(self._created) <= max(self._created) <= MAX_STEP_ID:
            raise WallwrightError(f"cannot be written: its step ids go beyond {MAX_STEP_ID}")
        lines = io.BytesIO()
        for step_id in sorted(self._created.difference(self._before)):
            if entity := by_step_id(self._ifc, step_id):
                lines.write(f"{entity.to_string()};\n".encode())
        return lines.getvalue()

    def store_create(self, entity: Entity) -> None:
        self._changes = None
        if step_id := entity.id():
            self._created.add(step_id)

    def store_edit(self, entity: Entity, position: int, new: Any) -> None:
        self._changes = None
        if entity.id():
            self._note(entity)
        elif entity.is_a().startswith("Ifc") and entity[0] is not None:
            # A typed value is edited in place, and does not know which entity holds it.
            self._missed = True

    def store_delete(self, entity: Entity) -> None:
        self._changes = None
        if entity.id():
            self._note(entity)
            if self._ifc.get_total_inverses(entity):
                for referrer in self._ifc.get_inverse(entity, allow_duplicate=True):
                    self._note(referrer)

    def _note(self, entity: Entity) -> None:
        if (step_id := entity.id()) not in self._created and step_id not in self._before:
            self._before[step_id] = entity.to_string()

    def batch(self) -> None:
        """Forget the cached changes.

        IfcOpenShell calls this, and its aliases below, on a transaction. Batched deletions take effect at the
        end.
        """
        self._changes = None

    unbatch = rollback = commit = batch


def _header(ifc: File) -> dict[bytes, bytes]:
    statements = {}
    for name, fields in FIELDS.items():
        values = [getattr(getattr(ifc.header, name.decode().lower()), field) for field in fields]
        statements[name] = header_statement(name, [[v] if isinstance(v, str) else v or [] for v in values])
    return statements
