"""The steps beside Bonsai, for a Blender that has it enabled."""

from typing import Any

import ifcopenshell.geom
import numpy as np
from ifcopenshell.util.placement import get_local_placement

from .driver import (
    FOLDER,
    Steps,
    adjust,
    blender,
    hosts,
    in_viewport,
    invoke,
    jobs,
    press,
    screenshot,
    select,
    settle,
    state,
    window,
)


def model() -> Any:
    return hosts.current().session.model


def load(name: str) -> Steps:
    with in_viewport():
        blender.ops.bim.load_project(filepath=str(FOLDER / name), should_start_fresh_session=False)
        blender.ops.ed.undo_push(message="Loaded")
    yield 3


def places() -> Any:
    walls = sorted(model().by_type("IfcWall"), key=lambda wall: wall.id())
    return np.array([get_local_placement(wall.ObjectPlacement) for wall in walls])


def middle_of(element: Any) -> Any:
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, element)
    points = np.reshape(shape.geometry.verts, (-1, 3))
    return (points.min(axis=0) + points.max(axis=0)) / 2


def redo_and_cancel() -> Steps:
    before, statements = places(), len(list(model()))
    invoke("convert", framing="metric-600")
    assert jobs.Run.current, "The conversion shows no progress"
    yield from press("ESC")
    assert len(list(model())) == statements, "Esc did not cancel"
    invoke("convert")
    yield from settle()
    quantities = len(model().by_type("IfcElementQuantity"))
    yield from adjust(quantities=True)
    assert len(model().by_type("IfcElementQuantity")) > quantities, "The redo panel did nothing"
    assert np.allclose(places(), before, atol=1e-6), "The redo panel moved walls"
    invoke("check")
    yield from settle()
    invoke("step")
    yield from screenshot("bonsai-finding")
    state().finding_number = -1
    yield from press("Z", ctrl=True)


def scale_a_sheet() -> Steps:
    invoke("convert", to="STANDARD")
    yield from settle()
    select(
        next(obj.name for obj in window().scene.objects if "Interior - Partition" in obj.name and obj.data)
    )
    invoke("convert", scope="SELECTED", framing="metric-600")
    yield from settle()
    state().explode = 1.0
    sheet = next(obj for obj in window().scene.objects if obj.name.startswith("IfcPlate") and obj.modifiers)
    element = hosts.bonsai.tool().Ifc.get_entity(sheet)
    before = middle_of(element)
    sheet.scale *= 0.99
    yield from screenshot("bonsai-explode")
    invoke("save", filepath=str(FOLDER / "saved.ifc"))
    yield from settle()
    assert np.allclose(sheet.scale, 1), "Bonsai did not write the scaled sheet"
    assert np.allclose(middle_of(element), before, atol=0.05), "The sheet was written out of place"


def steps() -> Steps:
    yield from load("duplex.ifc")
    yield from redo_and_cancel()
    yield from scale_a_sheet()
