"""The list of findings, and the one that is chosen."""

from typing import Any

import bpy

from wallwright import Finding
from wallwright.session import (
    SEVERITIES,
    SEVERITY_COLOURS,
    Document,
    Entry,
    FindingList,
    explanation_of,
    in_sidebar_words,
    printable,
)

from .. import hosts, sync
from ..hosts import Host
from ..properties import SEVERITY_ICONS
from ..state import state
from .base import ModelPanel, ResultList
from .text import key, paragraph, shortened

_UNSEEN = "No object shows it: it has no Body that can be drawn, or its object was deleted or not loaded."


def _subject(finding: Finding) -> str:
    return printable(finding.name or (f"#{finding.step_id}" if finding.step_id else "The file"))


def _draw_count(layout: Any, text: str) -> None:
    count = layout.row()
    count.alignment = "RIGHT"
    count.label(text=text)


class WALLWRIGHT_UL_findings(ResultList):
    def draw_item(  # type: ignore[override]
        self, context: Any, layout: Any, data: Any, item: Any, icon: int, owner: Any, name: str, index: int
    ) -> None:
        host = hosts.current()
        if not host:
            return
        findings = host.session.findings
        for row in findings.rows[index : index + 1]:
            finding, *others = findings.entries[row.number].findings
            if row.heads:
                layout.label(text=finding.rule, icon=SEVERITY_ICONS[finding.severity], translate=False)
                _draw_count(layout, f"{row.heads:,}")
            else:
                symbol = "CHECKMARK" if finding in findings.accepted else "DOT"
                layout.label(text=shortened(_subject(finding)), icon=symbol, translate=False)
                if others:
                    _draw_count(layout, f"+{len(others):,}")


class WALLWRIGHT_PT_findings(ModelPanel):
    bl_label = "Findings"

    def draw_model(self, layout: Any, host: Host) -> None:
        session, props = host.session, state()
        row = layout.row(align=True)
        row.scale_y = 1.25
        row.operator("wallwright.check", icon="VIEWZOOM")
        if props.highlighted:
            row.operator("wallwright.clear_highlight", text="Highlight", icon="COLOR", depress=True)
        else:
            row.operator("wallwright.highlight", icon="COLOR")
        row.popover(WALLWRIGHT_PT_check_options.__name__, text="", icon="PREFERENCES")
        if props.highlighted:
            legend = layout.row()
            for severity in SEVERITIES:
                key(legend, SEVERITY_COLOURS[severity], severity.title())
        if session.was_checked and not session.is_checked:
            layout.label(text="Out of date: check again", icon="TIME")
        if session.findings.all or session.findings.accepted:
            _draw_list(layout, session.findings)
        elif session.was_checked:
            layout.label(text="No findings", icon="CHECKMARK")
        if session.was_checked:
            _draw_actions(layout, session.findings)
        if entry := sync.active_entry(host):
            _draw_entry(layout, entry, session.findings.accepted.get(entry.first))


def _draw_list(layout: Any, findings: FindingList) -> None:
    props = state()
    filters = layout.column(align=True)
    row = filters.row(align=True)
    for severity, icon in SEVERITY_ICONS.items():
        row.prop(props, f"show_{severity}", text=f"{findings.counts[severity]:,}", icon=icon)
    if findings.accepted:
        row.prop(props, "show_accepted", text=f"{len(findings.accepted):,}", icon="CHECKMARK")
    filters.prop(props, "search", text="", icon="VIEWZOOM", placeholder="Search")
    row = filters.row(align=True)
    row.prop(props, "rule", text="", placeholder="All rules")
    row.prop(props, "storey", text="", placeholder="All storeys")
    layout.template_list(
        WALLWRIGHT_UL_findings.__name__, "", props, "finding_rows", props, "finding_row", rows=6
    )
    row = layout.row(align=True)
    row.operator("wallwright.step", text="", icon="TRIA_UP").by = -1
    row.operator("wallwright.step", text="", icon="TRIA_DOWN").by = 1
    number, listed = props.finding_number + 1, len(findings.entries)
    row.label(text=f"  {number:,} of {listed:,}" if 0 < number <= listed else f"  {listed:,} listed")
    row.prop(props, "ghost", text="", icon="GHOST_ENABLED")
    row.operator("wallwright.isolate", text="", icon="HIDE_OFF", depress=props.isolated)


def _draw_entry(layout: Any, entry: Entry, reason: str | None) -> None:
    """Draw the chosen entry. `reason` is why it was accepted, if it was."""
    box, finding = layout.box(), entry.first
    paragraph(box, _subject(finding), icon=SEVERITY_ICONS[finding.severity])
    paragraph(box, in_sidebar_words(finding.message))
    if entry.cause:
        paragraph(box, printable(entry.cause), icon="LINKED")
    if state().is_unseen:
        paragraph(box, _UNSEEN if finding.step_id else "It is about the file, not an object.", icon="HIDE_ON")
    if reason is not None:
        paragraph(box, f"Accepted: {reason}" if reason else "Accepted", icon="CHECKMARK")
    row = box.row(align=True)
    if finding.fix:
        fix_button(row, "wallwright.fix", finding)
    if reason is None:
        row.operator("wallwright.accept", text="Accept…", icon="CHECKMARK")
    else:
        row.operator("wallwright.reopen", icon="LOOP_BACK")
    header, body = layout.panel("wallwright_explanation", default_closed=True)
    header.label(text=f"About {finding.rule}", translate=False)
    place = ", ".join(filter(None, (finding.ifc_class, finding.storey, finding.global_id)))
    for text in (*explanation_of(finding), place) if body else ():
        paragraph(body, in_sidebar_words(text))


def fix_button(layout: Any, operator: str, finding: Finding) -> Any:
    safe = finding.fix == "safe"
    return layout.operator(
        operator, text="Fix" if safe else "Fix (Unsafe)", icon="MODIFIER" if safe else "ERROR"
    )


def _draw_actions(layout: Any, findings: FindingList) -> None:
    row = layout.row(align=True)
    fix = row.row(align=True)
    fix.enabled = bool(findings.counts["safe"])
    fix.operator("wallwright.fix_safe", text=f"Fix {findings.counts['safe']:,} Safe", icon="MODIFIER")
    row.operator_menu_enum("wallwright.export", "format", text="Export", icon="EXPORT")


class WALLWRIGHT_PT_check_options(bpy.types.Panel):
    bl_label = "Settings"
    bl_region_type = "HEADER"
    bl_space_type = "VIEW_3D"

    def draw(self, context: bpy.types.Context) -> None:
        layout: Any = self.layout
        host = hosts.current()
        layout.column().prop(state(), "profile", expand=True)
        if host and not isinstance(host.session, Document):
            layout.prop(state(), "recheck")
        layout.prop(state(), "csv_style", text="CSV")
        path = host and host.session.settings_path
        paragraph(
            layout, f"Settings come from {path}" if path else "No wallwright.toml is in use.", width=200
        )


CLASSES: tuple[type[bpy.types.bpy_struct], ...] = (
    WALLWRIGHT_UL_findings,
    WALLWRIGHT_PT_findings,
    WALLWRIGHT_PT_check_options,
)
