"""Open a model in Blender without a window, check it, convert its walls and save a copy.

With the extension installed:

    blender --background --python-exit-code 1 --python headless.py -- house.ifc house-parts.ifc

Each operator prints its result. One that fails raises a RuntimeError that says why.
"""

import sys
from typing import Any

import bpy

source, target = sys.argv[-2:]
ops: Any = bpy.ops

ops.wallwright.open(filepath=source)
ops.wallwright.check()
ops.wallwright.convert(to="ELEMENTED", scope="ALL")
ops.wallwright.save(filepath=target)
