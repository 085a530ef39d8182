# mypy: disable-error-code="valid-type"
"""The sidebar's settings, which Blender saves and undoes with the scene."""

from typing import Literal, cast

import bpy
from bpy.props import (
    BoolProperty,
    CollectionProperty,
    EnumProperty,
    FloatProperty,
    IntProperty,
    StringProperty,
)

from wallwright import Conversion, Finding, Takeoff
from wallwright.session import KINDS, PRESETS, FindingList, Session

from . import hosts, selection, sync
from .explode import amount_of, explode

SEVERITY_ICONS = {"error": "CANCEL", "warning": "ERROR", "info": "INFO"}

SCOPES = [
    ("SELECTED", "Selected", "The selected elements, and the wholes of the selected parts"),
    ("STOREY", "Storey", "The elements of one storey: unless it is named, that of the active object"),
    ("ALL", "All", "Every element of the chosen kinds"),
]
KIND_ITEMS = [(kind.upper(), kind.title(), "", 1 << n) for n, kind in enumerate(KINDS)]
_FRAMINGS = [
    ("NONE", "None", "One part for each layer"),
    ("PROJECT", "From wallwright.toml", "As the [framing] table of the project's settings says"),
    *((name, name, f"Studs at {each.spacing_mm:g} mm centres") for name, each in PRESETS.items()),
    ("FILE", "From a File", "As a TOML file of framing settings says"),
]


class ConversionOptions:
    """The options of a conversion, which the sidebar and the operator's redo panel share."""

    wall_class: EnumProperty(
        name="Class",
        items=[
            ("AUTO", "Automatic", "A case class where the element had one and the schema has one"),
            ("CASE", "Case Class", "A class such as IfcWallStandardCase, where the schema has it"),
            ("PLAIN", "Plain Class", "Always a class such as IfcWall or IfcSlab"),
        ],
        options={"SKIP_SAVE"},
    )
    quantities: BoolProperty(
        name="Write Quantities", description="Give each part its areas and volumes", options={"SKIP_SAVE"}
    )
    properties: BoolProperty(
        name="Copy Properties",
        description="Give each part the properties and classifications of its whole and its layer",
        options={"SKIP_SAVE"},
    )
    surface: BoolProperty(
        name="Keep a Surface",
        description="Give the element an outer surface, for programs that ignore parts",
        options={"SKIP_SAVE"},
    )
    join: BoolProperty(
        name="Join Layers",
        description="Make the layers of walls meet at corners and tees, also in the take-off",
        options={"SKIP_SAVE"},
    )
    allow_guess: BoolProperty(
        name="Allow Guess",
        description="Convert where only a guess is missing, such as the side of the first layer, and note it",
        options={"SKIP_SAVE"},
    )
    framing: EnumProperty(
        name="Framing", description="Lay out studs, plates and sheets", items=_FRAMINGS, options={"SKIP_SAVE"}
    )
    framing_file: StringProperty(
        name="File", description="Framing settings, in TOML", subtype="FILE_PATH", options={"SKIP_SAVE"}
    )
    frame_layer: StringProperty(
        name="Layer",
        description="The layer to frame: auto, thickest, a name or a number. Empty leaves it to the project",
        search=lambda self, context, text: ["auto", "thickest"],
        options={"SKIP_SAVE"},
    )


class KindOptions:
    """The kinds of element that an operator works on."""

    elements: EnumProperty(
        name="Elements",
        description="With none chosen, those of wallwright.toml, or else walls",
        items=KIND_ITEMS,
        options={"ENUM_FLAG", "SKIP_SAVE"},
    )


class ReportOptions:
    """The option of any report, which the sidebar and the file browser share."""

    csv_style: EnumProperty(
        name="CSV Style",
        items=[
            ("PROJECT", "Project's", "As wallwright.toml says; without one, commas"),
            ("COMMA", "Comma", "Commas between the cells, and decimal points"),
            ("SEMICOLON", "Semicolon", "Semicolons between the cells, and decimal commas"),
        ],
        options={"SKIP_SAVE"},
    )


