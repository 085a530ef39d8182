"""Help with a mistyped word."""

from collections.abc import Collection
from difflib import get_close_matches


def hint(word: str, known: Collection[str]) -> str:
    """A sentence that names the nearest known word, or all of them."""
    nearest = get_close_matches(word.lower(), known, n=1)
    return f'Did you mean "{nearest[0]}"?' if nearest else f"Choose from {', '.join(known)}."
