"""Following Blender: undo, redo, loading and saving, and edits made in Bonsai."""

from collections.abc import Callable
from typing import Any

import bpy

from . import blend_file, highlight, hosts, jobs, session
from .hosts import own
from .state import state

_WATCH_SECONDS = 1.0


def _handler(function: Callable[[], None]) -> Callable[..., None]:
    def handle(*_: Any) -> None:
        try:
            function()
        except Exception as error:
            print(f"Wallwright: {jobs.in_words(error)}")

    handle.__name__ = function.__name__
    bpy.app.handlers.persistent(handle)
    return handle


@_handler
def _follow() -> None:
    host = hosts.current()
    # Undo leaves viewports alone, so their shading has to be made to agree.
    if not state().highlighted:
        highlight.clear()
    if host:
        jobs.finish(session.refresh(host))
    jobs.redraw()


@_handler
def _go_last() -> None:
    """Bonsai must have undone its model before we look at it."""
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


def watch() -> float:
    """A timer that checks again when the model has changed behind our back."""
    host = None if jobs.Task.running else hosts.current()
    if host and state().recheck and bpy.context.mode == "OBJECT":
        results = session.results_of(host)
        if results.checked != host.revision != results.watched:
            results.watched = host.revision
            _handler(lambda: jobs.finish(session.check(host)))()
            jobs.redraw()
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
    # The add-on may be enabled in a .blend that holds a model, which is out of reach until it is registered.
    bpy.app.timers.register(_restore, persistent=True)


def unregister() -> None:
    for handlers, handler in _HANDLERS:
        handlers.remove(handler)
    for timer in watch, _restore:
        if bpy.app.timers.is_registered(timer):
            bpy.app.timers.unregister(timer)
    own.documents.clear()
