"""Draw a corner and a tee of the example house in plan, converted without and with joining."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import wallwright
from example import house, plan
from wallwright.elements.element import all_walls
from wallwright.elements.survey import Survey
from wallwright.geometry import plans
from wallwright.geometry.columns import Column

# Each is a title, and the lowest corner of a level square in the world, in metres.
VIEWS = ("Corner", (9.55, -0.05, 4.0)), ("Tee", (3.985, -0.05, 0.15))
SIDE, PIXELS, MARGIN = 0.7, 210, 24
PITCH = PIXELS + MARGIN


def swatch(material: str) -> str:
    red, green, blue = (round(255 * each) for each in plan.COLOURS[material])
    return f'fill="#{red:02x}{green:02x}{blue:02x}" stroke="#1c2026" stroke-width="0.7"'


def cut(survey: Survey, corner: tuple[float, float, float]) -> Iterator[tuple[str, str]]:
    """Yield the material and the SVG path of each part that lies in the square."""
    x, y, z = corner
    square = plans.within([(x, y), (x + SIDE, y), (x + SIDE, y + SIDE), (x, y + SIDE)])
    for wall in all_walls(survey):
        for part in wall.solid_parts:
            shape = Column([solid.moved(wall.placement) for solid in part.solids]).plan_at(z) ^ square
            for ring in shape.to_polygons():
                points = (f"{u:.1f},{PIXELS - v:.1f}" for u, v in (ring - (x, y)) * PIXELS / SIDE)
                yield part.material_name or "", f"M{' '.join(points)}z"


def picture() -> str:
    surveys = []
    for join in (False, True):
        ifc = house.build()
        wallwright.convert(ifc, "elemented", join=join)
        surveys.append(Survey(ifc, wallwright.Settings()))
    panels = [
        (f"{title}, {how}", list(cut(survey, corner)))
        for title, corner in VIEWS
        for how, survey in zip(("as exported", "joined"), surveys, strict=True)
    ]
    lines = []
    for n, (title, paths) in enumerate(panels):
        lines.append(f'<g transform="translate({MARGIN + n * PITCH} 40)"><text y="-14">{title}</text>')
        lines += [*(f'<path d="{path}" {swatch(material)}/>' for material, path in paths), "</g>"]
    materials = dict.fromkeys(material for _, paths in panels for material, _ in paths)
    for n, material in enumerate(materials):
        x, y = MARGIN + n % 4 * PITCH, PIXELS + 52 + n // 4 * 24
        lines.append(f'<rect x="{x}" y="{y}" width="14" height="14" {swatch(material)}/>')
        lines.append(f'<text x="{x + 22}" y="{y + 12}">{material}</text>')
    size = f'width="{MARGIN + 4 * PITCH}" height="{PIXELS + 130}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="15">'
    return "\n".join([head, f'<rect {size} fill="white"/>', *lines, "</svg>\n"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="an SVG file")
    parser.parse_args().output.write_text(picture(), "utf-8")
