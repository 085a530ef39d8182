"""A titled edit that has not been made yet."""

from collections.abc import Callable
from typing import NamedTuple

from wallwright.editing.editor import Editor
from wallwright.editing.states import Announced


class Fix(NamedTuple):
    """A fix is a titled edit. A safe one loses nothing and guesses nothing.

    The proof rolls it back where it moves an element, or changes what that holds or what hangs on it, beyond
    what it `announces`.
    """

    title: str
    edit: Callable[[Editor], object]
    safe: bool
    announces: Announced = Announced()
