# ruff: noqa: RUF012
# mypy: disable-error-code="valid-type"
"""Checking, looking at findings, and fixing."""

from typing import Any

import bpy
from bpy.props import IntProperty

from wallwright import Finding, WallwrightError
from wallwright.session import SEVERITIES, counted, explanation_of

from .. import highlight, hosts, selection, sync
from ..jobs import Job, Steps
from ..state import state
from .base import ModelJob, start_undo


class WALLWRIGHT_OT_check(ModelJob):
    """Check the model's walls and assemblies, and list the findings"""

    bl_idname = "wallwright.check"
    bl_label = "Check"

    def run(self) -> Steps[None]:
        host = self.host
        yield from sync.check(host)
        state().finding_number = -1
        counts = host.session.findings.counts
        summary = ", ".join(counted(counts[each], each) for each in SEVERITIES if counts[each])
        self.report({"INFO"}, summary or "No findings")


class WALLWRIGHT_OT_highlight(ModelJob):
    """Colour the offenders of the listed findings by severity, and ghost the rest"""

    bl_idname = "wallwright.highlight"
    bl_label = "Highlight"
    bl_options = {"UNDO"}

    def run(self) -> Steps[None]:
        host = self.host
        yield from sync.ensure_checked(host)
        state().highlighted = True
        sync.show(host)


class WALLWRIGHT_OT_clear_highlight(Job):
    """Put every colour and viewport setting back"""

    bl_idname = "wallwright.clear_highlight"
    bl_label = "Clear Highlight"
    bl_options = {"UNDO"}

    def run(self) -> None:
        state().highlighted = False
        highlight.clear()


class WALLWRIGHT_OT_step(ModelJob):
    """Go to another finding of the list"""

    bl_idname = "wallwright.step"
    bl_label = "Go to Finding"
    bl_options = {"UNDO"}

    by: IntProperty(
        name="By", description="1 for the next finding, -1 for the previous", default=1, options={"SKIP_SAVE"}
    )

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        return f"Select and zoom to the {'next' if properties.by > 0 else 'previous'} finding's offender"

    def run(self) -> None:
        length, number = len(self.host.session.findings.listed), state().finding_number
        if not length:
            raise WallwrightError("No findings are listed")
        if number < 0 and self.by < 0:
            number = 0
        state().finding_number = (number + self.by) % length


class WALLWRIGHT_OT_isolate(ModelJob):
    """Show only the offender of the chosen finding, or show everything again"""

    bl_idname = "wallwright.isolate"
    bl_label = "Isolate"
    bl_options = {"UNDO"}

    def run(self) -> None:
        if state().isolated:
            state().isolated = False
            selection.isolate(self.host, None)
            return
        finding = _chosen(self)
        state().isolated = True
        if not sync.reveal(self.host, finding.step_id):
            self.report({"WARNING"}, "No object shows this finding's element")


class _Fixing(ModelJob):
    bl_options = {"UNDO"}

    def fix(self, only: Finding | None) -> Steps[None]:
        host = self.host
        start_undo()
        result = yield from sync.apply(host, "Fixing", lambda progress: host.session.fix(only, progress))
        if only and result.changes:
            self.report({"INFO"}, f"Fixed: {result.changes[0].action}")
        elif only:
            self.report({"WARNING"}, "The finding could not be fixed. The model is as it was")
        else:
            made = counted(len(result.changes), "fix", "fixes")
            left = counted(len(result.remaining), "finding")
            self.report({"INFO"}, f"Made {made}; {left} left")


class WALLWRIGHT_OT_fix(_Fixing):
    """Fix the chosen finding. An unsafe fix may lose data, or guesses at what was meant"""

    bl_idname = "wallwright.fix"
    bl_label = "Fix"

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        host = hosts.current()
        finding = host and sync.active_finding(host)
        return explanation_of(finding)[-1].rstrip(".") if finding else ""

    def run(self) -> Steps[None]:
        finding = _chosen(self)
        if not finding.fix:
            raise WallwrightError("This finding has no automatic fix")
        return self.fix(finding)


class WALLWRIGHT_OT_fix_safe(_Fixing):
    """Make every fix that loses nothing and guesses nothing, whatever the list shows"""

    bl_idname = "wallwright.fix_safe"
    bl_label = "Fix All Safe"

    def run(self) -> Steps[None]:
        return self.fix(None)


def _chosen(operator: ModelJob) -> Finding:
    finding = sync.active_finding(operator.host)
    if finding is None:
        raise WallwrightError("Choose a finding in the list first")
    return finding


CLASSES = (
    WALLWRIGHT_OT_check,
    WALLWRIGHT_OT_highlight,
    WALLWRIGHT_OT_clear_highlight,
    WALLWRIGHT_OT_step,
    WALLWRIGHT_OT_isolate,
    WALLWRIGHT_OT_fix,
    WALLWRIGHT_OT_fix_safe,
)
