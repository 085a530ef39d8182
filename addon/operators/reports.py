# mypy: disable-error-code="valid-type"
"""Exporting findings, and taking off quantities."""

from pathlib import Path
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, StringProperty

import wallwright
from wallwright import WallwrightError
from wallwright.files import write_bytes
from wallwright.quantities.results import GROUPINGS, Takeoff
from wallwright.reports.export import export, format_of, is_same_file, viewpoints_of

from .. import session, snapshots
from ..jobs import Status, Steps, background
from ..state import state
from .base import ModelJob, WritesFile, count, path_of
from .walls import framing_of


class _Exporting(WritesFile, ModelJob):
    def target(self, suffix: str) -> Path:
        path = path_of(self.filepath)
        if self.host.path and is_same_file(path, self.host.path):
            raise WallwrightError(f"{path}: is the model itself, which a report never replaces")
        return path if path.suffix else path.with_suffix(suffix)


class WALLWRIGHT_OT_export(_Exporting):
    """Write the findings that the list shows as a report"""

    bl_idname = "wallwright.export"
    bl_label = "Export Findings"

    filter_glob: StringProperty(default="*.html;*.csv;*.bcf;*.bcfzip;*.json", options={"HIDDEN"})
    format: EnumProperty(
        name="Format",
        description="For a name without a suffix. Otherwise the suffix decides",
        items=[
            ("HTML", "HTML", "One page with plans and a table, for anyone with a browser"),
            ("CSV", "CSV", "A table for a spreadsheet"),
            ("BCF", "BCF", "Topics for an authoring tool or an issue tracker"),
        ],
        options={"HIDDEN", "SKIP_SAVE"},
    )
    snapshots: BoolProperty(
        name="Snapshots in BCF",
        description="Render a picture for each topic",
        default=True,
        options={"SKIP_SAVE"},
    )

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        about = properties.bl_rna.properties["format"].enum_items[properties.format].description
        return f"Export the listed findings. {about}"

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        return self.choose_file(context, f"-findings.{self.format.lower()}")

    def run(self) -> Steps[None]:
        host, path = self.host, self.target(f".{self.format.lower()}")
        is_bcf = format_of(path) == "bcf"
        yield from session.ensure_checked(host)
        findings, settings, pictures = session.results_of(host).listed, session.settings_of(host), {}
        if is_bcf and self.snapshots:
            viewpoints = yield from background(
                "Finding viewpoints", lambda _: viewpoints_of(host.model, findings)
            )
            pictures = yield from snapshots.render(host, viewpoints)
        yield from background(
            "Writing", lambda _: export(path, host.model, findings, settings=settings, snapshot=pictures.get)
        )
        total = len(session.results_of(host).findings)
        share = "" if len(findings) == total else f"{len(findings):,} of "
        self.report({"INFO"}, f"Wrote {share}{count(total, 'finding')} to {path}")


def _take_off(operator: ModelJob) -> Steps[Takeoff]:
    host = operator.host
    results, settings = session.results_of(host), session.settings_of(host)
    framing = framing_of(state(), settings) or settings.framing
    results.takeoff = takeoff = yield from background(
        "Measuring", lambda p: wallwright.takeoff(host.model, framing=framing, progress=p)
    )
    results.totals = {grouping: takeoff.totals(grouping) for grouping in GROUPINGS}
    results.taken_off = host.revision
    if takeoff.unmeasured:
        operator.report({"WARNING"}, f"{count(len(takeoff.unmeasured), 'wall')} could not be measured")
    return takeoff


class WALLWRIGHT_OT_takeoff(ModelJob):
    """Sum the areas and volumes of every wall's layers or parts"""

    bl_idname = "wallwright.takeoff"
    bl_label = "Take Off"

    def run(self) -> Steps[None]:
        yield from _take_off(self)


class WALLWRIGHT_OT_export_takeoff(_Exporting):
    """Write the whole take-off, with its cut list, as .csv, .json or .txt"""

    bl_idname = "wallwright.export_takeoff"
    bl_label = "Export Take-off"

    filter_glob: StringProperty(default="*.csv;*.json;*.txt", options={"HIDDEN"})

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        return self.choose_file(context, "-takeoff.csv")

    def run(self) -> Steps[None]:
        from wallwright.reports.takeoff import as_csv, as_json, as_text

        path = self.target(".csv")
        format = format_of(path, ("text", "json", "csv"))
        takeoff = yield from _take_off(self)
        text = as_json if format == "json" else as_text
        write_bytes(path, as_csv(takeoff) if format == "csv" else text(takeoff).encode())
        self.report({"INFO"}, f"Wrote {path}")


CLASSES = WALLWRIGHT_OT_export, WALLWRIGHT_OT_takeoff, WALLWRIGHT_OT_export_takeoff
