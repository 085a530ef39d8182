"""Text that fits the sidebar. Blender's labels neither wrap nor line up on their own."""

from bisect import bisect_right
from typing import Any

import blf
import bpy

from wallwright.session import Colour, on_screen, printable

# The width that the tabs, the panel and a box take from the sidebar, and that of an icon, in unscaled pixels.
_MARGIN, _ICON = 72, 22
_NARROWEST = 150


def paragraph(layout: Any, text: str, width: float | None = None, icon: str = "NONE") -> None:
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in lines_of(text, width, has_icon=icon != "NONE"):
        column.label(text=line, icon=icon, translate=False)
        icon = icon if icon == "NONE" else "BLANK1"


def lines_of(text: str, width: float | None = None, has_icon: bool = False) -> list[str]:
    """Wrap a text to the sidebar, or to a dialog of that width. A word that is too long is broken."""
    room, lines = _room(width) - _ICON * _scale() * has_icon, [""]
    for word in printable(text).split():
        if lines[-1] and _width(f"{lines[-1]} {word}") > room:
            lines.append("")
        lines[-1] = f"{lines[-1]} {word}".lstrip()
        while len(long := lines[-1]) > 1 and _width(long) > room:
            fitting = max(1, bisect_right(range(1, len(long)), room, key=lambda n: _width(long[:n])))
            lines[-1:] = long[:fitting], long[fitting:]
    return lines


def shortened(name: str) -> str:
    """Return a name for a row of a list. One that is too long loses its beginning, which many share."""
    name, room = printable(name), _room(None) - 2 * _ICON * _scale()
    starts = [n + 1 for n, letter in enumerate(name) if letter in ": "]
    ends = (name, *(f"…{name[start:]}" for start in starts))
    return next((each for each in ends if _width(each) <= room), name)


def cells(layout: Any, name: str, *figures: str, share: float = 0.65, colour: Colour | None = None) -> None:
    """Draw a row of a table: a name that takes `share` of the width, then figures aligned to the right."""
    split = layout.split(factor=share, align=True)
    first, *rest = lines_of(name, _room(None) * share / _scale() + 16, has_icon=bool(colour))
    row = split.row(align=True)
    if colour:
        row.template_node_socket(color=on_screen(colour))
    row.label(text=first, translate=False)
    columns = split.split(align=True)
    for figure in figures:
        cell = columns.row()
        cell.alignment = "RIGHT"
        cell.label(text=figure, translate=False)
    for line in lines_of(" ".join(rest), has_icon=True) if rest else ():
        layout.label(text=line, icon="BLANK1", translate=False)


def _scale() -> float:
    context: Any = bpy.context
    return float(context.preferences.system.ui_scale or 1.0)


def _room(width: float | None) -> float:
    """Return the pixels that a line of text may take in a dialog of that width, or else in the sidebar."""
    context: Any = bpy.context
    return (width - 16) * _scale() if width else max(context.region.width - _MARGIN * _scale(), _NARROWEST)


def _width(text: str) -> float:
    context: Any = bpy.context
    blf.size(0, context.preferences.ui_styles[0].widget.points * _scale())
    return float(blf.dimensions(0, text)[0])


def key(layout: Any, colour: Colour, text: str) -> None:
    """Draw an entry of a legend."""
    row = layout.row(align=True)
    row.alignment = "LEFT"
    row.template_node_socket(color=on_screen(colour))
    row.label(text=text)
