"""Check, fix and convert the walls and assemblies of IFC building models."""

from wallwright.checking.check import check
from wallwright.checking.fix import fix
from wallwright.conversion.results import Conversion
from wallwright.conversion.run import convert
from wallwright.errors import WallwrightError
from wallwright.files import Model, open
from wallwright.findings import Change, Finding, FixResult
from wallwright.quantities.results import Takeoff
from wallwright.quantities.taking_off import takeoff
from wallwright.settings import Settings
from wallwright.settings.framing import FramingSettings

__all__ = [
    "Change",
    "Conversion",
    "Finding",
    "FixResult",
    "FramingSettings",
    "Model",
    "Settings",
    "Takeoff",
    "WallwrightError",
    "check",
    "convert",
    "fix",
    "open",
    "takeoff",
]
