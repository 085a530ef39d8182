"""Open a model in Blender without a window, check it, convert its walls and save a copy.

With the extension installed:

    blender --background --python-exit-code 1 --python headless.py -- house.ifc house-parts.ifc

An operator that fails raises a RuntimeError that says why.
"""

import sys
from typing import Any

import bpy

source, target = sys.argv[-2:]
ops: Any = bpy.ops
scene: Any = bpy.context.scene

ops.wallwright.open(filepath=source)
ops.wallwright.check()
for finding in scene.wallwright.findings:
    print(f"{finding.severity}: {finding.name}: {finding.message} ({finding.rule})")

ops.wallwright.convert(to="ELEMENTED", scope="ALL")
for wall in scene.wallwright.conversions:
    if wall.status == "refused":
        print(f"refused: {wall.name}: {wall.reason}")

ops.wallwright.takeoff()
for total in scene.wallwright.takeoff.totals("material"):
    print(f"{total.name}: {total.amounts.net_volume:.2f} m3")

ops.wallwright.save(filepath=target)