def _filtered(self: "State", context: bpy.types.Context) -> None:
    if host := hosts.current():
        self.chosen, self.last_number = "", -1
        sync.show(host)


def _findings() -> FindingList:
    host = hosts.current()
    return host.session.findings if host else FindingList()


def _number_of_finding(self: "State") -> int:
    return _findings().numbers.get(self.chosen, -1)


def _finding_chosen(self: "State", number: int) -> None:
    host, findings = hosts.current(), _findings()
    entry = findings.at(number)
    self.chosen, self.last_number = (findings.keys[number], number) if entry else ("", -1)
    self.chosen_wall = 0
    if host and entry and bpy.context.mode == "OBJECT":
        sync.reveal(host, *entry.step_ids)
    elif host:
        sync.paint(host)


def _row_of_finding(self: "State") -> int:
    return _findings().row_of(self.finding_number)


def _row_chosen(self: "State", place: int) -> None:
    """Choose the finding of a row. For a heading, that is the first finding under it."""
    for row in _findings().rows[place : place + 1]:
        self.finding_number = row.number


def _remarks() -> list[Conversion]:
    host = hosts.current()
    return host.session.conversions.remarks if host else []


def _number_of_remark(self: "State") -> int:
    return next((n for n, each in enumerate(_remarks()) if each.step_id == self.chosen_wall), -1)


def _remark_chosen(self: "State", number: int) -> None:
    host, remarks = hosts.current(), _remarks()
    self.chosen_wall = remarks[number].step_id if 0 <= number < len(remarks) else 0
    if host and self.chosen_wall and bpy.context.mode == "OBJECT":
        self.chosen = ""
        sync.reveal(host, self.chosen_wall)


def _is_ghosting(self: "State") -> bool:
    return bool(self.focused)


def _ghost(self: "State", wanted: bool) -> None:
    self.focused = wanted
    if host := hosts.current():
        sync.paint(host)


def _choices(field: Literal["rule", "storey"]) -> list[tuple[str, str]]:
    return [(name, str(count)) for name, count in _findings().counts_by(field).items()]


def _shown_kinds(self: "State") -> int:
    host = hosts.current()
    kinds = host.session.settings.elements if host else KINDS[:1]
    return int(self.chosen_kinds) or sum(1 << KINDS.index(kind) for kind in kinds)


def _choose_kinds(self: "State", flags: int) -> None:
    self.chosen_kinds = flags


def _explode(self: "State", amount: float) -> None:
    if host := hosts.current():
        explode(host, selection.active_and_selected_layered(host), amount)


def _exploded(self: "State") -> float:
    layer = bpy.context.view_layer
    return amount_of(layer.objects.active if layer else None)


class Place(bpy.types.PropertyGroup):
    """An empty row of a list. It shows the result that has the same index in the session's list."""


