"""The settings that say what a frame is made of and how it is set out, and their presets."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from wallwright.errors import WallwrightError

T = TypeVar("T")

MM = 0.001
_INCH = 25.4


class Lintel(NamedTuple):
    """A Lintel gives the depth for openings up to a span, and the number of jacks under each end."""

    span_mm: float
    depth_mm: float
    jacks: int


@dataclass(frozen=True, kw_only=True)
class FramingSettings:
    """FramingSettings holds the sizes and options of a frame.

    The defaults are the preset metric-600. An impossible value raises WallwrightError.
    """

    spacing_mm: float = 600
    thickness_mm: float = 45
    top_plates: int = 1
    steel_gauge_mm: float = 0  # above 0, members are channels of sheet steel this thick
    noggin_spacing_mm: float = 1350  # 0 leaves only the rows behind sheet joints
    lintels: tuple[Lintel, ...] = (Lintel(1200, 145, 1), Lintel(1800, 195, 2), Lintel(2400, 245, 2))
    insulation: bool = True
    sheets: bool = True
    sheet_width_mm: float = 1200
    sheet_height_mm: float = 2400
    service_holes: bool = False
    hole_diameter_mm: float = 25
    hole_height_mm: float = 450
    stock_lengths_mm: tuple[float, ...] = (2400, 3000, 3600, 4200, 4800, 6000)
    kerf_mm: float = 3

    def __post_init__(self) -> None:
        for key in ("insulation", "sheets", "service_holes"):
            if not isinstance(getattr(self, key), bool):
                raise WallwrightError(f"{key} must be true or false, not {getattr(self, key)!r}")
        _require("thickness_mm", self.thickness_mm, 10, 500)
        two_studs = 2 * self.thickness_mm, "twice thickness_mm"
        _require("spacing_mm", self.spacing_mm, *two_studs)
        _require_count("top_plates", self.top_plates, 1, 2)
        _require("steel_gauge_mm", self.steel_gauge_mm, 0, self.thickness_mm / 10)
        if 0 < self.steel_gauge_mm < 0.3:
            raise WallwrightError(f"steel_gauge_mm must be 0 or at least 0.3, not {self.steel_gauge_mm:g}")
        if self.noggin_spacing_mm != 0:
            _require("noggin_spacing_mm", self.noggin_spacing_mm, *two_studs)
        if self.sheets:
            # A sheet must reach from stud to stud.
            _require("sheet_width_mm", self.sheet_width_mm, self.spacing_mm, "spacing_mm")
        else:
            _require("sheet_width_mm", self.sheet_width_mm, 1)
        _require("sheet_height_mm", self.sheet_height_mm, *two_studs)
        _require("hole_diameter_mm", self.hole_diameter_mm, 1, 500)
        _require("hole_height_mm", self.hole_height_mm, self.hole_diameter_mm, "hole_diameter_mm")
        _require("kerf_mm", self.kerf_mm, 0, 50)
        for length in _require_list("stock_lengths_mm", self.stock_lengths_mm):
            _require("stock_lengths_mm", length, *two_studs)
        for span, depth, jacks in _require_list("lintels", self.lintels):
            _require("span_mm of lintels", span, 1)
            _require("depth_mm of lintels", depth, self.thickness_mm, "thickness_mm")
            _require_count("jacks of lintels", jacks, 1, 6)

    @property
    def spacing(self) -> float:
        return self.spacing_mm * MM

    @property
    def thickness(self) -> float:
        return self.thickness_mm * MM

    @property
    def sheet_width(self) -> float:
        """Return the width of a sheet as it is hung, which is ripped to a whole number of bays."""
        return math.floor(self.sheet_width_mm / self.spacing_mm + 1e-9) * self.spacing

    @property
    def sheet_height(self) -> float:
        return self.sheet_height_mm * MM

    def lintel_over(self, span: float) -> Lintel:
        """Return the lintel for a span in metres.

        A span beyond the table gets the table's deepest lintel on at least three jacks. The result's
        `span_mm` is then less than the span.
        """
        table = sorted(self.lintels)
        beyond = Lintel(table[-1].span_mm, max(row.depth_mm for row in table), max(3, table[-1].jacks))
        return next((row for row in table if span <= row.span_mm * MM + 1e-5), beyond)


def _require(key: str, given: object, least: float, limit: float | str = "") -> None:
    """Raise WallwrightError unless `given` is a number of at least `least`.

    A numeric `limit` is the greatest value allowed. A text `limit` tells the user where `least` comes from.
    """
    if isinstance(given, bool) or not isinstance(given, int | float) or not abs(given) < 1e9:
        raise WallwrightError(f"{key} must be a number of millimetres, not {given!r}")
    if not isinstance(limit, str):
        if not least <= given <= limit:
            raise WallwrightError(f"{key} must be from {least:g} to {limit:g}, not {given:g}")
    elif given < least:
        reason = f" ({limit})" if limit else ""
        raise WallwrightError(f"{key} must be at least {least:g}{reason}, not {given:g}")


def _require_count(key: str, given: object, least: int, most: int) -> None:
    if type(given) is not int or not least <= given <= most:
        raise WallwrightError(f"{key} must be a whole number from {least} to {most}, not {given!r}")


def _require_list(key: str, given: tuple[T, ...]) -> tuple[T, ...]:
    if not isinstance(given, tuple) or not given:
        raise WallwrightError(f"{key} must be a list of at least one entry")
    return given


def _inches(*lengths: float) -> tuple[float, ...]:
    return tuple(round(length * _INCH, 3) for length in lengths)


_US = FramingSettings(
    spacing_mm=406.4,
    thickness_mm=38.1,
    top_plates=2,
    noggin_spacing_mm=0,
    lintels=(
        Lintel(1219.2, 139.7, 1),
        Lintel(1524, 184.15, 2),
        Lintel(1879.6, 234.95, 2),
        Lintel(2159, 285.75, 2),
    ),
    sheet_width_mm=1219.2,
    sheet_height_mm=2438.4,
    # The three lengths of precut studs come first, and then 8 to 24 feet.
    stock_lengths_mm=_inches(92.625, 104.625, 116.625, *range(96, 289, 24)),
)

DEFAULT_PRESET = "metric-600"
PRESETS = {
    "metric-600": FramingSettings(),
    "metric-400": FramingSettings(spacing_mm=400),
    "us-16": _US,
    "us-24": replace(_US, spacing_mm=609.6),
}
