"""A titled edit that has not been made yet."""

from collections.abc import Callable
from typing import NamedTuple

from wallwright.editing.editor import Editor


class Fix(NamedTuple):
    """A fix is a titled edit. A safe one loses nothing and guesses nothing."""

    title: str
    edit: Callable[[Editor], object]
    safe: bool
