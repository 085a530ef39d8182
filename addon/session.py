"""What the sidebar shows of a model, and the steps that keep it true."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import WeakKeyDictionary

from wallwright import Finding, WallwrightError
from wallwright.editing.journal import Journal
from wallwright.files import as_file
from wallwright.findings import SEVERITIES
from wallwright.ifc.index import Index
from wallwright.progress import Progress
from wallwright.quantities.results import Takeoff, Total
from wallwright.session.changes import changed_anything, touched_by
from wallwright.session.checking import Measurements, check_again
from wallwright.session.elements import severities_of, wall_of
from wallwright.session.filters import Filter, Row, rows_of
from wallwright.settings import Settings
from wallwright.settings_file import find_settings, read_settings

from . import highlight, selection
from .hosts import Host
from .jobs import Cancelled, Steps, background
from .state import state

if TYPE_CHECKING:
    from wallwright import Conversion

T = TypeVar("T")


@dataclass
class Results:
    """Each result comes with the revision that it is true of."""

    findings: list[Finding] = field(default_factory=list)
    checked: str | None = None
    measurements: Measurements = field(default_factory=Measurements)
    settings_path: Path | None = None
    listed: list[Finding] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    # Of the findings by severity, and by the kind of their fix.
    counts: Counter[str | None] = field(default_factory=Counter)
    # The walls that were refused, then those with notes.
    remarks: "list[Conversion]" = field(default_factory=list)
    converted: str | None = None
    takeoff: Takeoff | None = None
    totals: dict[str, list[Total]] = field(default_factory=dict)
    taken_off: str | None = None
    answers: dict[tuple[Any, int], Any] = field(default_factory=dict)
    answered: str | None = None
    # The last revision that was checked unasked, so that a failure is not repeated every second.
    watched: str | None = None

    @property
    def lossy(self) -> "list[Conversion]":
        return [each for each in self.remarks if each.status == "refused" and each.losses]


_results: "WeakKeyDictionary[Host, Results]" = WeakKeyDictionary()


def results_of(host: Host) -> Results:
    return _results.setdefault(host, Results())


def ask(host: Host, question: Callable[[Index, int], T], step_id: int) -> T:
    """Asks once for each revision, so a panel may ask on every redraw."""
    results = results_of(host)
    if results.answered != host.revision:
        results.answers, results.answered = {}, host.revision
    if (question, step_id) not in results.answers:
        results.answers[question, step_id] = question(host.index(), step_id)
    answer: T = results.answers[question, step_id]
    return answer


def settings_of(host: Host) -> Settings:
    """Those of wallwright.toml, read anew each time, with the sidebar's choice of profile."""
    results_of(host).settings_path = path = host.path and find_settings(host.path)
    settings = read_settings(path) if path else Settings()
    profile = state().profile
    return settings if profile == "PROJECT" else replace(settings, profile=profile.lower())


def check(host: Host, known: Measurements | None = None) -> Steps[None]:
    results, settings = results_of(host), settings_of(host)
    results.findings, results.measurements = yield from background(
        "Checking", lambda progress: check_again(host.model, settings, known or Measurements(), progress)
    )
    results.checked = host.revision
    results.counts = Counter(key for finding in results.findings for key in (finding.severity, finding.fix))
    show(host)


def ensure_checked(host: Host) -> Steps[None]:
    if results_of(host).checked != host.revision:
        yield from check(host)


def refresh(host: Host, known: Measurements | None = None) -> Steps[None]:
    """After the model may have changed. One that was never checked stays so."""
    checked = results_of(host).checked
    if checked != host.revision and (checked or state().highlighted):
        yield from check(host, known)
    else:
        show(host)


def show(host: Host) -> None:
    """Makes the lists and the colours agree with the results and the filters."""
    results, props = results_of(host), state()
    severities = frozenset(each for each in SEVERITIES if getattr(props, f"show_{each}"))
    results.listed = Filter(severities, props.rule, props.storey, props.search).apply(results.findings)
    results.rows = rows_of(results.listed)
    _resize(props.finding_rows, len(results.rows))
    _resize(props.remark_rows, len(results.remarks) if results.converted == host.revision else 0)
    if props.highlighted:
        highlight.paint(host, severities_of(host.index(), results.listed))


def _resize(rows: Any, count: int) -> None:
    """A row holds nothing but its place, so a long list costs Blender next to nothing."""
    if len(rows) != count:
        rows.clear()
        for _ in range(count):
            rows.add()


def active_finding(host: Host) -> Finding | None:
    listed, number = results_of(host).listed, state().finding_number
    return listed[number] if 0 <= number < len(listed) else None


def active_wall(host: Host) -> int | None:
    element = selection.active_element(host)
    return element and ask(host, wall_of, element)


def reveal(host: Host, step_id: int | None) -> bool:
    """Selects and frames an element. False where no object shows it."""
    objects = selection.objects_of(host, [step_id])
    selection.isolate(host, objects if objects and state().isolated else None)
    selection.select(objects)
    selection.frame(objects)
    return bool(objects)


def edit(host: Host, label: str, work: Callable[[Progress], T]) -> Steps[T]:
    """Changes the model and the scene, or neither."""
    selected, walls = selection.selected_elements(host), selection.selected_walls(host)
    host.before_edit()
    results, journal = results_of(host), Journal(as_file(host.model))
    known = results.measurements if results.checked == host.revision else Measurements()

    def recorded(progress: Progress) -> tuple[T, Index, set[int]]:
        with journal:
            result = work(progress)
        index = Index(as_file(host.model))
        return result, index, touched_by(index, journal)

    try:
        result, index, touched = yield from background(label, recorded)
        if changed_anything(index.ifc, journal):
            yield from host.commit(journal, index, touched)
    except BaseException:
        journal.revert()
        raise
    if touched.intersection(selected):
        # A wall and its parts take each other's place in the selection.
        selection.select(selection.objects_of(host, [*selected, *touched.intersection(walls)]))
    # The edit stands. Without a new check, the sidebar says that the findings are out of date.
    with suppress(Cancelled, WallwrightError):
        yield from refresh(host, known.without(touched))
    return result
