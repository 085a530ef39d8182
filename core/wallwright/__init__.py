"""Check, fix and convert the walls and assemblies of IFC building models."""

from wallwright.errors import WallwrightError
from wallwright.files import Model, open
from wallwright.findings import Change, Finding, FixResult
from wallwright.rules.checking import check
from wallwright.rules.fixing import fix

__all__ = [
    "Change",
    "Finding",
    "FixResult",
    "Model",
    "WallwrightError",
    "check",
    "fix",
    "open",
]
