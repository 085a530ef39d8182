"""Measuring the layered elements of a model, by their layers or by their parts."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial

from wallwright.elements.contents import Contents, contents_of, solid_contents_of
from wallwright.elements.element import Element
from wallwright.elements.scope import counted_as, in_scope, left_out
from wallwright.elements.survey import Survey
from wallwright.files import Model
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import File, Unmeasurable
from wallwright.progress import Progress
from wallwright.quantities.double_counts import Doubling, remark_on
from wallwright.quantities.drafting import Drafter
from wallwright.quantities.items import Found, take_off_element
from wallwright.quantities.lumber import cut_list, likely_preset, sheet_list, stock_list
from wallwright.quantities.results import DoubleCount, Remark, Takeoff, Unmeasured
from wallwright.settings import Settings, overridden
from wallwright.settings.framing_file import Framing, framing_settings
from wallwright.settings.reporting import CSV_STYLES, UNIT_SYSTEMS, CsvStyle, UnitSystem, one_of
from wallwright.spreading import helpers_for, spread
from wallwright.wording import sentence

_USUAL_SIZES = "Its frame names no sizes to buy, so usual ones are assumed. `--framing` gives others."


def takeoff(
    model: Model | File,
    settings: Settings | None = None,
    *,
    elements: Iterable[str] | None = None,
    join: bool | None = None,
    framing: Framing | None = None,
    drawings: bool = False,
    units: UnitSystem | None = None,
    csv_style: CsvStyle | None = None,
    progress: Progress | None = None,
) -> Takeoff:
    """Return the area and volume of each layer or part of each wall, and for frames what to cut and to buy.

    `elements` names the kinds to take off in place of walls alone, such as "walls,slabs" or "all". `join`
    measures layers as they would meet where walls do. Both default to those of the settings.

    A frame of ours names the sizes of stock and sheets that it was laid out for. `framing` tells them for any
    other, and defaults to that of the settings. Without either they are metric, or US for two-by lumber.

    `drawings` also measures the sections and elevations that the HTML page shows. `units` and `csv_style` say
    how `export` writes the result, and default to those of the settings.
    """
    settings = overridden(settings, elements, join)
    sizes = settings.framing if framing is None else framing_settings(framing)
    units = one_of(UNIT_SYSTEMS, units or settings.units, "units")
    csv_style = one_of(CSV_STYLES, csv_style or settings.csv_style, "csv_style")
    whole, unmeasured, drafter = Found(), [], Drafter() if drawings else None
    survey, kinds = Survey(model, settings), settings.elements
    subjects = in_scope(survey, kinds)
    # The drawings need every element to be measured in this process.
    between, results = _measure(survey, subjects, 0 if drafter else helpers_for(len(subjects)), progress)
    for wall, found in zip(subjects, results, strict=True):
        if isinstance(found, Unmeasured):
            unmeasured.append(found)
            continue
        whole.items += found.items
        whole.members += found.members
        whole.sheets += found.sheets
        whole.remarks += found.remarks
        if sizes is None and not all(each.framing for each in found.members + found.sheets):
            whole.remarks.append(Remark(wall.global_id, wall.step_id, wall.name, _USUAL_SIZES))
        whole.double_counts += found.double_counts
        if drafter:
            whole.remarks += _draw(drafter, wall)
    whole.remarks += map(remark_on, between)
    sizes = sizes or likely_preset([each for each in whole.members if not each.framing])
    cuts = cut_list(whole.members)
    stock, sheets = stock_list(whole.members, sizes), sheet_list(whole.sheets, sizes)
    lists = tuple(whole.items), tuple(unmeasured), cuts, stock, sheets, tuple(whole.remarks)
    return Takeoff(
        *lists,
        units,
        csv_style,
        drafter.drawings() if drafter else None,
        kinds,
        tuple(left_out(survey, kinds).items()),
        tuple(sorted(whole.double_counts + between, key=lambda each: -round(each.volume, 6))),
    )


def _measure(
    survey: Survey, elements: Sequence[Element], helpers: int, progress: Progress | None
) -> tuple[list[DoubleCount], list[Found | Unmeasured]]:
    """Return the space that the elements share, and what is found of each of them."""
    joining = _Joining(survey, elements) if survey.settings.join else None
    known: dict[Element, Found | Unmeasured] = {}

    def measure(element: Element) -> Found | Unmeasured:
        if element not in known:
            known[element] = _or_unmeasured(joining.take_off if joining else take_off_element, element)
        return known[element]

    def volume_of(element: Element) -> float | None:
        found = measure(element)
        items = found.items if isinstance(found, Found) else ()
        return sum(item.amounts.net_volume for item in items) if items else None

    contents = joining.contents_of if joining else solid_contents_of
    doubling = cache(partial(Doubling, survey, elements, volume_of, contents))
    # The search for elements that may overlap cannot be divided, so the helpers make a start meanwhile.
    first = elements[: len(elements) // 5] if helpers else ()
    known.update(zip(first, spread(measure, first, helpers, meanwhile=doubling), strict=True))
    count_of = doubling().count_of
    results = spread(lambda element: (measure(element), count_of(element)), elements, helpers, progress)
    counts = sorted((count for _, count in results if count), key=lambda each: each.step_id)
    return counts, [found for found, _ in results]


def _or_unmeasured(take_off: Callable[[Element], Found], element: Element) -> Found | Unmeasured:
    try:
        return take_off(element)
    except Exception as error:  # one element must never stop the others
        identity = element.global_id, element.step_id, element.name
        return Unmeasured(*identity, sentence(_reason(error)), counted_as(element))


class _Joining:
    """This joins the walls among some elements in thought, and measures any of them as it would then be."""

    def __init__(self, survey: Survey, elements: Sequence[Element]) -> None:
        from wallwright.conversion.briefing import Briefing
        from wallwright.joining.joinery import Joinery

        self._briefing = Briefing(survey, elements, survey.settings.allow_guess, None)
        self._briefing.bar_frames("has a frame, which only a conversion lays out anew")
        self._joinery = Joinery(survey, self._briefing.brief())

    def take_off(self, element: Element) -> Found:
        found = take_off_element(element, self._briefing.layers_to_measure(element, self._joinery))
        identity, notes = (element.global_id, element.step_id, element.name), self._joinery.notes_on(element)
        found.remarks += (Remark(*identity, note, counted_as(element)) for note in notes)
        return found

    def contents_of(self, element: Element) -> Contents:
        return contents_of(element, self._briefing.layers_to_measure(element, self._joinery))


def _draw(drafter: Drafter, element: Element) -> list[Remark]:
    """Show the drafter an element, and return a remark if it cannot be drawn."""
    try:
        drafter.add(element)
    except Exception as error:  # its quantities still stand
        return [
            Remark(
                element.global_id,
                element.step_id,
                element.name,
                f"It is not drawn: {_reason(error)}.",
                counted_as(element),
            )
        ]
    return []


def _reason(error: Exception) -> str:
    is_foreseen = isinstance(error, Unmeasurable | NotClosed)
    return str(error) if is_foreseen else f"measuring it failed: {type(error).__name__}: {error}"
