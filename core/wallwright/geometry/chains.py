"""Which of many things are tied together by a chain of pairs."""

from collections.abc import Iterable, Sequence


def heads_of(count: int, pairs: Iterable[Sequence[int]]) -> list[int]:
    """Return for each of so many things the number of one that stands for all that are tied to it."""
    heads = list(range(count))

    def head(n: int) -> int:
        while heads[n] != n:
            heads[n] = heads[heads[n]]
            n = heads[n]
        return n

    for a, b in pairs:
        heads[head(a)] = head(b)
    return [head(n) for n in range(count)]
