"""IFClite and the kernel share the drawing of a large model. The result is held to the kernel's alone."""

import ifcopenshell.geom
import numpy as np
import pytest

from wallwright.session import Document


def test_the_duplex_is_drawn_as_the_kernel_draws_it(shared):
    document = Document.open(shared / "corpus" / "web-ifc" / "duplex.ifc")
    shapes = {shape.element.step_id: shape for shape in document.draw()}
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    for made in ifcopenshell.geom.iterator(
        settings, document.model.ifc, exclude=["IfcOpeningElement", "IfcSpace"]
    ):
        shape, expected = shapes.pop(made.id), np.reshape(made.geometry.verts, (-1, 3))
        points = shape.surface.points @ shape.transform[:3, :3].T + shape.transform[:3, 3]
        for extreme in np.min, np.max:
            assert extreme(points, axis=0) == pytest.approx(extreme(expected, axis=0), abs=0.005), made.name
        colours = np.frombuffer(made.geometry.colors_buffer).reshape(-1, 4)[
            list(set(made.geometry.material_ids))
        ]
        assert len(set(shape.surface.colours)) >= len(np.unique(colours, axis=0)), made.name
    assert not shapes
