"""A titled edit that has not been made yet."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from wallwright.editing.editor import Editor
from wallwright.editing.states import Announced
from wallwright.elements.element import Element


class Fix(NamedTuple):
    """A fix is a titled edit. A safe one loses nothing and guesses nothing.

    The proof rolls it back where it moves an element, or changes what that holds or what hangs on it, beyond
    what it `announces`. It reads back all the elements of the finding, unless the fix `concerns` only some.
    """

    title: str
    edit: Callable[[Editor], object]
    safe: bool
    announces: Announced = Announced()
    concerns: Sequence[Element] = ()
