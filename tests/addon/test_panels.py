"""The bpy module has no window, so panels draw into a recorder. `dev.py window` looks at the real thing."""

from types import SimpleNamespace

import bpy
from blender import named, opened, ops, select, state

from addon import panels
from building import Building

FUNCTIONS = bpy.types.UILayout.bl_rna.functions


class Recorder:
    """Takes only the calls, arguments, icons, operators and properties that Blender has. Keeps the texts."""

    def __init__(self, texts):
        self.texts = texts

    def __getattr__(self, function):
        def call(*positional, **named):
            parameters = FUNCTIONS[function].parameters
            arguments = dict(zip(parameters.keys(), positional, strict=False)) | named
            assert set(arguments) <= set(parameters.keys())
            assert "icon" not in named or named["icon"] in parameters["icon"].enum_items
            if function == "prop":
                self.texts.append(arguments["data"].bl_rna.properties[arguments["property"]].name)
            if "operator" in arguments:
                self.texts.append(getattr(ops, arguments["operator"].split(".")[1]).get_rna_type().name)
            if function == "template_list":
                self.list(positional[0], *positional[2:4])
            self.texts.append(arguments.get("text", ""))
            return (Recorder(self.texts),) * 2 if function == "panel" else Recorder(self.texts)

        return call

    def list(self, kind, owner, name):
        for index, item in enumerate(getattr(owner, name)):
            getattr(bpy.types, kind).draw_item(None, bpy.context, self, owner, item, 0, owner, "", index)


def sidebar():
    texts = []
    area = next(each for each in bpy.context.screen.areas if each.type == "VIEW_3D")
    with bpy.context.temp_override(area=area, region=area.regions[-1]):
        for panel in (each for each in panels.CLASSES if issubclass(each, bpy.types.Panel)):
            if not hasattr(panel, "poll") or panel.poll(bpy.context):
                this = SimpleNamespace(layout=Recorder(texts))
                this.draw_model = lambda *arguments, panel=panel: panel.draw_model(None, *arguments)
                panel.draw(this, bpy.context)
    return " ".join(filter(None, texts))


def test_without_a_model_there_is_only_a_way_to_open_one():
    assert "Open IFC" in sidebar()
    assert "Convert" not in sidebar()


def test_a_finding_comes_with_its_message_and_fix(small):
    ops.highlight()
    state().rule = "layer-offset-mismatch"
    ops.step()
    for text in "Error Warning Info", "1 of 1", "-150 to 150 mm", "Fix (Unsafe)":
        assert text in sidebar()


def test_the_wall_of_the_active_part_is_described(small):
    select("Sound")
    assert "Standard case Class: IfcWallStandardCase Type: none Brick 115 mm Mineral wool 160 mm" in sidebar()
    assert "Unsaved" not in sidebar()
    ops.convert()
    for text in (
        "Sound Elemented case Class: IfcWallElementedCase",
        "Brick × 1",
        "Explode",
        "Unsaved",
        "Refused",
    ):
        assert text in sidebar()


def test_framing_and_its_takeoff_say_that_they_are_no_design(tmp_path):
    building = Building()
    building.wall()
    opened(building, tmp_path / "wall.ifc")
    state().framing = "metric-600"
    assert sidebar().count("not a structural design") == 1
    ops.convert(framing="metric-600", frame_layer="thickest")
    ops.takeoff()
    assert "Lengths to buy" in sidebar()
    assert sidebar().count("not a structural design") == 2


def test_what_could_not_be_drawn_or_measured_is_named(tmp_path):
    building = Building()
    placement = building.wall("Looped").ObjectPlacement
    placement.PlacementRelTo = placement
    building.wall("Hollow", body=None)
    opened(building, tmp_path / "broken.ifc")
    ops.takeoff()
    assert "Not drawn, but checked: 1 IfcWallStandardCase Looped" in sidebar()
    assert "Hollow: " in sidebar()


def test_a_refusal_names_buttons_and_not_flags(small):
    ops.convert()
    assert "Fix (Unsafe) moves them into the body. Fix Refused Wall Fix (Unsafe)" in sidebar()
    state().remark_number = 1
    assert "Allow Guess, under Options," in sidebar()
    assert "`" not in sidebar()


def test_a_long_name_is_shown_whole_and_ends_its_row(tmp_path):
    building = Building()
    name = "Basic Wall:" + "Interior-Partition-" * 30 + ":128360"
    building.wall(name, axis=None)
    opened(building, tmp_path / "long.ifc")
    ops.check()
    ops.step()
    assert "…128360" in sidebar()
    assert name not in sidebar()
    assert name.replace(" ", "") in sidebar().replace(" ", "")


def test_an_offender_without_an_object_is_explained(small):
    bpy.data.objects.remove(named("Shifted"))
    ops.check()
    state().rule = "layer-offset-mismatch"
    ops.step()
    assert "No object shows it" in sidebar()


def test_the_takeoff_follows_the_scenes_units_and_says_once_what_it_assumed(tmp_path):
    building = Building()
    for y in 0, 1000:
        building.wall(ifc_class="IfcWall", at=(0, y, 0), material=building.layer_set())
    opened(building, tmp_path / "plain.ifc")
    ops.takeoff()
    note = state().takeoff.remarks[0].note
    assert sidebar().count(note) == sidebar().count(f"2 walls: {note}") == 1
    assert "Brick 22.4 2.58" in sidebar()
    bpy.context.scene.unit_settings.system = "IMPERIAL"
    assert "sq ft cu ft Brick 241.1 90.97" in sidebar()


def test_the_takeoff_says_how_much_it_counts_twice_and_where(tmp_path):
    building = Building()
    building.wall("Long"), building.wall("Short", length=2000, at=(3000, 0, 0))
    opened(building, tmp_path / "pair.ifc")
    ops.takeoff()
    assert "Counted twice: 0.840 m³ Short: 0.840 m³, with Long" in sidebar()


def test_beside_bonsai_its_limits_are_said_before_converting(bonsai):
    assert "Bonsai cannot reshape an element of parts" in sidebar()
