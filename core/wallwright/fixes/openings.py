"""Making an opening go right through its host."""

import math
from dataclasses import replace

import numpy as np

from wallwright.editing.editor import Editor
from wallwright.editing.shapes import new_body, put_on_cad_layer, set_representations
from wallwright.editing.states import Announced
from wallwright.elements.element import Element
from wallwright.elements.passages import Plug
from wallwright.fixes.fix import Fix
from wallwright.geometry import volumes
from wallwright.geometry.regions import SLIVER, regions_of
from wallwright.geometry.solids import Extrusion, Solid
from wallwright.geometry.transforms import inverse, transform_at

# In metres. Geometry kernels leave a film where an opening ends right on a face.
_OVERSHOOT = 0.01


def deepen(opening: Element, host: Element, plug: Plug) -> Fix | None:
    """Draw out those solids of the opening that end at the plug, if they have one section throughout."""
    old = opening.representations.body
    if old is None or (context := old.context) is None:
        return None
    solids = [void.solid.moved(inverse(plug.view)) for void in host.voids_of(opening)]
    low, high = min(each.bounds[0, 2] for each in solids), max(each.bounds[1, 2] for each in solids)
    back = inverse(opening.survey.placements.relative(opening.entity, host.entity)) @ plug.view
    deeper = []
    for solid in solids:
        first, last = ends = solid.bounds[:, 2].tolist()
        start = plug.low - _OVERSHOOT if first < low + SLIVER and plug.low < low - SLIVER else first
        end = plug.high + _OVERSHOOT if last > high - SLIVER and plug.high > high + SLIVER else last
        drawn = solid if [start, end] == ends else _drawn_out(solid, start, end)
        if drawn is None:
            return None
        deeper.append(replace(drawn.moved(back), source=None))
    if plug.low > low - SLIVER and plug.high < high + SLIVER:
        return None  # the plug lies between its solids

    def edit(editor: Editor) -> None:
        body = new_body(editor, deeper, context)
        put_on_cad_layer(editor, body, old.cad_layer)
        shapes = [body if each is old else each.entity for each in opening.representations.all]
        set_representations(editor, opening, shapes)

    title = f"Deepen it through the last {opening.survey.units.show(plug.thickness)}"
    return Fix(title, edit, safe=False, announces=Announced(openings={opening: deeper}))


def _drawn_out(solid: Solid, start: float, end: float) -> Solid | None:
    """Return a prism along z as it would be between two other heights, or None if the solid is none."""
    base = solid.base
    if isinstance(base, Extrusion) and base.footprint and not solid.cuts:
        profiles = [base.footprint]
    else:
        volume = volumes.volume_of(solid)
        outline = volumes.shadow_of(volume)
        is_prism = math.isclose(volume.volume(), outline.area * np.ptp(solid.bounds[:, 2]), rel_tol=1e-3)
        profiles = regions_of(outline) if is_prism else []
    return (
        Solid(Extrusion(profiles[0], transform_at((0, 0, start)), end - start))
        if len(profiles) == 1
        else None
    )
