"""The colours of findings, guides and materials, as linear RGBA."""

import zlib

from wallwright.elements.survey import Survey
from wallwright.findings import Severity
from wallwright.ifc.entities import Entity, number, ref, refs, text
from wallwright.ifc.styles import styles_of_material, surface_styles_in

Colour = tuple[float, float, float, float]

_GAMMA = 2.2

# Okabe and Ito's vermilion, yellow and blue, which colour-blind people can tell apart.
SEVERITY_COLOURS: dict[Severity, Colour] = {
    "error": (0.665, 0.112, 0.0, 1.0),
    "warning": (0.871, 0.776, 0.054, 1.0),
    "info": (0.0, 0.168, 0.445, 1.0),
}
GHOST: Colour = (0.45, 0.45, 0.45, 0.1)
PLAIN: Colour = (0.7, 0.7, 0.7, 1.0)

# The lines of a wall's layers and axis, which must stand out against the colours above.
LAYERS: Colour = (0.35, 0.75, 1.0, 1.0)
AXIS: Colour = (0.0, 0.7, 0.35, 1.0)

# Paul Tol's light palette, for materials that the model gives no colour.
_PALETTE = "77aadd", "ee8866", "eedd88", "ffaabb", "99ddff", "44bb99", "bbcc33", "aaaa00"


def faded(colour: Colour) -> Colour:
    """Return the colour fainter than a ghost's."""
    return (*colour[:3], GHOST[3] / 3)


def on_screen(colour: Colour) -> Colour:
    """Return a linear colour with the gamma of a screen."""
    red, green, blue, alpha = colour
    return red ** (1 / _GAMMA), green ** (1 / _GAMMA), blue ** (1 / _GAMMA), alpha


def from_screen(red: float, green: float, blue: float, alpha: float) -> Colour:
    """Return a screen colour, such as that of an IFC style, as a linear colour."""
    return red**_GAMMA, green**_GAMMA, blue**_GAMMA, alpha


def screen_colour_of(styles: list[Entity]) -> Colour | None:
    """Return the screen colour of the first of the styles that shades a surface."""
    for shading in (each for style in surface_styles_in(styles) for each in refs(style, "Styles")):
        if rgb := ref(shading, "SurfaceColour"):
            given = (
                *(number(rgb, name) for name in ("Red", "Green", "Blue")),
                number(shading, "Transparency"),
            )
            red, green, blue, clearness = (min(max(each or 0.0, 0.0), 1.0) for each in given)
            return red, green, blue, 1 - clearness
    return None


def colour_of(survey: Survey, material: Entity | None) -> Colour:
    """Return the colour of a material's style, opaque. A material without one gets a colour by its name."""
    if material is None:
        return PLAIN
    name = (text(material, "Name") or "").encode(errors="replace")
    chosen = [each / 255 for each in bytes.fromhex(_PALETTE[zlib.crc32(name) % len(_PALETTE)])]
    red, green, blue, *_ = screen_colour_of(styles_of_material(survey, material)) or chosen
    return from_screen(red, green, blue, 1.0)
