"""Refusing a wall whose own data disagrees with itself."""

import math
from contextlib import suppress

from wallwright.conversion.results import Refusal
from wallwright.elements.layering import lacks_only_outer_layers
from wallwright.elements.layers import Layer, span_of
from wallwright.elements.walls import Wall
from wallwright.geometry.axes import Axis, Polyline
from wallwright.geometry.solids import Solid
from wallwright.geometry.tolerance import NOISE
from wallwright.ifc.entities import Unmeasurable, ref, text
from wallwright.ifc.placements import UnsupportedPlacement


def require_placement(wall: Wall) -> None:
    try:
        wall.index.placements.world(wall.entity)
    except UnsupportedPlacement:
        pass
    except Unmeasurable as error:
        raise Refusal(
            "Broken placement", f"Its placement is broken (broken-placement): {error}. Export the wall again."
        ) from None


def require_standing(wall: Wall) -> None:
    """A usage stacks layers in the wall's own plan, so that plan must be more or less level."""
    with suppress(UnsupportedPlacement):
        if abs(wall.transform[2, 2]) < math.sqrt(0.5):
            raise Refusal(
                "Placement lies on its side",
                "Its placement lies on its side, so no layer set usage can describe it "
                "(extrusion-not-vertical). Export it with its z axis up.",
            )


def require_one_material(wall: Wall) -> None:
    if len({link.other.id() for link in wall.index.materials.above(wall.entity)}) > 1:
        raise Refusal(
            "Several material associations",
            "It has several material associations (multiple-materials). Remove all but one, or if they are "
            "equal run `wallwright fix`.",
        )


def has_sound_axis(wall: Wall) -> bool:
    """Some exporters draw the outline as the Axis."""
    try:
        axis = wall.axis
    except Unmeasurable:
        return False
    is_outline = isinstance(axis, Polyline) and math.dist(axis.points[0], axis.points[-1]) < NOISE
    return wall.axis_path is not None and not is_outline


def layers_fit(wall: Wall, layers: list[Layer], axis: Axis, body: list[Solid]) -> bool:
    """Whether they would lie in this body as they must for a conversion to parts."""
    rebuilt = Wall(wall.index, wall.entity)
    rebuilt.axis, rebuilt.body = axis, body
    fit = rebuilt.fit_of(span_of(layers))
    return fit.verdict == "fits" or lacks_only_outer_layers(rebuilt, layers, fit.body)


def require_fitting_layers(wall: Wall) -> list[str]:
    """Gives a note for a body that only lacks whole outer layers."""
    if wall.axis_path and not has_sound_axis(wall):
        raise Refusal(
            "Broken geometry", "Its Axis is a closed outline (invalid-axis). Export the wall again."
        )
    fit, units = wall.fit, wall.index.units
    spans = (
        f"span {units.show_span(*fit.layers)} from the axis, but its body spans {units.show_span(*fit.body)}"
    )
    direction = text(wall.usage, "LayerSetDirection")
    if direction != "AXIS2" and len(wall.layers) > 1 and ref(wall.usage, "ForLayerSet"):
        remedy = (
            "Run `wallwright fix`" if fit.verdict == "fits" else "Set it to AXIS2 in the authoring program"
        )
        raise Refusal(
            "Layers in the wrong direction",
            f"Its layers are stacked along {direction} (wrong-layer-direction). {remedy}.",
        )
    if fit.verdict == "fits":
        return []
    if not wall.follows_axis or wall.fits_own_x_axis:
        raise Refusal(
            "Body does not follow its axis",
            "Its body leans or runs another way than its axis (extrusion-not-vertical, axis-not-along-x), so "
            "its layers do not lie in it. Draw it again in the authoring program.",
        )
    if fit.verdict == "layer-offset-mismatch":
        raise Refusal(
            "Layers beside the body",
            f"Its layers {spans} (layer-offset-mismatch). `wallwright fix --unsafe` moves them into the "
            "body.",
        )
    if fit.verdict == "thickness-not-constant":
        raise Refusal(
            "Thickness not constant",
            f"Its thickness varies by {units.show(fit.taper)} (thickness-not-constant), so its layers "
            "cannot fill "
            "it. Make its sides parallel in the authoring program.",
        )
    if lacks_only_outer_layers(wall, wall.layers, fit.body):
        return [f"Its layers {spans} (layer-thickness-mismatch): it lacks whole outer layers."]
    raise Refusal(
        "Layers thicker or thinner than the body",
        f"Its layers {spans} (layer-thickness-mismatch). Make them agree in the authoring program.",
    )
