"""Properties that are measured when first asked for, and then never change."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from wallwright.ifc.entities import Unmeasurable

T = TypeVar("T", covariant=True)


class measured(Generic[T]):
    """This is a `cached_property` that also remembers an Unmeasurable, and raises it again."""

    def __init__(self, measure: Callable[[Any], T]) -> None:
        self._measure, self._key = measure, f"measured {measure.__name__}"
        self.__doc__ = measure.__doc__

    def __get__(self, element: Any, owner: type | None = None) -> T:
        store = self._store(element)
        if self._key not in store:
            try:
                store[self._key] = self._measure(element)
            except Unmeasurable as error:
                store[self._key] = error
        found: T = store[self._key]
        if isinstance(found, Unmeasurable):
            raise found.with_traceback(None)
        return found

    def _store(self, element: Any) -> dict[str, Any]:
        store: dict[str, Any] = vars(element)
        return store


class lasting(measured[T]):
    """This is a measured property that a later survey may take over, so its value must hold no entity."""

    def _store(self, element: Any) -> dict[str, Any]:
        store: dict[str, Any] = element.survey.geometry[element.step_id]
        return store
