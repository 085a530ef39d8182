# mypy: disable-error-code="valid-type"
"""Exporting findings, and taking off quantities."""

from collections.abc import Collection
from typing import Any

import bpy
from bpy.props import BoolProperty, EnumProperty, StringProperty

from wallwright import Takeoff
from wallwright.session import TakeoffChoices, counted, takes_snapshots

from .. import snapshots, sync
from ..hosts import Host
from ..jobs import Status, Steps, slowly
from ..properties import KindOptions, ReportOptions
from ..state import state, units_of_scene
from .base import ModelJob, WritesFile, path_of
from .converting import framing_of, kinds_in


class _Exporting(ReportOptions, WritesFile):
    """A mixin for an operator that writes a report."""

    def choose_report(self: Any, context: bpy.types.Context, ending: str) -> Status:
        if not self.properties.is_property_set("csv_style"):
            self.csv_style = state().csv_style
        status: Status = self.choose_file(context, ending)
        return status

    def chosen_csv_style(self) -> Any:
        return None if self.csv_style == "PROJECT" else self.csv_style.lower()


class WALLWRIGHT_OT_export(_Exporting, ModelJob):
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
        return self.choose_report(context, f"-findings.{self.format.lower()}")

    def run(self) -> Steps[None]:
        host, session = self.host, self.host.session
        path = session.report_path(path_of(self.filepath), f".{self.format.lower()}")
        with_pictures = takes_snapshots(path) and self.snapshots
        yield from sync.ensure_checked(host)
        pictures = {}
        if with_pictures:
            wanted = yield from slowly("Finding viewpoints", lambda _: session.snapshots())
            pictures = yield from snapshots.render(host, wanted)
        csv_style = self.chosen_csv_style()
        yield from slowly("Writing", lambda _: session.export_findings(path, pictures, csv_style))
        written, total = len(session.findings.listed), len(session.findings.all)
        share = "" if written == total else f"{written:,} of "
        self.report({"INFO"}, f"Wrote {share}{counted(total, 'finding')} to {path}")


def _warn_of_unmeasured(operator: ModelJob, takeoff: Takeoff) -> None:
    if takeoff.unmeasured:
        operator.report(
            {"WARNING"}, f"{counted(len(takeoff.unmeasured), takeoff.noun)} could not be measured"
        )


def takeoff_choices(host: Host, elements: Collection[str] = (), join: bool = False) -> TakeoffChoices:
    """Return what a take-off is asked for: by an operator's options, or else by the sidebar's."""
    props = state()
    kinds = kinds_in(elements or props.chosen_elements)
    return TakeoffChoices(framing_of(props, host), kinds or None, join or props.join or None)


class _TakingOff(KindOptions):
    """A mixin for an operator that takes off quantities."""

    join: BoolProperty(
        name="Join Layers",
        description="Measure the layers of walls as they would meet at corners and tees",
        options={"SKIP_SAVE"},
    )


class WALLWRIGHT_OT_takeoff(_TakingOff, ModelJob):
    """Sum the areas and volumes of the layers or parts of the chosen kinds of element"""

    bl_idname = "wallwright.takeoff"
    bl_label = "Take Off"

    def run(self) -> Steps[None]:
        session, choices = self.host.session, takeoff_choices(self.host, self.elements, self.join)
        takeoff = yield from slowly("Measuring", lambda progress: session.take_off(choices, progress))
        _warn_of_unmeasured(self, takeoff)


class WALLWRIGHT_OT_export_takeoff(_TakingOff, _Exporting, ModelJob):
    """Write the whole take-off, with its cut list, as .html, .csv, .json or .txt"""

    bl_idname = "wallwright.export_takeoff"
    bl_label = "Export Take-off"

    filter_glob: StringProperty(default="*.html;*.csv;*.json;*.txt", options={"HIDDEN"})
    format: EnumProperty(
        name="Format",
        description="For a name without a suffix. Otherwise the suffix decides",
        items=[
            ("CSV", "CSV", "A table for a spreadsheet"),
            ("HTML", "HTML", "One page with a drawing of each wall, for anyone with a browser"),
        ],
        options={"HIDDEN", "SKIP_SAVE"},
    )
    units: EnumProperty(
        name="Units",
        description="Of text and of HTML. JSON and CSV are always metric",
        items=[
            ("AUTO", "Automatic", "Imperial if the scene is, and otherwise as wallwright.toml says"),
            ("METRIC", "Metric", ""),
            ("IMPERIAL", "Imperial", ""),
        ],
        options={"SKIP_SAVE"},
    )

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        return self.choose_report(context, f"-takeoff.{self.format.lower()}")

    def run(self) -> Steps[None]:
        session = self.host.session
        path = session.report_path(path_of(self.filepath), f".{self.format.lower()}")
        choices = takeoff_choices(self.host, self.elements, self.join)
        units = units_of_scene() if self.units == "AUTO" else self.units.lower()
        styles = {"units": units, "csv_style": self.chosen_csv_style()}
        takeoff = yield from slowly("Measuring", lambda p: session.export_takeoff(path, choices, p, **styles))
        _warn_of_unmeasured(self, takeoff)
        self.report({"INFO"}, f"Wrote {path}")


CLASSES = WALLWRIGHT_OT_export, WALLWRIGHT_OT_takeoff, WALLWRIGHT_OT_export_takeoff
