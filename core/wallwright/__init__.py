"""Check, fix and convert the walls and assemblies of IFC building models."""

from typing import TYPE_CHECKING

from wallwright.checking.check import check
from wallwright.checking.fix import fix
from wallwright.errors import WallwrightError
from wallwright.files import Model, open
from wallwright.findings import Change, Finding, FixResult
from wallwright.quantities.results import Takeoff
from wallwright.quantities.taking_off import takeoff
from wallwright.settings import Settings
from wallwright.settings.framing import FramingSettings

if TYPE_CHECKING:
    from wallwright.conversion.results import Conversion
    from wallwright.conversion.run import convert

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


def __getattr__(name: str) -> object:
    """Import the conversion only when it is first asked for, so that a check starts sooner."""
    if name not in ("Conversion", "convert"):
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from wallwright.conversion.results import Conversion
    from wallwright.conversion.run import convert

    globals().update(Conversion=Conversion, convert=convert)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
