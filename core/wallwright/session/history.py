"""Every state that a model has been in, and the way between any two."""

import uuid

from wallwright.editing.journal import Journal


class History:
    """A tree of revisions. A revision's name is unique to it, so whoever keeps one can ask for it again."""

    def __init__(self, revision: str | None = None) -> None:
        self.revision = revision or uuid.uuid4().hex
        self._root = self.revision
        self._edits: dict[str, tuple[str, Journal]] = {}

    def __contains__(self, revision: str) -> bool:
        return revision == self._root or revision in self._edits

    def record(self, journal: Journal) -> None:
        """Names the state that the journal's edits have led to."""
        parent, self.revision = self.revision, uuid.uuid4().hex
        self._edits[self.revision] = parent, journal

    def go_to(self, revision: str) -> None:
        if revision == self.revision:
            return
        back, forth = self._lineage(self.revision), self._lineage(revision)
        while back and forth and back[-1] == forth[-1]:
            del back[-1], forth[-1]
        for each in (*back, *reversed(forth)):
            self._edits[each][1].revert()
        self.revision = revision

    def _lineage(self, revision: str) -> list[str]:
        lineage = []
        while revision != self._root:
            lineage.append(revision)
            revision = self._edits[revision][0]
        return lineage
