"""Check, fix and convert the walls, slabs and assemblies of IFC building models."""

from importlib import import_module
from threading import RLock
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from wallwright.checking.check import check
    from wallwright.checking.fix import fix
    from wallwright.conversion.results import Conversion
    from wallwright.conversion.run import convert
    from wallwright.errors import WallwrightError
    from wallwright.files import Model, open
    from wallwright.findings import Change, Finding, FixResult
    from wallwright.quantities.results import Takeoff
    from wallwright.reports.export import export
    from wallwright.settings import Settings
    from wallwright.settings.framing import FramingSettings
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

_HOMES = {
    "Change": "findings",
    "Conversion": "conversion.results",
    "Finding": "findings",
    "FixResult": "findings",
    "FramingSettings": "settings.framing",
    "Model": "files",
    "Settings": "settings",
    "Takeoff": "quantities.results",
    "WallwrightError": "errors",
    "check": "checking.check",
    "convert": "conversion.run",
    "export": "reports.export",
    "fix": "checking.fix",
    "open": "files",
    "takeoff": "taking_off",
}
# Two threads that start on a package's modules at different ends can deadlock.
_importing = RLock()


def __getattr__(name: str) -> object:
    """Import each name only when it is asked for, so that a command starts sooner."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    with _importing:
        return globals().setdefault(name, getattr(import_module(f"{__name__}.{_HOMES[name]}"), name))


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
