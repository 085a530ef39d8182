"""Pulling parts apart. Modifiers do it, since Bonsai would save the place of a moved object."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import bpy

from .hosts import Host

_AMOUNT, _MODIFIER = "wallwright_explode", "Wallwright explode"


def amount_of(obj: bpy.types.Object | None) -> float:
    return float(obj.get(_AMOUNT, 0.0)) if obj else 0.0


def explode(host: Host, wholes: list[int], amount: float) -> int:
    """Pull the wholes' layers apart by `amount`, and return how many of the wholes have parts to move."""
    objects, rotation = host.objects(), host.to_scene[:3, :3]
    explosions = [host.session.explosion_of(whole) for whole in wholes]
    for whole, offsets in zip(wholes, explosions, strict=True):
        for obj in objects.get(whole, ()) if offsets else ():
            obj[_AMOUNT] = amount
        for part, offset in offsets.items():
            for obj in objects.get(part, ()):
                if obj.type == "MESH":
                    _displace(obj, amount, (rotation @ offset * amount).tolist())
    return sum(map(bool, explosions))


def switch(on: bool) -> bool:
    """Switch all explosions on or off, and tell whether that changed any."""
    exploded: Any = (obj for obj in bpy.data.objects if obj.modifiers and not obj.library)
    changed = False
    for obj in exploded:
        for modifier in obj.modifiers:
            if modifier.name.startswith(_MODIFIER) and modifier.show_viewport != on:
                modifier.show_viewport = on
                changed = True
    if changed and bpy.context.view_layer:
        bpy.context.view_layer.update()
    return changed


@contextmanager
def suspended() -> Iterator[None]:
    """Put all parts back for the time of the block."""
    were_on = switch(False)
    try:
        yield
    finally:
        if were_on:
            switch(True)


def _displace(obj: Any, amount: float, offset: list[float]) -> None:
    obj[_AMOUNT] = amount
    for axis, distance in zip("XYZ", offset, strict=True):
        name = f"{_MODIFIER} {axis}"
        modifier = obj.modifiers.get(name)
        if abs(distance) > 1e-6:
            modifier = modifier or obj.modifiers.new(name, "DISPLACE")
            modifier.direction, modifier.space, modifier.mid_level = axis, "GLOBAL", 0.0
            modifier.strength, modifier.show_viewport = distance, True
        elif modifier:
            obj.modifiers.remove(modifier)
