"""Whether a layer is air. No one word, flag or missing material decides, and in doubt it is solid."""

from typing import Literal, NamedTuple

from wallwright.elements import words
from wallwright.settings import Settings

# A space without a name that is any wider is more likely a layer that someone forgot to give a material.
_WIDEST_CAVITY = 0.15
_ENOUGH = 2


class Signs(NamedTuple):
    """These are the signs of whether a layer is air. A part has only the first three.

    `material` is None where there is none, and empty for one without a name. A layer `is_inner` where other
    layers lie on both sides of it.
    """

    material: str | None
    name: str | None
    category: str | None = None
    is_ventilated: bool | Literal["UNKNOWN"] | None = None
    is_inner: bool = False
    thickness: float = 0.0


class Weighing(NamedTuple):
    """This is the outcome of weighing the signs. It `is_assumed` where users should be told of it."""

    is_air: bool
    is_assumed: bool


def weigh(signs: Signs, settings: Settings) -> Weighing:
    names = {name.strip().casefold() for name in (signs.material, signs.name) if name}
    for chosen, is_air in ((settings.solid_materials, False), (settings.air_materials, True)):
        if names.intersection(name.strip().casefold() for name in chosen):
            return Weighing(is_air, is_assumed=False)
    weight = _weight_without_material(signs) if signs.material is None else _weight_with_material(signs)
    is_doubtful = weight >= 0 or signs.material is None
    return Weighing(weight >= _ENOUGH, is_doubtful)


def assumption_on(material: str | None, name: str | None, is_air: bool) -> str:
    """Return the sentence that tells users what a layer or a part was taken for."""
    if material:
        subject = f'The material "{material}"'
    else:
        subject = f'The layer "{name}", which has no material,' if name else "A layer without a material"
    return f"{subject} is taken for air, and left out." if is_air else f"{subject} is taken to be solid."


def _weight_with_material(signs: Signs) -> int:
    own = words.air_in(signs.material)
    if not own:
        own = -1 if words.PLACEHOLDER.fullmatch(signs.material or "") else -2
    # A layer's name often only tells its place: "Cavity" may be full of wool.
    other = 0 if signs.name == signs.material else max(words.air_in(signs.name), -1)
    flag = {True: 1, False: -1}.get(signs.is_ventilated, 0) if isinstance(signs.is_ventilated, bool) else 0
    return own + other + flag


def _weight_without_material(signs: Signs) -> int:
    said = words.air_in(signs.name) or words.air_in(signs.category) or (-1 if signs.name else 0)
    if signs.is_ventilated is False:
        return said - 1
    place = 2 if signs.is_inner and signs.thickness <= _WIDEST_CAVITY else 0
    return said + place + (0 if signs.is_ventilated is None else 2)
