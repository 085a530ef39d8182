"""Keeping the scene in step with the session: the lists, the colours, the cut and the selection."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from wallwright import Conversion, WallwrightError
from wallwright.session import SEVERITIES, SEVERITY_COLOURS, Cancelled, Edit, Entry, Filter, Progress, faded

from . import highlight, section, selection
from .hosts import Host
from .jobs import Steps, finish, slowly
from .state import resize, state

T = TypeVar("T")


def check(host: Host) -> Steps[None]:
    yield from slowly("Checking", host.session.check)
    show(host)


def ensure_checked(host: Host) -> Steps[None]:
    if not host.session.is_checked:
        yield from check(host)


def refresh(host: Host) -> Steps[None]:
    """Bring the findings and the cut up to date after the model may have changed, if the user has any."""
    props = state()
    try:
        yield from section.refresh(host)
        if not host.session.is_checked and (host.session.was_checked or props.highlighted or props.chosen):
            yield from slowly("Checking", host.session.check)
    finally:
        show(host)


def show(host: Host) -> None:
    """Make the lists and the colours agree with the results and the filters."""
    session, props = host.session, state()
    severities = frozenset(each for each in SEVERITIES if getattr(props, f"show_{each}"))
    session.narrow(Filter(severities, props.rule, props.storey, props.search, props.show_accepted))
    resize(props.finding_rows, len(session.findings.rows))
    resize(props.remark_rows, len(session.conversions.remarks))
    if not active_entry(host):
        props.chosen = ""
    paint(host)


def paint(host: Host) -> None:
    """Colour the highlighted offenders. While the chosen one is in focus, all else is ghosted."""
    props, entry, remark = state(), active_entry(host), active_remark(host)
    chosen = entry.step_ids if entry else [remark.step_id] if remark else []
    offenders = host.session.shown_by(chosen) if chosen and props.focused else set()
    offenders &= host.objects().keys() if offenders else set()
    props.focused = bool(offenders)
    colours = host.session.highlight() if props.highlighted else {}
    if offenders:
        colours = {step_id: faded(colour) for step_id, colour in colours.items()}
        colours |= dict.fromkeys(offenders, SEVERITY_COLOURS[entry.first.severity if entry else "info"])
    if offenders or props.highlighted:
        highlight.paint(host, colours, in_front=offenders)
    else:
        highlight.clear()


def active_entry(host: Host) -> Entry | None:
    findings = host.session.findings
    return findings.at(findings.numbers.get(state().chosen, -1))


def active_remark(host: Host) -> Conversion | None:
    chosen = state().chosen_wall
    return next((each for each in host.session.conversions.remarks if each.step_id == chosen), None)


def reveal(host: Host, *step_ids: int) -> bool:
    """Select elements and bring them into sight. Return False if no object shows any."""
    props, objects = state(), selection.objects_of(host, step_ids)
    selection.isolate(host, objects if objects and props.isolated else None)
    selection.unhide(objects)
    selection.select(objects)
    selection.zoom_to(objects)
    props.focused, props.is_unseen = bool(objects), not objects
    paint(host)
    if objects and props.sectioned:
        try:
            finish(section.cut(host, step_ids[0], props.section_height))
        except WallwrightError:
            section.clear()
    return bool(objects)


def apply(host: Host, label: str, work: Callable[[Progress], Edit[T]]) -> Steps[T]:
    """Make an edit and return its result. Either both the model and the scene change, or neither does."""
    selected, wholes = selection.selected_elements(host), selection.selected_layered(host)
    with host.editing():
        edit = yield from slowly(label, work)
        with host.session.keeping(edit):
            if edit.changed:
                yield from host.show_edit(edit)
    host.after_edit()
    if edit.touched.intersection(selected):
        # A whole and its parts take each other's place in the selection.
        selection.select(selection.objects_of(host, [*selected, *edit.touched.intersection(wholes)]))
    # The edit stays even if this check fails. The sidebar then says that the findings are out of date.
    with suppress(Cancelled, WallwrightError):
        yield from refresh(host)
    return edit.result
