"""Check, fix and convert the walls and assemblies of IFC building models."""

from wallwright.errors import WallwrightError
from wallwright.files import Model, open

__all__ = [
    "Model",
    "WallwrightError",
    "open",
]
