"""The priorities that a file gives to the layers of walls where they meet."""

from wallwright.elements.element import Wall
from wallwright.elements.survey import Survey
from wallwright.ifc.entities import instances, ref, value

HIGHEST = 100
_Overrides = dict[tuple[int, int], tuple[object, ...]]


def priorities_of(wall: Wall, other: Wall) -> list[int | None]:
    """Return the priority of each of the wall's layers where it meets the other. An invalid one is None.

    Those of a connection between the two override the layers' own, if there is a valid one for each layer.
    """
    overrides = wall.survey.remembered(_overrides, lambda: _overrides(wall.survey))
    given = [*map(_valid, overrides.get((wall.step_id, other.step_id), ()))]
    if len(given) == len(wall.layers) and None not in given:
        return given
    return wall.survey.remembered(
        ("priorities", wall), lambda: [_valid(layer.priority) for layer in wall.layers]
    )


def _overrides(survey: Survey) -> _Overrides:
    """Return the priorities that connections give to a wall, by its step id and that of the other wall."""
    found: _Overrides = {}
    for connection in instances(survey.ifc, "IfcRelConnectsPathElements"):
        for own, other in (("Relating", "Related"), ("Related", "Relating")):
            given = value(connection, f"{own}Priorities")
            if given and isinstance(given, tuple):
                first, second = ref(connection, f"{own}Element"), ref(connection, f"{other}Element")
                if first and second:
                    found[first.id(), second.id()] = given
    return found


def _valid(priority: object) -> int | None:
    return priority if type(priority) is int and 0 <= priority <= HIGHEST else None
