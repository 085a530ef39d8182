"""Turns the members and sheets of a model into a cut list, and into lists of what to buy."""

from collections import Counter, defaultdict
from typing import NamedTuple

from wallwright.elements.parts import Part
from wallwright.ifc.entities import text
from wallwright.quantities.cutting import SLACK, sheets_for, stock_for
from wallwright.quantities.drawings import Timber
from wallwright.quantities.results import Cut, Sheets, Stock
from wallwright.settings.framing import DEFAULT_PRESET, MM, PRESETS, FramingSettings

Section = tuple[float, float]

MEMBER_CLASSES = "IfcMember", "IfcBeam", "IfcColumn"


class Blank(NamedTuple):
    """A Blank is the box that a member or a sheet is cut from. Its `sides` run from shortest to longest."""

    material: str | None
    sides: tuple[float, ...]
    role: str | None = None
    mark: str | None = None


def blank_for(part: Part, sides: tuple[float, ...]) -> Blank:
    """Return the blank of a member or a sheet, with the part's role and mark."""
    return Blank(part.material_name, sides, part.category or part.name, text(part.entity, "Tag"))


def likely_preset(members: list[Blank]) -> FramingSettings:
    """Return the preset us-16 if most members are as thick as two-by lumber, and else the default."""
    two_by = sum(abs(member.sides[0] - PRESETS["us-16"].thickness) < SLACK / 2 for member in members)
    return PRESETS["us-16" if 2 * two_by > len(members) else DEFAULT_PRESET]


def timbers_of(members: list[Blank]) -> dict[Blank, Timber]:
    """Return the material, section and length of each member.

    A member may be shorter than it is deep, so its longest side need not be its length. Of its two possible
    sections, it gets the one of which the model has the greater total length.
    """
    run: defaultdict[tuple[str | None, tuple[float, ...]], float] = defaultdict(float)
    for member in members:
        run[member.material, member.sides[:2]] += member.sides[2]
    timbers = {}
    for member in dict.fromkeys(members):
        # A member is never shorter than it is thick.
        thickness, *others = member.sides
        depth, length = max(
            others, others[::-1], key=lambda o: run.get((member.material, (thickness, o[0])), 0)
        )
        timbers[member] = Timber(member.material, (thickness, depth), length)
    return timbers


def cut_list(members: list[Blank]) -> tuple[Cut, ...]:
    """Return the members grouped by material, section and length."""
    timbers = timbers_of(members)
    groups: dict[Timber, list[Blank]] = defaultdict(list)
    for member in members:
        groups[timbers[member]].append(member)
    cuts = (
        Cut(*key, len(group), _distinct([m.role for m in group]), _distinct([m.mark for m in group]))
        for key, group in groups.items()
    )
    return tuple(sorted(cuts, key=lambda cut: (cut.material or "", cut.section, -cut.length)))


def stock_list(cuts: tuple[Cut, ...], settings: FramingSettings) -> tuple[Stock, ...]:
    """Return the lengths to buy for the cuts. A cut longer than any stock is listed as a special length."""
    stock = [round(length * MM, 6) for length in settings.stock_lengths_mm]
    longest = max(stock) + SLACK
    groups: dict[tuple[str | None, Section], list[float]] = defaultdict(list)
    for cut in cuts:
        groups[cut.material, cut.section] += [cut.length] * cut.count
    found = []
    for key, lengths in groups.items():
        bought = stock_for([each for each in lengths if each <= longest], stock, settings.kerf_mm * MM)
        counts = Counter(bought + [each for each in lengths if each > longest])
        found += [Stock(*key, length, counts[length], special=length > longest) for length in sorted(counts)]
    return tuple(found)


def sheet_list(sheets: list[Blank], settings: FramingSettings) -> tuple[Sheets, ...]:
    """Return how many whole sheets to buy of each material and thickness."""
    size = round(settings.sheet_width_mm * MM, 6), round(settings.sheet_height_mm * MM, 6)
    groups: dict[tuple[str | None, float], list[Section]] = defaultdict(list)
    for material, (thickness, short, long), _, _ in sheets:
        groups[material, thickness].append((short, long))
    found = (Sheets(*key, size, len(pieces), sheets_for(pieces, *size)) for key, pieces in groups.items())
    return tuple(sorted(found, key=lambda each: (each.material or "", each.thickness)))


def _distinct(names: list[str | None]) -> tuple[str, ...]:
    return tuple(sorted(set(filter(None, names)), key=lambda name: (len(name), name)))
