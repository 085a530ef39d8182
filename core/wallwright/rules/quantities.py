"""Whether the quantities that a file stores can be believed."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import NamedTuple

from wallwright.elements.base_quantities import Quantity, base_quantities_of
from wallwright.elements.dimensions import Dimensions
from wallwright.elements.element import Element
from wallwright.elements.readings import meaning_of
from wallwright.fixes.quantities import write_measured
from wallwright.geometry.volumes import NotClosed
from wallwright.ifc.entities import Unmeasurable
from wallwright.rules import subjects
from wallwright.rules.rule import Fault, rule
from wallwright.wording import listed

_LEEWAY = 0.05
# How many of a smaller unit of length make a metre or a foot.
_UNIT_FACTORS = 1000, 304.8, 100, 1 / 0.0254, 1 / 0.3048


class _Mismatch(NamedTuple):
    name: str
    power: int
    stored: float
    measured: float
    quantities: list[Quantity]


@rule("quantity-mismatch", "warning", "Quantity Sets", of=subjects.built_elements)
def quantity_mismatch(element: Element) -> Iterator[Fault]:
    """A stored base quantity is over 5% off the element's geometry.

    Cost and carbon tools take the stored figures on trust. They are left over from an earlier shape, or are
    in another unit than the file declares. Have the quantities worked out again, and export. Exporters differ
    on gross and net, and on where a length ends, so any fair reading passes.

    Fix (unsafe, since it may be the geometry that is wrong): write the measured values.
    """
    found = list(_mismatches(element))
    if not found:
        return
    message = " ".join(
        f"Its {each.name} is stored as {_shown(element, each.stored, each.power)}, "
        f"but measures {_shown(element, each.measured, each.power)}."
        for each in found
    )
    # Revit gives each piece of a floor the quantities of all of it.
    last = found[-1]
    cause = f"they store the same {last.name}, {_shown(element, last.stored, last.power)}"
    if all(map(_is_unit_slip, found)):
        names = listed(each.name for each in found)
        cause = f"the exporter writes {names} in another unit than the file declares"
    wrong = [(quantity, each.measured) for each in found for quantity in each.quantities]
    yield Fault(element, message, fix=write_measured(element, wrong), cause=cause)


def _mismatches(element: Element) -> Iterator[_Mismatch]:
    dimensions = Dimensions(element)
    for name, all_named in base_quantities_of(element).items():
        meaning = meaning_of(element, name)
        stored = [each for each in all_named if meaning and each.power == meaning.power]
        with suppress(Unmeasurable, NotClosed, ZeroDivisionError):
            if meaning and stored and not _is_fair(stored, meaning.ranges(dimensions)):
                amount, last = meaning.amount(dimensions), stored[-1]
                yield _Mismatch(name, last.power, last.figure * last.unit_nearest(amount), amount, stored)


def _is_unit_slip(mismatch: _Mismatch) -> bool:
    small, large = sorted((mismatch.stored, mismatch.measured))
    factors = (factor**power for factor in _UNIT_FACTORS for power in range(1, mismatch.power + 1))
    return any(abs(small * factor - large) < _LEEWAY * large for factor in factors)


def _is_fair(stored: list[Quantity], ranges: Iterable[tuple[float, float]]) -> bool:
    """Tell whether one of the quantities is near a reading. Revit stores some twice, once wrongly."""
    amounts = [each.figure * unit for each in stored for unit in each.units]
    return any(
        low * (1 - _LEEWAY) <= each <= high * (1 + _LEEWAY) for low, high in ranges for each in amounts
    )


def _shown(element: Element, amount: float, power: int) -> str:
    units = element.survey.units
    if power == 1:
        return units.show(amount)
    size, symbol = (0.3048, "ft") if units.symbol in ("in", "ft", "yd") else (1.0, "m")
    figure = amount / size**power
    return f"{figure:{',.0f' if abs(figure) >= 1000 else '.4g'}} {symbol}{'²' if power == 2 else '³'}"
