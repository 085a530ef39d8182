"""A host holds a model and the objects that show it. It is either the add-on itself, or Bonsai."""

import bpy

from ..state import state
from . import bonsai, own
from .host import Host

__all__ = ["Host", "current"]


def current(scene: bpy.types.Scene | None = None) -> Host | None:
    """Return the host of a scene's model, set to the sidebar's profile. Bonsai's model has priority."""
    host = bonsai.current() or own.current(scene)
    if host:
        profile = state(scene).profile
        host.session.profile = None if profile == "PROJECT" else profile.lower()
    return host
