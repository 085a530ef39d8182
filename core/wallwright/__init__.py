"""Check, fix and convert the walls and assemblies of IFC building models."""

from wallwright.conversion.results import Conversion
from wallwright.conversion.run import convert
from wallwright.errors import WallwrightError
from wallwright.files import Model, open
from wallwright.findings import Change, Finding, FixResult
from wallwright.framing.settings import FramingSettings
from wallwright.quantities.results import Takeoff
from wallwright.quantities.taking_off import takeoff
from wallwright.rules.checking import check
from wallwright.rules.fixing import fix
from wallwright.settings import Settings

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
