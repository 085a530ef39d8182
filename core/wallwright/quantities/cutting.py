"""What to buy: stock lengths for a cut list, and whole sheets for their pieces."""

from bisect import bisect_left, insort
from collections.abc import Iterable

# Lengths are rounded to a tenth of a millimetre, so a piece may seem longer than its stock by as much.
SLACK = 1e-4


def packed(lengths: Iterable[float], room: float, kerf: float = 0.0) -> list[list[int]]:
    """Bins of the lengths' numbers. Each in turn goes where it leaves least, so give the longest first."""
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
    """The stock to buy for pieces of which none is longer than the longest.

    Each stock length is tried as the one to fill, and each is then bought as short as it can be.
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
    """How many sheets give these (short side, long side) pieces, sawn across into strips and then along."""
    width, height = sorted((width, height))
    whole, rest = 0, []
    for short, long in pieces:
        if short > width + SLACK or long > height + SLACK:
            whole += int(-((SLACK - short) // width) * -((SLACK - long) // height))
        else:
            # A piece lies across the sheet if it can, and so takes less of its length.
            rest.append((short, long) if long <= width + SLACK else (long, short))
    rest.sort(reverse=True)
    strips = [rest[numbers[0]][0] for numbers in packed((across for _, across in rest), width)]
    return whole + len(packed(strips, height))
