"""Small pieces of sentences that many messages share."""

from collections.abc import Collection, Iterable
from difflib import get_close_matches


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """Return the count with its noun, such as "1 wall" or "1,200 walls"."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(words: Iterable[str], last: str = "and", most: int | None = None) -> str:
    """Join the words as in "a, b and c". Those beyond the first `most` are only counted."""
    shown = list(words)
    if most is not None and len(shown) > most:
        shown[most:] = [f"{len(shown) - most} more"]
    return f"{', '.join(shown[:-1])} {last} {shown[-1]}" if len(shown) > 1 else "".join(shown)


def sentence(clause: str) -> str:
    """Return the clause with a capital letter and a full stop."""
    return f"{clause[:1].upper()}{clause[1:]}."


def hint(word: str, known: Collection[str]) -> str:
    """Return a sentence that names the known word nearest to a mistyped one, or else all of them."""
    nearest = get_close_matches(word.lower(), known, n=1)
    return f'Did you mean "{nearest[0]}"?' if nearest else f"Choose from {', '.join(known)}."
