"""The revisions of a model, and the edits that lead from one to another."""

import uuid

from wallwright.editing.journal import Journal


class History:
    """A tree of revisions. Each has a unique name, by which the model can be taken back to it."""

    def __init__(self, revision: str | None = None) -> None:
        self.revision = revision or uuid.uuid4().hex
        self._root = self.revision
        self._edits: dict[str, tuple[str, Journal]] = {}

    def __contains__(self, revision: str) -> bool:
        return revision == self._root or revision in self._edits

    def record(self, journal: Journal) -> None:
        """Add a revision for the state that the journal's edits have led to."""
        parent, self.revision = self.revision, uuid.uuid4().hex
        self._edits[self.revision] = parent, journal

    def go_to(self, revision: str) -> None:
        """Undo edits back to the last revision that the two share, and redo edits from there."""
        if revision == self.revision:
            return
        back, forth = self._lineage(self.revision), self._lineage(revision)
        while back and forth and back[-1] == forth[-1]:
            del back[-1], forth[-1]
        for each in (*back, *reversed(forth)):
            self._edits[each][1].revert()
        self.revision = revision

    def _lineage(self, revision: str) -> list[str]:
        """Return the revision and its ancestors, newest first, without the root."""
        lineage = []
        while revision != self._root:
            lineage.append(revision)
            revision = self._edits[revision][0]
        return lineage
