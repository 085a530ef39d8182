"""Volumes from ifclite-geom, which shares no code with wallwright or with IfcOpenShell's kernel."""

import ifclite_geom
import numpy as np


def volumes(content):
    """Return the volume in m³ of each element of an IFC file that the engine can mesh, by step id."""
    found = {}
    for step_id, element in ifclite_geom.geometry_data_buffers(content, quality="high")["elements"].items():
        points = np.frombuffer(element["vertices"]).reshape(-1, 3)
        if len(points):
            triangles = np.frombuffer(element["faces"], np.uint32).reshape(-1, 3)
            a, b, c = (points - points.mean(axis=0))[triangles].transpose(1, 0, 2)
            found[step_id] = abs(float((a * np.cross(b, c)).sum() / 6))
    return found
