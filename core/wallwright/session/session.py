"""An open model, with the results and the answers that a user interface shows of it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from wallwright.checking.check import check
from wallwright.checking.fix import fix
from wallwright.conversion.results import Case
from wallwright.conversion.run import convert
from wallwright.elements.element import all_of
from wallwright.elements.survey import Survey
from wallwright.errors import WallwrightError
from wallwright.files import Model, write_bytes
from wallwright.findings import Finding, FixResult
from wallwright.geometry.transforms import Transform, Vector, transformed
from wallwright.ifc.entities import File
from wallwright.kinds import KINDS, Kind
from wallwright.progress import Progress
from wallwright.quantities.results import Takeoff
from wallwright.reports.baseline import Baseline, named_baseline
from wallwright.reports.export import export, format_of, viewpoints_of
from wallwright.reports.findings import Entry
from wallwright.reports.report import Report
from wallwright.reports.takeoff import TAKEOFF_FORMATS, render_takeoff
from wallwright.session import accepting, cuts, elements, exports, layered, shapes
from wallwright.session.checking import Measurements, check_again, cures_for
from wallwright.session.colours import SEVERITY_COLOURS, Colour
from wallwright.session.edits import Edit, journaled
from wallwright.session.filters import Filter, FindingList
from wallwright.session.results import Conversions, TakenOff, TakeoffChoices
from wallwright.settings import Profile, Settings
from wallwright.settings.framing import FramingSettings
from wallwright.settings.reporting import CsvStyle
from wallwright.settings_file import find_settings, read_settings
from wallwright.taking_off import takeoff
from wallwright.wording import listed

T = TypeVar("T")


class Session(ABC):
    """An open model. Each result is remembered with the revision that it is true of.

    A subclass says where the model's file is and which revision the model is at. `Document` does so for a
    file that we open ourselves. A program that holds a model of its own, as Bonsai does, needs another.
    """

    def __init__(self, model: Model | File) -> None:
        self.model = model
        self.profile: Profile | None = None
        """Overrides the profile of wallwright.toml."""
        self.settings = Settings()
        """The settings as last read. Each check, edit, take-off and export reads them again."""
        self.settings_path: Path | None = None
        self.findings = FindingList()
        self.taken_off: TakenOff | None = None
        self._found: list[Finding] = []
        self._cut: tuple[str, cuts.Cut] | None = None
        self._checked: tuple[str, Profile | None] | None = None
        self._watched: str | None = None
        self._measured: dict[str, Measurements] = {}
        self._after_edit: dict[str, Measurements] = {}
        self._conversions: dict[str, Conversions] = {}
        self._answers: dict[tuple[Any, int], Any] = {}
        self._answered: tuple[str, Settings] | None = None
        # Faulty settings must not keep a model from opening. The first check reports them.
        with suppress(WallwrightError):
            self._read_settings()

    @property
    @abstractmethod
    def path(self) -> Path | None:
        """Return the model's file, if it has one."""

    @property
    @abstractmethod
    def revision(self) -> str:
        """Return a name for the model's present state, which changes whenever the model does."""

    # Settings

    def project_framing(self) -> FramingSettings:
        """Return the framing table of wallwright.toml. It is an error if there is none."""
        framing = self._read_settings().framing
        if framing is None:
            raise WallwrightError("There is no wallwright.toml with a [framing] table beside the model")
        return framing

    def project_kinds(self) -> tuple[Kind, ...]:
        """Return the kinds of element that wallwright.toml has converted and taken off."""
        return self._read_settings().elements

    def _read_settings(self) -> Settings:
        self.settings_path = self.path and find_settings(self.path)
        settings = read_settings(self.settings_path) if self.settings_path else Settings()
        self.settings = self.adjusted(settings)
        return self.settings

    def adjusted(self, settings: Settings) -> Settings:
        """Return the project's settings with what this session overrides."""
        return replace(settings, profile=self.profile or settings.profile)

    # Findings

    @property
    def was_checked(self) -> bool:
        """Tell whether the model was checked at any revision."""
        return self._checked is not None

    @property
    def is_checked(self) -> bool:
        """Tell whether the findings are true of this revision and this profile."""
        return self._checked == (self.revision, self.profile)

    def check(self, progress: Progress | None = None) -> None:
        """Check the model. The first check after an edit measures only the walls that the edit touched."""
        known = self._after_edit.pop(self.revision, Measurements())
        findings, measurements = check_again(self.model, self._read_settings(), known, progress)
        self._list(findings)
        self._checked, self._measured = (self.revision, self.profile), {self.revision: measurements}

    def check_once(self) -> bool:
        """Check a revision that is yet to be checked, and tell whether it did.

        This is for a timer: a check that fails is not tried again until the model changes.
        """
        if self.is_checked or self._watched == self.revision:
            return False
        self._watched = self.revision
        self.check()
        return True

    def narrow(self, filter: Filter) -> None:
        """List only the findings that pass the filter, now and after later checks."""
        if filter != self.findings.filter:
            self.findings = replace(self.findings, filter=filter)

    def highlight(self) -> dict[int, Colour]:
        """Return the colour of each element that shows a listed finding. The gravest finding decides."""
        severities = elements.severities_of(self._survey(), self.findings.listed)
        return {step_id: SEVERITY_COLOURS[severity] for step_id, severity in severities.items()}

    def _list(self, found: list[Finding]) -> None:
        still_open, accepted = accepting.sifted(found, self.path, self.settings)
        self._found, self.findings = found, FindingList(still_open, self.findings.filter, accepted)

    # The baseline

    def accept(self, chosen: Finding | Entry, reason: str) -> Path:
        """Add findings to the baseline, and return its path. If the settings name none, they now do."""
        baseline, report = self._baseline()
        baseline.accepting(report, _findings_in(chosen), reason.strip()).write()
        if self.settings.baseline is None:
            accepting.name_baseline(accepting.settings_file_of(Path(report.path), self.settings_path))
            self._read_settings()
        self._list(self._found)
        return baseline.path

    def reopen(self, chosen: Finding | Entry) -> None:
        """Take accepted findings out of the baseline."""
        baseline, report = self._baseline()
        baseline.without(report, _findings_in(chosen)).write()
        self._list(self._found)

    def _baseline(self) -> tuple[Baseline, Report]:
        settings, path = self._read_settings(), self.path
        if path is None:
            raise WallwrightError("A baseline knows a model by its file. Save the model first")
        beside = accepting.settings_file_of(path, self.settings_path).with_name(accepting.BASELINE)
        baseline = named_baseline(replace(settings, baseline=settings.baseline or beside))
        assert baseline
        return baseline, Report(str(path), findings=self._found)

    # Edits

    def fix(self, only: Finding | Entry | None = None, progress: Progress | None = None) -> Edit[FixResult]:
        """Fix one finding or entry, even if its fix is unsafe. Without one, make every open safe fix."""
        settings, chosen = self._read_settings(), _findings_in(only) if only else None
        if not only and settings.baseline:
            still_open, accepted = accepting.sifted(check(self.model, settings), self.path, settings)
            chosen = still_open if any(each.fix == "safe" for each in accepted) else None
        return self._edit(
            lambda: fix(self.model, settings, unsafe=bool(only), only=chosen, progress=progress)
        )

    def convert(self, to: Case, *, frame_layer: str = "", **options: Any) -> Edit[Conversions]:
        """Convert elements, with the options of `wallwright.convert`. `frame_layer` is as a user typed it."""
        settings, typed = self._read_settings(), frame_layer.strip()
        layer = int(typed) if typed.isdecimal() else typed or None

        def work() -> Conversions:
            results = convert(self.model, to, settings, frame_layer=layer, **options)
            asked = {key: each for key, each in options.items() if key not in ("walls", "progress")}
            cures = cures_for(self.model, settings, results)
            return Conversions(tuple(results), cures, to, asked | {"frame_layer": frame_layer})

        return self._edit(work)

    @contextmanager
    def keeping(self, edit: Edit[Any]) -> Iterator[None]:
        """Keep an edit once the block has shown it to the user. If the block fails, revert the edit."""
        known, conversions = self._measured.get(self.revision, Measurements()), self.conversions
        try:
            yield
        except BaseException:
            edit.journal.revert()
            raise
        if edit.changed:
            self._record(edit)
            self._after_edit = {self.revision: known.without(edit.touched)}
        if isinstance(edit.result, Conversions):
            self._conversions[self.revision] = edit.result
        elif isinstance(edit.result, FixResult):
            # The other refused walls stay listed, to be worked through.
            self._conversions[self.revision] = conversions.after(edit.result)

    @property
    def conversions(self) -> Conversions:
        """Return what the last conversion did, or no conversions if more than fixes have come since."""
        return self._conversions.get(self.revision, Conversions())

    def _edit(self, work: Callable[[], T]) -> Edit[T]:
        return journaled(self.model, self.settings, work)

    def _record(self, edit: Edit[Any]) -> None:  # noqa: B027
        """Make a kept edit a step of the undo history. A program that holds the model does that itself."""

    # The take-off and the exports

    def take_off(
        self, choices: TakeoffChoices | None = None, progress: Progress | None = None, drawings: bool = False
    ) -> Takeoff:
        """Take off the model, as the project's settings say unless the choices say otherwise."""
        settings, choices = self._read_settings(), choices or TakeoffChoices()
        result = takeoff(self.model, settings, **choices._asdict(), drawings=drawings, progress=progress)
        self.taken_off = TakenOff.of(result, self.revision, choices)
        return result

    def report_path(self, path: Path, suffix: str) -> Path:
        """Return where to write a report, which is never the model's file. `suffix` completes a bare name."""
        return exports.report_path(path, suffix, self.path)

    def export_takeoff(
        self,
        path: Path,
        choices: TakeoffChoices | None = None,
        progress: Progress | None = None,
        **styles: Any,
    ) -> Takeoff:
        """Take off the model, and write the result in the format that the path's suffix names.

        `styles` may be `units` and `csv_style`, which override those of the settings unless they are None.
        """
        format = format_of(path, TAKEOFF_FORMATS)
        result = self.take_off(choices, progress, drawings=format == "html")
        title = self.path.name if self.path else "Unsaved model"
        write_bytes(path, render_takeoff(result, format, title=title, **styles))
        return result

    def snapshots(self) -> list[exports.Snapshot]:
        """Return the pictures that a BCF report of the listed findings asks for."""
        viewpoints = viewpoints_of(self.model, self.findings.listed, self._read_settings())
        return [exports.Snapshot(each, each.camera) for each in viewpoints if each.camera]

    def export_findings(
        self,
        path: Path,
        pictures: Mapping[exports.Snapshot, bytes] | None = None,
        csv_style: CsvStyle | None = None,
    ) -> None:
        """Write the listed findings in the format that the path's suffix names. Pictures are PNG files."""
        by_viewpoint = {snapshot.viewpoint: picture for snapshot, picture in (pictures or {}).items()}
        findings, settings = self.findings.listed, self._read_settings()
        export(path, self.model, findings, settings=settings, csv_style=csv_style, snapshot=by_viewpoint.get)

    # The cut

    def level_through(self, element: int | None, height: float, to_view: Transform) -> float:
        """Return the level of a view that lies `height` above the foot of an element's wall or storey."""
        return cuts.level_through(self._survey(), element, height) + float(to_view[2, 3])

    def cut(self, level: float, to_view: Transform, progress: Progress | None = None) -> None:
        """Cut the walls at a level of a view, for `cut_at` to give."""
        self._cut = self.revision, cuts.cut_at(self._survey(), level, to_view, progress)

    def cut_at(self, level: float) -> cuts.Cut | None:
        """Return the last cut, if it is of this revision and this level."""
        revision, cut = self._cut or (None, None)
        return cut if cut and (revision, cut.level) == (self.revision, level) else None

    # Elements

    @property
    def length_unit(self) -> float:
        """Return the model's unit of length, in metres."""
        return self._survey().units.length

    def drawable(self) -> set[int]:
        """Return the elements that are built, and so belong in a picture: no openings and no spaces."""
        return {product.id() for product in shapes.drawable(self._survey())}

    def shown_by(self, step_ids: Iterable[int | None]) -> set[int]:
        """Return the elements, with all that stands for them in a view, such as the parts of a whole."""
        return elements.shown_by(self._survey(), step_ids)

    def parts_in_place_of(self, whole: int) -> list[int]:
        """Return the parts of a layered element that has no Body of its own. Any other element has none."""
        return elements.parts_in_place_of(self._survey(), whole)

    def wholes_of_parts(self) -> dict[int, list[int]]:
        """Return each layered element that has parts and no Body of its own, with those parts."""
        return elements.wholes_of_parts(self._survey())

    def all_layered(self) -> list[int]:
        """Return every wall, slab, roof and covering."""
        return [each.step_id for each in all_of(self._survey(), KINDS)]

    def layered_of(self, step_ids: Iterable[int | None], kinds: Container[Kind] = KINDS) -> list[int]:
        """Return the elements that are of these kinds, and such a whole of each element that is a part."""
        return elements.layered_of(self._survey(), step_ids, kinds)

    def kinds_of(self, step_ids: Iterable[int | None]) -> set[Kind]:
        return elements.kinds_of(self._survey(), step_ids)

    def storey_names(self) -> list[str]:
        return elements.storey_names(self._survey())

    def layered_in_storey(
        self, name: str = "", element: int | None = None, kinds: Sequence[Kind] = KINDS[:1]
    ) -> list[int]:
        """Return those of these kinds in the named storey, or else in the element's. None is an error."""
        survey = self._survey()
        found = elements.element_at(survey, element)
        storey = name or (found and found.storey_id)
        if not storey:
            raise WallwrightError("Select something in the storey first")
        if step_ids := elements.layered_in(survey, storey, kinds):
            return step_ids
        title = name or (found and found.storey)
        raise WallwrightError(f'There are no {listed(kinds, "or")} in the storey "{title}"')

    # These four remember their answers, so a panel may ask on every redraw.

    def layered_at(self, element: int) -> int | None:
        """Return the element if it is a wall, slab, roof or covering, or else the one that it is part of."""
        return self._ask(elements.layered_at, element)

    def summary_of(self, element: int) -> layered.Summary:
        return self._ask(layered.summary_of, element)

    def guides_of(self, element: int, to_view: Transform) -> layered.Guides:
        """Return the lines of an element's axis and layers, moved from the model's world by `to_view`."""
        guides = self._ask(layered.guides_of, element)
        axis, layers = (
            transformed(to_view, lines.reshape(-1, 3)).reshape(lines.shape)
            for lines in (guides.axis, guides.layers)
        )
        return layered.Guides(axis, layers)

    def explosion_of(self, whole: int) -> dict[int, Vector]:
        """Return how far each part of an element moves when its layers are pulled fully apart."""
        return self._ask(layered.explosion_of, whole)

    def _ask(self, question: Callable[[Survey, int], T], step_id: int) -> T:
        if self._answered != (self.revision, self.settings):
            self._answers, self._answered = {}, (self.revision, self.settings)
        if (question, step_id) not in self._answers:
            self._answers[question, step_id] = question(self._survey(), step_id)
        answer: T = self._answers[question, step_id]
        return answer

    def _survey(self) -> Survey:
        """Return a new survey each time, since the program that holds the model may delete any entity."""
        return Survey(self.model, self.settings)


def _findings_in(chosen: Finding | Entry) -> list[Finding]:
    return list(chosen.findings) if isinstance(chosen, Entry) else [chosen]
