"""The colours of a highlighted model, as linear RGBA."""

from wallwright.findings import Severity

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


def on_screen(colour: Colour) -> Colour:
    """Return a linear colour with the gamma of a screen."""
    red, green, blue, alpha = colour
    return red ** (1 / _GAMMA), green ** (1 / _GAMMA), blue ** (1 / _GAMMA), alpha


def from_screen(red: float, green: float, blue: float, alpha: float) -> Colour:
    """Return a screen colour, such as that of an IFC style, as a linear colour."""
    return red**_GAMMA, green**_GAMMA, blue**_GAMMA, alpha
