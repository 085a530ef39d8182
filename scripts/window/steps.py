"""Blender starts with this file. Its last argument names the module whose steps to run."""

import importlib
import itertools
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))
driver, chosen = (importlib.import_module(f"window.{name}") for name in ("driver", sys.argv[-1]))
driver.run(itertools.chain(driver.prepare(), chosen.steps()))
