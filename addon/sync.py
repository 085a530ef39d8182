"""Keeping the scene in step with the session: the lists, the colours and the selection."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from wallwright import Finding, WallwrightError
from wallwright.session import SEVERITIES, Edit, Filter, Progress

from . import highlight, selection
from .hosts import Host
from .jobs import Cancelled, Steps, background
from .state import resize, state

T = TypeVar("T")


def check(host: Host) -> Steps[None]:
    yield from background("Checking", host.session.check)
    show(host)


def ensure_checked(host: Host) -> Steps[None]:
    if not host.session.is_checked:
        yield from check(host)


def refresh(host: Host) -> Steps[None]:
    """Bring the findings up to date after the model may have changed, if the user has asked for any."""
    if not host.session.is_checked and (host.session.was_checked or state().highlighted):
        yield from check(host)
    else:
        show(host)


def show(host: Host) -> None:
    """Make the lists and the colours agree with the results and the filters."""
    session, props = host.session, state()
    severities = frozenset(each for each in SEVERITIES if getattr(props, f"show_{each}"))
    session.narrow(Filter(severities, props.rule, props.storey, props.search))
    resize(props.finding_rows, len(session.findings.rows))
    resize(props.remark_rows, len(session.conversions.remarks))
    if props.highlighted:
        highlight.paint(host, session.highlight())


def active_finding(host: Host) -> Finding | None:
    return host.session.findings.at(state().finding_number)


def reveal(host: Host, step_id: int | None) -> bool:
    """Select an element and zoom to it. Return False if no object shows it."""
    objects = selection.objects_of(host, [step_id])
    selection.isolate(host, objects if objects and state().isolated else None)
    selection.select(objects)
    selection.zoom_to(objects)
    return bool(objects)


def apply(host: Host, label: str, work: Callable[[Progress], Edit[T]]) -> Steps[T]:
    """Make an edit and return its result. Either both the model and the scene change, or neither does."""
    selected, walls = selection.selected_elements(host), selection.selected_walls(host)
    host.before_edit()
    edit = yield from background(label, work)
    with host.session.keeping(edit):
        if edit.changed:
            yield from host.show_edit(edit)
    host.after_edit()
    if edit.touched.intersection(selected):
        # A wall and its parts take each other's place in the selection.
        selection.select(selection.objects_of(host, [*selected, *edit.touched.intersection(walls)]))
    # The edit stays even if this check fails. The sidebar then says that the findings are out of date.
    with suppress(Cancelled, WallwrightError):
        yield from refresh(host)
    return edit.result
