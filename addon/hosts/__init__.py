"""A host holds a model and the objects that show it. It is either the add-on itself, or Bonsai."""

from ..state import state
from . import bonsai, own
from .host import Host

__all__ = ["Host", "current"]


def current() -> Host | None:
    """Return the host of the scene's model, set to the sidebar's profile. Bonsai's model has priority."""
    host = bonsai.current() or own.current()
    if host:
        profile = state().profile
        host.session.profile = None if profile == "PROJECT" else profile.lower()
    return host
