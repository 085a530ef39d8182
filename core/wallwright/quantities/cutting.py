"""Works out what to buy: stock lengths for a cut list, and whole sheets for the pieces cut from them."""

import math
from bisect import bisect_left, insort
from collections.abc import Iterable

# Lengths are rounded to a tenth of a millimetre, so a piece may seem longer than its stock by as much.
SLACK = 1e-4


def packed(lengths: Iterable[float], room: float, kerf: float = 0.0) -> list[list[int]]:
    """Pack the lengths into bins of size `room`, and return the indices of the lengths in each bin.

    Each length in turn goes where it leaves the least offcut, so pass the longest first.
    """
    bins: list[list[int]] = []
    offcuts: list[tuple[float, int]] = []
    for number, length in enumerate(lengths):
        place = bisect_left(offcuts, (length - SLACK, -1))
        left, chosen = offcuts.pop(place) if place < len(offcuts) else (room, len(bins))
        if chosen == len(bins):
            bins.append([])
        bins[chosen].append(number)
        insort(offcuts, (left - length - kerf, chosen))
    return bins


def stock_for(lengths: list[float], stock: list[float], kerf: float) -> list[float]:
    """Return the stock lengths to buy for the pieces, none of which may be longer than the longest stock.

    Each stock length is tried as the bin to fill. Each bin is then bought as short as it can be, and the plan
    with the least total length wins.
    """
    lengths, stock = sorted(lengths, reverse=True), sorted(stock)

    def shortest(pieces: list[float]) -> float:
        needed = sum(pieces) + kerf * (len(pieces) - 1) - SLACK
        return stock[min(bisect_left(stock, needed), len(stock) - 1)]

    def plan(room: float) -> list[float]:
        # A piece that is longer than the room overfills a length of its own.
        return [shortest([lengths[n] for n in numbers]) for numbers in packed(lengths, room, kerf)]

    return min(map(plan, stock), key=lambda bought: round(sum(bought), 6))


def sheets_for(pieces: list[tuple[float, float]], width: float, height: float) -> int:
    """Return how many sheets are needed for the pieces, each given as (short side, long side).

    A sheet is sawn across into strips, and each strip is then sawn into pieces.
    """
    width, height = sorted((width, height))
    whole, rest = 0, []
    for short, long in pieces:
        if short > width + SLACK or long > height + SLACK:
            whole += math.ceil((short - SLACK) / width) * math.ceil((long - SLACK) / height)
        else:
            # A piece lies across the sheet if it can, and so takes less of its length.
            rest.append((short, long) if long <= width + SLACK else (long, short))
    rest.sort(reverse=True)
    strips = [rest[numbers[0]][0] for numbers in packed((across for _, across in rest), width)]
    return whole + len(packed(strips, height))
