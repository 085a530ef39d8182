"""Check, fix and convert the walls and assemblies of IFC building models."""

from wallwright.conversion.results import Conversion
from wallwright.conversion.run import convert
from wallwright.errors import WallwrightError
from wallwright.files import Model, open
from wallwright.findings import Change, Finding, FixResult
from wallwright.rules.checking import check
from wallwright.rules.fixing import fix

__all__ = [
    "Change",
    "Conversion",
    "Finding",
    "FixResult",
    "Model",
    "WallwrightError",
    "check",
    "convert",
    "fix",
    "open",
]
