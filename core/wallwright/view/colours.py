"""The colours of a highlighted model, as linear RGBA."""

from wallwright.findings import Severity

Colour = tuple[float, float, float, float]

# Okabe and Ito's vermilion, yellow and blue, which colour-blind people can tell apart.
SEVERITY_COLOURS: dict[Severity, Colour] = {
    "error": (0.665, 0.112, 0.0, 1.0),
    "warning": (0.871, 0.776, 0.054, 1.0),
    "info": (0.0, 0.168, 0.445, 1.0),
}
GHOST: Colour = (0.8, 0.8, 0.8, 0.12)
PLAIN: Colour = (0.7, 0.7, 0.7, 1.0)

# The guides of a wall, in the same palette's sky blue and green.
LAYERS: Colour = (0.093, 0.456, 0.815, 1.0)
AXIS: Colour = (0.0, 0.7, 0.35, 1.0)
