"""Turns the members and sheets of a model into a cut list, and into lists of what to buy."""

from collections import Counter, defaultdict
from typing import NamedTuple

from wallwright.elements.parts import Part
from wallwright.elements.words import METAL
from wallwright.framing.members import Role
from wallwright.ifc.entities import text
from wallwright.quantities.cutting import SLACK, sheets_for, stock_for
from wallwright.quantities.drawings import Timber
from wallwright.quantities.results import Cut, Sheets, Stock
from wallwright.settings.framing import DEFAULT_PRESET, MM, PRESETS, FramingSettings

Section = tuple[float, float]

MEMBER_CLASSES = "IfcMember", "IfcBeam", "IfcColumn"


class Blank(NamedTuple):
    """A Blank is the box that a member or a sheet is cut from. Its `sides` run from shortest to longest.

    `framing` has the sizes to buy that its frame was laid out for, if the frame names any.
    """

    material: str | None
    sides: tuple[float, ...]
    role: str | None = None
    mark: str | None = None
    framing: FramingSettings | None = None


def blank_for(part: Part, sides: tuple[float, ...], framing: FramingSettings | None = None) -> Blank:
    """Return the blank of a member or a sheet, with the part's role and mark."""
    return Blank(part.material_name, sides, part.category or part.name, text(part.entity, "Tag"), framing)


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


def stock_list(members: list[Blank], otherwise: FramingSettings) -> tuple[Stock, ...]:
    """Return the lengths to buy, from the stock that each member's frame names, or else from `otherwise`.

    A member that is longer than any stock is listed as a special length.
    """
    timbers = timbers_of(members)
    groups: dict[tuple[str | None, Section, tuple[float, ...], float], list[float]] = defaultdict(list)
    for member in members:
        sizes, timber = member.framing or otherwise, timbers[member]
        section = _section_to_buy(member, timber.section)
        groups[member.material, section, sizes.stock_lengths_mm, sizes.kerf_mm].append(timber.length)
    counts: Counter[tuple[str | None, Section, float, bool]] = Counter()
    for (material, section, stock_mm, kerf_mm), lengths in groups.items():
        stock = [round(length * MM, 6) for length in stock_mm]
        longest = max(stock) + SLACK
        bought = stock_for([each for each in lengths if each <= longest], stock, kerf_mm * MM)
        bought += (each for each in lengths if each > longest)
        counts.update((material, section, length, length > longest) for length in bought)
    found = (Stock(*key[:3], count, special=key[3]) for key, count in counts.items())
    return tuple(sorted(found, key=lambda each: (each.material or "", each.section, each.length)))


def _section_to_buy(member: Blank, section: Section) -> Section:
    """Return the member's own section, or that from which a trimmed lintel or a thin wedge is ripped."""
    framing, (thickness, depth) = member.framing, section
    if framing is None or METAL.search(member.material or ""):
        return section
    if member.role == Role.CORNER_POST:
        return max(thickness, round(framing.thickness, 4)), depth
    if member.role != Role.LINTEL:
        return section
    depths = (round(row.depth_mm * MM, 4) for row in framing.lintels)
    deeper = min((each for each in depths if each > depth - 2 * SLACK), default=depth)
    return thickness, deeper if deeper > depth + 2 * SLACK else depth


def sheet_list(sheets: list[Blank], otherwise: FramingSettings) -> tuple[Sheets, ...]:
    """Return how many whole sheets to buy, of the size that each one's frame names or else `otherwise`."""
    groups: dict[tuple[str | None, float, Section], list[Section]] = defaultdict(list)
    for sheet in sheets:
        sizes, (thickness, short, long) = sheet.framing or otherwise, sheet.sides
        size = round(sizes.sheet_width_mm * MM, 6), round(sizes.sheet_height_mm * MM, 6)
        groups[sheet.material, thickness, size].append((short, long))
    found = (Sheets(*key, len(pieces), sheets_for(pieces, *key[2])) for key, pieces in groups.items())
    return tuple(sorted(found, key=lambda each: (each.material or "", each.thickness, each.size)))


def _distinct(names: list[str | None]) -> tuple[str, ...]:
    return tuple(sorted(set(filter(None, names)), key=lambda name: (len(name), name)))
