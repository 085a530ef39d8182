"""Finds the step ids that plain statements define and refer to, with numpy for speed."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wallwright.files.plain import Plain

Integers = NDArray[np.int64]

# The text is read in windows that are small enough for the processor's cache.
_WINDOW = 2**18
_QUOTE, _HASH, _SEMICOLON = b"'#;"
_MOST_DIGITS = 10
# A table of all possible step ids is the quickest look-up, up to this many ids for each mention.
_DENSE = 8


class Mentions(NamedTuple):
    """Mentions holds every step id in a text, in order, and whether each defines a statement."""

    step_ids: NDArray[np.int32]
    defines: NDArray[np.bool_]
    starts: Integers
    """Where each statement starts."""
    ends: Integers


def find_mentions(plain: Plain) -> Mentions:
    """Return the step ids in a plain text.

    The text must end with more than ten characters that belong to no statement.
    """
    step_ids, defines, starts, ends = [], [], [], []
    at_start = True
    for start, characters, places in _marks(plain):
        is_end = characters.take(places) == _SEMICOLON
        follows_end = np.concatenate([[at_start], is_end[:-1]])
        at_start = bool(is_end[-1])
        is_id = ~is_end
        step_ids.append(_numbers(characters, places.compress(is_id) + 1))
        defines.append(follows_end.compress(is_id))
        starts.append(places.compress(is_id & follows_end) + start)
        ends.append(places.compress(is_end & ~follows_end) + (start + 1))
    return Mentions(*map(np.concatenate, (step_ids, defines, starts, ends)))


def _marks(plain: Plain) -> Iterator[tuple[int, NDArray[np.uint8], Integers]]:
    """Yield the start and the characters of each window, and where in it # and ; stand outside strings."""
    in_string = False
    for start in range(0, plain.size, _WINDOW):
        # The digits of its last step id may lie beyond the window.
        characters = np.frombuffer(plain.read(start, start + _WINDOW + _MOST_DIGITS), np.uint8)
        window = characters[:_WINDOW]
        places = np.flatnonzero((window == _HASH) | (window == _QUOTE) | (window == _SEMICOLON))
        if len(places):
            is_quote = window.take(places) == _QUOTE
            quoted = np.logical_xor.accumulate(is_quote) ^ in_string
            in_string = bool(quoted[-1])
            if len(outside := places.compress(~(quoted | is_quote))):
                yield start, characters, outside


def _numbers(characters: NDArray[np.uint8], places: Integers) -> NDArray[np.int32]:
    """Return the whole numbers whose digits start at these places."""
    numbers = np.zeros(len(places), np.int32)
    going = np.ones(len(places), np.bool_)
    for offset in range(_MOST_DIGITS):
        digits = characters[offset:].take(places, mode="clip") - np.uint8(ord("0"))
        going &= digits < 10
        if not going.any():
            break
        # Multiply by 10 where the number goes on, and by 1 where it has ended.
        numbers *= going * np.uint8(9) + np.uint8(1)
        numbers += going * digits
    return numbers


def repeated(step_ids: NDArray[np.int32]) -> Integers:
    """Return the positions of the step ids that have occurred before."""
    order = np.argsort(step_ids, kind="stable")
    ordered = step_ids[order]
    return np.sort(order[1:][ordered[1:] == ordered[:-1]])


def undefined(mentions: Mentions) -> Iterator[tuple[int, int]]:
    """Return each dangling reference, as the position of the statement that holds it and the step id."""
    step_ids, highest = mentions.step_ids, int(mentions.step_ids.max(initial=0))
    if highest < _DENSE * len(step_ids):
        known = np.zeros(highest + 1, np.bool_)
        known[step_ids.compress(mentions.defines)] = True
        lost = np.flatnonzero(~known.take(step_ids))
    else:
        lost = np.flatnonzero(~np.isin(step_ids, step_ids[mentions.defines]))
    if not len(lost):
        return iter(())
    holders = np.searchsorted(np.flatnonzero(mentions.defines), lost) - 1
    return zip(holders.tolist(), mentions.step_ids[lost].tolist(), strict=True)
