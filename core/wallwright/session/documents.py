"""The documents in memory, and the views that show each."""

from collections.abc import Mapping

from wallwright.session.document import Document

# How many documents that nothing shows are kept in memory, so that undo can return to them.
_SPARE = 2


class Documents:
    """These are the documents that are shown, and the last few that were. A view is known by a number."""

    def __init__(self) -> None:
        self._views: dict[Document, set[int]] = {}

    def __len__(self) -> int:
        return len(self._views)

    def of(self, view: int, revision: str) -> Document | None:
        """Return the view's document that has this revision in its history, taken to that revision."""
        return self._find(revision, view)

    def any_at(self, revision: str) -> Document | None:
        """Return a document of any view that has this revision in its history, taken to that revision."""
        return self._find(revision, None)

    def add(self, document: Document, view: int, shown: Mapping[int, str]) -> None:
        """Let a view have a document, and forget the oldest that no view shows.

        `shown` holds the revision that each view is at.
        """
        self._views[document] = {view, *self._views.pop(document, ())}
        spare = [
            each
            for each, views in self._views.items()
            if not any(shown.get(number, "") in each.history for number in views)
        ]
        for each in spare[:-_SPARE]:
            del self._views[each]

    def clear(self) -> None:
        self._views.clear()

    def _find(self, revision: str, view: int | None) -> Document | None:
        for document, views in reversed(self._views.items()):
            if revision in document.history and (view is None or view in views):
                document.go_to(revision)
                return document
        return None
