"""Following Blender: undo, redo, loading and saving, and edits made in Bonsai."""

from collections.abc import Callable
from typing import Any

import bpy

from . import blend_file, highlight, hosts, jobs, sync
from .hosts import own
from .state import state

_WATCH_SECONDS = 1.0


def _handler(function: Callable[[], None]) -> Callable[..., None]:
    """Make a handler that survives the loading of a file, and prints its failures."""

    def handle(*_: Any) -> None:
        try:
            function()
        except Exception as error:
            print(f"Wallwright: {jobs.message_of(error)}")

    handle.__name__ = function.__name__
    bpy.app.handlers.persistent(handle)
    return handle


@_handler
def _follow() -> None:
    """Bring the sidebar and the colours up to date after undo, redo or loading."""
    host = hosts.current()
    # Undo leaves viewports alone, so their shading has to be made to agree.
    if not state().highlighted:
        highlight.clear()
    if host:
        jobs.finish(sync.refresh(host))
    jobs.redraw()


@_handler
def _go_last() -> None:
    """Move our handler behind Bonsai's, which must undo its model before we read it."""
    for handlers in _EVENTS.undo_post, _EVENTS.redo_post:
        handlers.remove(_follow)
        handlers.append(_follow)


@_handler
def _store() -> None:
    for scene in bpy.data.scenes:
        if not scene.library:
            blend_file.store(scene)


@_handler
def _restore() -> None:
    for scene in bpy.data.scenes:
        blend_file.restore(scene)
    _follow()


@_handler
def _load() -> None:
    own.documents.clear()
    _restore()


@_handler
def _check_again() -> None:
    host = hosts.current()
    if host and host.session.check_once():
        sync.show(host)
        jobs.redraw()


def watch() -> float:
    """Check again if Bonsai has changed the model. Return the seconds until this timer's next call."""
    if state().recheck and not jobs.Task.running and bpy.context.mode == "OBJECT":
        _check_again()
    return _WATCH_SECONDS


_EVENTS: Any = bpy.app.handlers
_HANDLERS = (
    (_EVENTS.undo_pre, _go_last),
    (_EVENTS.redo_pre, _go_last),
    (_EVENTS.undo_post, _follow),
    (_EVENTS.redo_post, _follow),
    (_EVENTS.save_pre, _store),
    (_EVENTS.load_post, _load),
)


def register() -> None:
    for handlers, handler in _HANDLERS:
        handlers.append(handler)
    bpy.app.timers.register(watch, first_interval=_WATCH_SECONDS, persistent=True)
    # The open .blend may hold a model, but Blender hides its scenes until registration is over.
    bpy.app.timers.register(_restore, persistent=True)


def unregister() -> None:
    for handlers, handler in _HANDLERS:
        handlers.remove(handler)
    for timer in watch, _restore:
        if bpy.app.timers.is_registered(timer):
            bpy.app.timers.unregister(timer)
    own.documents.clear()
