"""Following Blender: undo, redo, loading and saving, and edits made in Bonsai."""

from collections.abc import Callable
from typing import Any

import bpy

from . import blend_file, bonsai_guard, explode, highlight, hosts, jobs, scenes, section, sync
from .operators.reports import takeoff_choices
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
    """Bring the sidebar, the colours and the cut up to date after undo, redo or loading."""
    host, props = hosts.current(), state()
    # Undo leaves viewports alone, so their shading and clipping have to be made to agree.
    if not props.highlighted and not props.focused:
        highlight.clear()
    section.clip()
    if isinstance(host, hosts.bonsai.BonsaiHost):
        host.has_tree = False
    if host:
        jobs.finish(sync.refresh(host))
    jobs.redraw()


@_handler
def _before_undo() -> None:
    """Stop any job, and move our handler behind Bonsai's, which must undo its model before we read it."""
    jobs.stop()
    for handlers in _EVENTS.undo_post, _EVENTS.redo_post:
        handlers.remove(_follow)
        handlers.append(_follow)


@_handler
def _before_load() -> None:
    jobs.stop()


@_handler
def _store() -> None:
    """Leave in the scenes all that is needed to go on, and nothing that is unsafe without the add-on."""
    jobs.stop()
    scenes.store()
    if host := hosts.bonsai.current():
        explode.switch(False)
        state().was_checked, state().was_taken_off = host.session.was_checked, bool(host.session.taken_off)


@_handler
def _resume() -> None:
    bonsai_guard.install()
    explode.switch(True)


@_handler
def _restore() -> None:
    blend_file.failures.clear()
    scenes.settle(stored_first=True)
    _resume()
    _follow()


@_handler
def _load() -> None:
    scenes.documents.clear()
    _restore()


@_handler
def _follow_bonsai() -> None:
    bonsai_guard.install()
    host = hosts.bonsai.current() and hosts.current()
    if not isinstance(host, hosts.bonsai.BonsaiHost):
        return
    if not host.has_tree:
        host.build_tree()
    _bring_back_results(host)
    if state().sectioned and not host.session.cut_at(state().section_level):
        jobs.finish(section.refresh(host))
        jobs.redraw()
    if state().recheck and host.session.check_once():
        sync.show(host)
        jobs.redraw()


def _bring_back_results(host: hosts.Host) -> None:
    """Work out again the results that Bonsai's model had when the .blend was saved."""
    props, session = state(), host.session
    was_checked, was_taken_off = props.was_checked, props.was_taken_off
    if was_checked or was_taken_off:
        props.was_checked = props.was_taken_off = False
        if was_checked and not session.was_checked:
            jobs.finish(sync.check(host))
        if was_taken_off and not session.taken_off:
            session.take_off(takeoff_choices(host))
        jobs.redraw()


def watch() -> float:
    """Follow what Bonsai has loaded or changed. Return the seconds until this timer's next call."""
    if not jobs.Run.current and bpy.context.mode == "OBJECT":
        _follow_bonsai()
    return _WATCH_SECONDS


_EVENTS: Any = bpy.app.handlers
_HANDLERS = (
    (_EVENTS.undo_pre, _before_undo),
    (_EVENTS.redo_pre, _before_undo),
    (_EVENTS.undo_post, _follow),
    (_EVENTS.redo_post, _follow),
    (_EVENTS.save_pre, _store),
    (_EVENTS.save_post, _resume),
    (_EVENTS.save_post_fail, _resume),
    (_EVENTS.load_pre, _before_load),
    (_EVENTS.load_post, _load),
)


def register() -> None:
    for handlers, handler in _HANDLERS:
        handlers.append(handler)
    bonsai_guard.install()
    bpy.app.timers.register(watch, first_interval=_WATCH_SECONDS, persistent=True)
    # The open .blend may hold a model, but Blender hides its scenes until registration is over.
    bpy.app.timers.register(_restore, persistent=True)


def unregister(is_exiting: bool) -> None:
    """Stop following. The models stay in memory for undo, and in their scenes for a newer add-on."""
    if not is_exiting:
        _store()
    bonsai_guard.uninstall()
    for handlers, handler in _HANDLERS:
        handlers.remove(handler)
    for timer in watch, _restore:
        if bpy.app.timers.is_registered(timer):
            bpy.app.timers.unregister(timer)
