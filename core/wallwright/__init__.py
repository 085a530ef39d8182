"""Check, fix and convert the walls, slabs and assemblies of IFC building models."""

from importlib import import_module
from typing import TYPE_CHECKING

from wallwright.checking.check import check
from wallwright.checking.fix import fix
from wallwright.errors import WallwrightError
from wallwright.files import Model, open
from wallwright.findings import Change, Finding, FixResult
from wallwright.settings import Settings
from wallwright.settings.framing import FramingSettings

if TYPE_CHECKING:
    from wallwright.conversion.results import Conversion
    from wallwright.conversion.run import convert
    from wallwright.quantities.results import Takeoff
    from wallwright.reports.export import export
    from wallwright.taking_off import takeoff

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
    "export",
    "fix",
    "open",
    "takeoff",
]


_LATE = {
    "Conversion": "wallwright.conversion.results",
    "Takeoff": "wallwright.quantities.results",
    "convert": "wallwright.conversion.run",
    "export": "wallwright.reports.export",
    "takeoff": "wallwright.taking_off",
}


def __getattr__(name: str) -> object:
    """Import what a check does not need only when it is asked for, so that a check starts sooner."""
    if name not in _LATE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return globals().setdefault(name, getattr(import_module(_LATE[name]), name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
