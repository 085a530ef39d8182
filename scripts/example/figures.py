"""Lay photos out on a page, with a title, numbered marks and a legend."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import bpy
from mathutils import Color
from PIL import Image, ImageDraw, ImageFont

from example.studio import Photo, Pixel

_LEGEND, _MARGIN, _HEADER, _RADIUS = 440, 32, 120, 17
_INK, _GREY = "#1c2026", "#535a64"


@dataclass(frozen=True)
class Entry:
    """An entry is a row of the legend. If it has objects, the same number marks the row and the objects."""

    colour: Sequence[float]
    heading: str
    text: str = ""
    objects: Sequence[Any] = ()


def write(path: Path, title: str, caption: str, photos: Mapping[str, Photo], legend: Sequence[Entry]) -> None:
    """Write a page that has the photos side by side. Each photo's key is its caption."""
    width = sum(photo.image.width for photo in photos.values())
    foot = _HEADER + max(photo.image.height for photo in photos.values())
    page = Image.new("RGB", (width + _LEGEND + 3 * _MARGIN, foot + _MARGIN + 40 * any(photos)), "white")
    draw = ImageDraw.Draw(page)
    draw.text((_MARGIN, 24), title, _INK, _font(36, 650))
    draw.text((_MARGIN, 74), caption, _GREY, _font(22))
    left = _MARGIN
    for label, photo in photos.items():
        page.paste(photo.image, (left, _HEADER), photo.image)
        draw.text((left + photo.image.width / 2, foot + 8), label, _INK, _font(26, 650), "ma")
        for number, entry in enumerate(legend, 1):
            if spot := photo.spot(entry.objects):
                _disc(page, (left + spot[0], _HEADER + spot[1]), "white", str(number))
        left += photo.image.width
    _legend(page, legend, width + 2 * _MARGIN, _HEADER + _MARGIN)
    page.quantize(256, Image.Quantize.FASTOCTREE).save(path, optimize=True)


def _legend(page: Image.Image, legend: Sequence[Entry], left: int, top: int) -> None:
    draw, indent = ImageDraw.Draw(page), 2 * _RADIUS + 14
    for number, entry in enumerate(legend, 1):
        shown = Color(entry.colour[:3]).from_scene_linear_to_srgb()
        fill = tuple(round(255 * each) for each in (shown.r, shown.g, shown.b))
        _disc(page, (left + _RADIUS, top + 14), fill, str(number) if entry.objects else "")
        draw.text((left + indent, top), entry.heading, _INK, _font(23, 650))
        top += 31
        for line in _wrapped(entry.text, _font(20), _LEGEND - indent):
            draw.text((left + indent, top), line, _GREY, _font(20))
            top += 26
        top += 20


def _disc(page: Image.Image, centre: Pixel, fill: Any, label: str) -> None:
    scale, width = 4, 2 * _RADIUS  # Pillow does not smooth circles, so it is drawn large and reduced.
    disc = Image.new("RGBA", (width * scale, width * scale))
    draw = ImageDraw.Draw(disc)
    draw.ellipse((0, 0, disc.width - 1, disc.height - 1), fill, _INK, 2 * scale)
    ink = "white" if fill != "white" and sum(fill) < 3 * 110 else "black"
    draw.text((disc.width / 2, disc.height / 2), label, ink, _font(21 * scale, 700), "mm")
    disc = disc.resize((width, width), Image.Resampling.LANCZOS)
    page.paste(disc, (centre[0] - _RADIUS, centre[1] - _RADIUS), disc)


def _wrapped(text: str, font: ImageFont.FreeTypeFont, width: int) -> list[str]:
    lines = []
    for paragraph in text.splitlines():
        line, *words = paragraph.split()
        for word in words:
            if font.getlength(f"{line} {word}") > width:
                lines.append(line)
                line = word
            else:
                line += f" {word}"
        lines.append(line)
    return lines


@cache
def _font(size: int, weight: int = 400) -> ImageFont.FreeTypeFont:
    """Return Blender's own font, which is there on every system."""
    font = ImageFont.truetype(
        Path(bpy.utils.resource_path("LOCAL"), "datafiles", "fonts", "Inter.woff2"), size
    )
    axes = font.get_variation_axes()
    font.set_variation_by_axes(
        [weight if each["name"] == b"Weight" else each["default"] or 0 for each in axes]
    )
    return font
