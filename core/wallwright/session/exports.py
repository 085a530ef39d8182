"""What a user interface needs to export reports: their paths, and the pictures for BCF topics."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from wallwright.errors import WallwrightError
from wallwright.geometry.transforms import Transform, transform_at
from wallwright.reports.export import format_of, is_same_file
from wallwright.reports.viewpoints import Camera, Viewpoint
from wallwright.session.colours import SEVERITY_COLOURS, Colour


@dataclass(frozen=True)
class Snapshot:
    """A picture that a BCF topic asks for. The user interface renders it."""

    viewpoint: Viewpoint
    camera: Camera

    @property
    def transform(self) -> Transform:
        """Return where the camera stands in the model's world. It looks down its z axis, with y up."""
        backwards = [-each for each in self.camera.direction]
        right = np.cross(self.camera.direction, self.camera.up).tolist()
        return transform_at(self.camera.eye, backwards, right)

    @property
    def colours(self) -> dict[int, Colour]:
        """Return the colour of each offender. All other elements are to be ghosted."""
        return dict.fromkeys(self.viewpoint.step_ids, SEVERITY_COLOURS[self.viewpoint.severity])


def takes_snapshots(path: Path) -> bool:
    """Tell whether a report of this name can hold snapshots. A suffix that names no format is an error."""
    return format_of(path) == "bcf"


def report_path(path: Path, suffix: str, model_path: Path | None) -> Path:
    """Return where to write a report. `suffix` is added to a name that has none."""
    if model_path and is_same_file(path, model_path):
        raise WallwrightError(f"{path}: is the model itself, which a report never replaces")
    return path if path.suffix else path.with_suffix(suffix)
