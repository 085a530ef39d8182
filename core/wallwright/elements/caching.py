"""Properties that are measured when first asked for, and then never change."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from wallwright.ifc.entities import Unmeasurable

T = TypeVar("T", covariant=True)


class measured(Generic[T]):
    """This is a `cached_property` that also remembers an Unmeasurable, and raises it again."""

    def __init__(self, measure: Callable[[Any], T]) -> None:
        self._measure, self._name = measure, measure.__name__
        self._failure = f"{self._name} failed"
        self.__doc__ = measure.__doc__

    def __get__(self, element: Any, owner: type | None = None) -> T:
        return self._kept_in(element.__dict__, element)

    def _kept_in(self, store: dict[str, Any], element: Any) -> T:
        if self._failure in store:
            raise store[self._failure].with_traceback(None)
        try:
            # Once it is in the element's own dict, Python no longer asks this descriptor.
            found = store[self._name] = self._measure(element)
        except Unmeasurable as error:
            store[self._failure] = error
            raise
        return found


class lasting(measured[T]):
    """This is a measured property that a later survey may take over, so its value must hold no entity."""

    def __get__(self, element: Any, owner: type | None = None) -> T:
        store = element.survey.geometry[element.step_id]
        found: T = store[self._name] if self._name in store else self._kept_in(store, element)
        element.__dict__[self._name] = found
        return found