class State(ConversionOptions, ReportOptions, bpy.types.PropertyGroup):
    model: StringProperty(description="The mark on the objects of the model", options={"HIDDEN"})
    revision: StringProperty(description="The state of the model that the scene shows", options={"HIDDEN"})
    filepath: StringProperty(description="The file that the model was opened from", options={"HIDDEN"})

    profile: EnumProperty(
        name="Profile",
        items=[
            ("PROJECT", "Project's Profile", "As wallwright.toml says; without one, the default profile"),
            ("DEFAULT", "Default Profile", "Errors are what is wrong in any reading of the standard"),
            ("STRICT", "Strict Profile", "Hold the model to the letter of the standard"),
        ],
    )
    recheck: BoolProperty(name="Check as I Edit", description="Check again after each edit in Bonsai")
    highlighted: BoolProperty(options={"HIDDEN"})
    isolated: BoolProperty(options={"HIDDEN"})
    focused: BoolProperty(options={"HIDDEN"})
    ghost: BoolProperty(
        name="Ghost", description="See through all but the chosen offender", get=_is_ghosting, set=_ghost
    )
    is_unseen: BoolProperty(description="Whether no object shows the chosen offender", options={"HIDDEN"})
    # Which results Bonsai's model had when the .blend was saved. Our own models store that themselves.
    was_checked: BoolProperty(options={"HIDDEN"})
    was_taken_off: BoolProperty(options={"HIDDEN"})
    sectioned: BoolProperty(options={"HIDDEN"})
    section_level: FloatProperty(description="The level of the cut in the scene", options={"HIDDEN"})
    section_height: FloatProperty(description="Its height above the wall's foot", options={"HIDDEN"})

    finding_rows: CollectionProperty(type=Place)
    finding_row: IntProperty(name="Select the offender", get=_row_of_finding, set=_row_chosen)
    finding_number: IntProperty(
        description="Which of the listed findings is chosen, from 0",
        get=_number_of_finding,
        set=_finding_chosen,
    )
    # The choice is stored by name, so that it never passes to another finding when the list changes.
    chosen: StringProperty(options={"HIDDEN"})
    last_number: IntProperty(
        description="Where the last choice was in the list", default=-1, options={"HIDDEN"}
    )
    show_error: BoolProperty(name="Errors", description="List the errors", default=True, update=_filtered)
    show_warning: BoolProperty(
        name="Warnings", description="List the warnings", default=True, update=_filtered
    )
    show_info: BoolProperty(name="Info", description="List the remarks", default=True, update=_filtered)
    show_accepted: BoolProperty(
        name="Accepted", description="List the findings that the baseline accepts, too", update=_filtered
    )
    search: StringProperty(
        name="Search",
        description="Words to find in a finding's rule, name, class, storey, GlobalId or message",
        options={"TEXTEDIT_UPDATE"},
        update=_filtered,
    )
    rule: StringProperty(name="Rule", search=lambda self, context, text: _choices("rule"), update=_filtered)
    storey: StringProperty(
        name="Storey", search=lambda self, context, text: _choices("storey"), update=_filtered
    )

    show_guides: BoolProperty(
        name="Axis and Layers",
        description="Draw the active element's axis, and where its layers are declared to lie",
        default=True,
    )
    explode: FloatProperty(
        name="Explode",
        description="Pull the parts of the selected elements apart. The IFC stays as it is",
        min=0.0,
        soft_max=1.0,
        subtype="FACTOR",
        options=set(),
        get=_exploded,
        set=_explode,
    )
    scope: EnumProperty(name="Scope", items=SCOPES, default="SELECTED")
    elements: EnumProperty(
        name="Elements",
        description="What is converted and taken off. Shift-click to choose several",
        items=KIND_ITEMS,
        options={"ENUM_FLAG"},
        get=_shown_kinds,
        set=_choose_kinds,
    )
    chosen_kinds: IntProperty(description="Zero leaves the kinds to the project", options={"HIDDEN"})
    remark_rows: CollectionProperty(type=Place)
    remark_number: IntProperty(name="Select the element", get=_number_of_remark, set=_remark_chosen)
    chosen_wall: IntProperty(options={"HIDDEN"})

    grouping: EnumProperty(
        name="Sum By",
        items=[("material", "Material", ""), ("wall_type", "Type", ""), ("storey", "Storey", "")],
    )
    measure: EnumProperty(
        name="Measure",
        items=[("net", "Net", "Less the openings"), ("gross", "Gross", "With no openings taken out")],
    )

    @property
    def chosen_elements(self) -> set[str]:
        """Return the kinds that the user has chosen, or none while they are left to the project."""
        return set(self.elements) if self.chosen_kinds else set()

    @property
    def findings(self) -> list[Finding]:
        """Return the findings of the last check that the baseline does not accept, whatever is listed."""
        session = self._session()
        return list(session.findings.all) if session else []

    @property
    def conversions(self) -> list[Conversion]:
        """Return what the last conversion did with each element of the chosen kinds."""
        session = self._session()
        return list(session.conversions.all) if session else []

    @property
    def takeoff(self) -> Takeoff | None:
        """Return the last take-off."""
        session = self._session()
        return session.taken_off.takeoff if session and session.taken_off else None

    def _session(self) -> Session | None:
        host = hosts.current(cast(bpy.types.Scene, self.id_data))
        return host.session if host else None


CLASSES = Place, State
