# ruff: noqa: RUF012
# mypy: disable-error-code="valid-type"
"""Checking, and looking at, fixing and accepting findings."""

from typing import Any

import bpy
from bpy.props import IntProperty, StringProperty

from wallwright import Finding, WallwrightError
from wallwright.session import SEVERITIES, Entry, counted, explanation_of

from .. import highlight, hosts, selection, sync
from ..jobs import Job, Status, Steps
from ..panels.text import paragraph
from ..state import state
from .base import ModelJob, start_undo

_DIALOG_WIDTH = 420


class WALLWRIGHT_OT_check(ModelJob):
    """Check the model's walls, slabs and assemblies, and list the findings"""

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
        state().highlighted, state().focused = True, False
        sync.show(host)


class WALLWRIGHT_OT_clear_highlight(Job):
    """Put every colour and viewport setting back"""

    bl_idname = "wallwright.clear_highlight"
    bl_label = "Clear Highlight"
    bl_options = {"UNDO"}

    def run(self) -> None:
        state().highlighted = state().focused = False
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
        length, number = len(self.host.session.findings.entries), state().finding_number
        if not length:
            raise WallwrightError("No findings are listed")
        if number < 0:
            # The finding that was chosen may have been fixed. The next one then has its number.
            number = max(state().last_number, 0) - (self.by > 0)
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
        entry = _chosen(self)
        state().isolated = True
        if not sync.reveal(self.host, *entry.step_ids):
            self.report({"WARNING"}, "No object shows this finding's element")


class _Fixing(ModelJob):
    bl_options = {"UNDO"}

    def fix(self, only: Finding | Entry | None) -> Steps[None]:
        host = self.host
        start_undo()
        result = yield from sync.apply(host, "Fixing", lambda progress: host.session.fix(only, progress))
        if only and len(result.changes) == 1:
            self.report({"INFO"}, f"Fixed: {result.changes[0].action}")
        elif only and not result.changes:
            self.report({"WARNING"}, "The finding could not be fixed. The model is as it was")
        else:
            made = counted(len(result.changes), "fix", "fixes")
            left = counted(len(result.remaining), "finding")
            self.report({"INFO"}, f"Made {made}; {left} left")


class WALLWRIGHT_OT_fix(_Fixing):
    """Fix the findings of the chosen row. An unsafe fix may lose data, or guesses at what was meant"""

    bl_idname = "wallwright.fix"
    bl_label = "Fix"

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        host = hosts.current()
        entry = sync.active_entry(host) if host else None
        return _about_fix(entry.first if entry else None)

    def run(self) -> Steps[None]:
        entry = _chosen(self)
        if not entry.first.fix:
            raise WallwrightError("This finding has no automatic fix")
        return self.fix(entry)


class WALLWRIGHT_OT_fix_refusal(_Fixing):
    """Fix the finding for which the last conversion refused a wall"""

    bl_idname = "wallwright.fix_refusal"
    bl_label = "Fix Refused Wall"

    wall: IntProperty(name="Wall", description="The wall's step id", options={"SKIP_SAVE"})

    @classmethod
    def description(cls, context: bpy.types.Context, properties: Any) -> str:
        host = hosts.current()
        return _about_fix(host.session.conversions.cures.get(properties.wall) if host else None)

    def run(self) -> Steps[None]:
        finding = self.host.session.conversions.cures.get(self.wall)
        if finding is None:
            raise WallwrightError("The last conversion did not refuse this wall for a finding with a fix")
        sync.reveal(self.host, self.wall)
        return self.fix(finding)


class WALLWRIGHT_OT_fix_safe(_Fixing):
    """Make every fix that loses nothing and guesses nothing, whatever the list shows"""

    bl_idname = "wallwright.fix_safe"
    bl_label = "Fix All Safe"

    def run(self) -> Steps[None]:
        return self.fix(None)


class WALLWRIGHT_OT_accept(ModelJob):
    """Put the chosen finding into the project's baseline, so that no check reports it again"""

    bl_idname = "wallwright.accept"
    bl_label = "Accept Finding"

    reason: StringProperty(name="Reason", description="Why it can stay as it is", options={"SKIP_SAVE"})

    def invoke(self, context: bpy.types.Context, event: bpy.types.Event) -> Status:
        assert context.window_manager
        return context.window_manager.invoke_props_dialog(self, width=_DIALOG_WIDTH, confirm_text="Accept")

    def draw(self, context: bpy.types.Context) -> None:
        layout: Any = self.layout
        layout.activate_init = True
        layout.prop(self, "reason")
        named = self.host.session.settings.baseline
        where = named.name if named else "a new baseline, which wallwright.toml will name"
        paragraph(layout, f"This is written at once to {where}. Reopen takes it back.", _DIALOG_WIDTH)

    def run(self) -> None:
        host, entry = self.host, _chosen(self)
        if entry.first not in host.session.findings.all:
            raise WallwrightError("This finding is accepted already")
        path = host.session.accept(entry, self.reason)
        state().chosen = ""
        sync.show(host)
        self.report({"INFO"}, f"Accepted in {path}")


class WALLWRIGHT_OT_reopen(ModelJob):
    """Take the chosen finding out of the baseline, so that checks report it again"""

    bl_idname = "wallwright.reopen"
    bl_label = "Reopen"

    def run(self) -> None:
        host, entry = self.host, _chosen(self)
        if entry.first not in host.session.findings.accepted:
            raise WallwrightError("This finding is not accepted")
        host.session.reopen(entry)
        sync.show(host)


def _about_fix(finding: Finding | None) -> str:
    return explanation_of(finding)[-1].rstrip(".") if finding else ""


def _chosen(operator: ModelJob) -> Entry:
    entry = sync.active_entry(operator.host)
    if entry is None:
        raise WallwrightError("Choose a finding in the list first")
    return entry


CLASSES = (
    WALLWRIGHT_OT_check,
    WALLWRIGHT_OT_highlight,
    WALLWRIGHT_OT_clear_highlight,
    WALLWRIGHT_OT_step,
    WALLWRIGHT_OT_isolate,
    WALLWRIGHT_OT_fix,
    WALLWRIGHT_OT_fix_refusal,
    WALLWRIGHT_OT_fix_safe,
    WALLWRIGHT_OT_accept,
    WALLWRIGHT_OT_reopen,
)
