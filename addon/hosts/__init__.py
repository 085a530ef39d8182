"""Whoever holds the model and its objects: the add-on itself, or Bonsai."""

from . import bonsai, own
from .host import Host

__all__ = ["Host", "current"]


def current() -> Host | None:
    """The host of the scene's model. Bonsai's goes first."""
    return bonsai.current() or own.current()
