"""Text that fits the sidebar. Blender's labels neither wrap nor line up on their own."""

from collections.abc import Iterator
from typing import Any

import blf
import bpy

from wallwright.session import Colour, on_screen, printable

# The width that the tabs, the panel and a box take from the sidebar, and that of an icon, in unscaled pixels.
_MARGIN, _ICON = 72, 22


def paragraph(layout: Any, text: str, width: float | None = None, icon: str = "NONE") -> None:
    context: Any = bpy.context
    scale = context.preferences.system.ui_scale or 1.0
    room = (width - 16) * scale if width else context.region.width - _MARGIN * scale
    blf.size(0, context.preferences.ui_styles[0].widget.points * scale)
    column = layout.column(align=True)
    column.scale_y = 0.8
    for line in _wrapped(text, room - (_ICON * scale if icon != "NONE" else 0)):
        column.label(text=line, icon=icon, translate=False)
        icon = icon if icon == "NONE" else "BLANK1"


def _wrapped(text: str, room: float) -> Iterator[str]:
    line = ""
    for word in printable(text).split():
        if line and blf.dimensions(0, f"{line} {word}")[0] > room:
            yield line
            line = ""
        line = f"{line} {word}".lstrip()
    yield line


def cells(layout: Any, name: str, *figures: str, share: float = 0.65) -> None:
    """Draw a row of a table: a name that takes `share` of the width, then figures aligned to the right."""
    split = layout.split(factor=share, align=True)
    split.label(text=printable(name), translate=False)
    columns = split.split(align=True)
    for figure in figures:
        cell = columns.row()
        cell.alignment = "RIGHT"
        cell.label(text=figure, translate=False)


def key(layout: Any, colour: Colour, text: str) -> None:
    """Draw an entry of a legend."""
    row = layout.row(align=True)
    row.alignment = "LEFT"
    row.template_node_socket(color=on_screen(colour))
    row.label(text=text)
