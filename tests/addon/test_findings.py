import bpy
import pytest
from blender import colours, listed, named, names, opened, ops, select, selected, session, state, viewport

from building import Building
from example.plan import FAULTS
from rule_cases.case import add_part, whole
from wallwright.session import GHOST, SEVERITY_COLOURS

SHIFTED, BARE = ("Shifted", "layer-offset-mismatch"), ("Bare", "missing-axis")
PLAIN = "Plain", "layers-without-usage"


def choose(finding):
    state().finding_number = listed().index(finding)


def test_the_faults_of_the_example_are_listed(house):
    ops.open(filepath=str(house))
    ops.check()
    assert dict(listed()) == FAULTS


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("show_error", False, {PLAIN}),
        ("show_warning", False, {SHIFTED, BARE}),
        ("rule", "missing-axis", {BARE}),
        ("storey", "Upper floor", {BARE, PLAIN}),
        ("search", "UPPER axis", {BARE}),
        ("search", "nothing like it", set()),
    ],
)
def test_filters_narrow_the_list_and_the_highlight(small, name, value, expected):
    ops.highlight()
    setattr(state(), name, value)
    assert set(listed()) == expected
    assert len(state().finding_rows) == 2 * len(expected)
    solid = names(obj for obj in bpy.context.scene.objects if obj.color[3] == 1)
    assert solid == sorted(wall for wall, _ in expected)


def test_a_click_selects_and_frames_the_offender(small):
    ops.check()
    state().finding_row = 5
    assert selected() == ["Plain"]
    assert viewport().region_3d.view_location[:] == pytest.approx((2, 3.15, 4.4), abs=1e-5)
    state().finding_row = 0
    assert (state().finding_row, selected()) == (1, [listed()[0][0]])


def test_next_and_previous_go_round_the_list(small):
    ops.check()
    visited = []
    for by in -1, 1, 1, -1:
        ops.step(by=by)
        visited += selected()
    assert visited == [listed()[n][0] for n in (2, 0, 1, 0)]


def test_isolating_follows_the_list_and_spares_what_the_user_hid(small):
    def visible():
        return names(obj for obj in bpy.context.scene.objects if obj.visible_get())

    ops.check()
    named("Slab").hide_set(True)
    choose(BARE)
    ops.isolate()
    assert visible() == ["Bare"]
    choose(PLAIN)
    assert visible() == selected() == ["Plain"]
    ops.isolate()
    assert visible() == ["Bare", "Filling", "Plain", "Shifted", "Sound"]


def test_offenders_are_coloured_and_the_rest_ghosted(small):
    ops.highlight()
    assert named("Shifted").color[:] == pytest.approx(SEVERITY_COLOURS["error"])
    assert named("Plain").color[:] == pytest.approx(SEVERITY_COLOURS["warning"])
    assert named("Sound").color[:] == pytest.approx(GHOST)


def test_a_whole_without_a_mesh_shows_on_its_parts(tmp_path):
    building = Building()
    building.elemented_wall(ifc_class="IfcWallStandardCase")
    opened(building, tmp_path / "whole.ifc")
    ops.highlight()
    assert list(colours().values()) == [pytest.approx(SEVERITY_COLOURS["error"])] * 4
    choose(("Wall", "standard-case-with-parts"))
    assert selected() == ["Brick", "Mineral wool", "Plaster", "Wall"]


@pytest.mark.parametrize("kind", ["SOLID", "WIREFRAME", "MATERIAL"])
def test_clearing_restores_the_users_colours_and_shading(small, kind):
    def look():
        settings = "type", "color_type", "light", "show_cavity", "show_object_outline"
        shadings = viewport().shading, bpy.context.scene.display.shading
        return colours(), [getattr(shading, name) for shading in shadings for name in settings]

    named("Shifted").color = (0.1, 0.2, 0.3, 0.4)
    shading = viewport().shading
    shading.color_type, shading.light, shading.show_object_outline = "RANDOM", "MATCAP", False
    shading.type = kind
    before = look()
    ops.highlight()
    ops.highlight()
    assert (shading.type, shading.color_type) == ("SOLID", "OBJECT")
    ops.clear_highlight()
    assert look() == before


def test_new_parts_join_the_highlight_and_leave_it_in_their_own_colour(house):
    ops.open(filepath=str(house))
    ops.highlight()
    select("West wall")
    ops.convert(scope="SELECTED")
    assert named("Brick").color[:] == pytest.approx(GHOST)
    ops.clear_highlight()
    assert named("Brick").color[:] == pytest.approx((0.66**2.2, 0.33**2.2, 0.24**2.2, 1))


def test_fix_mends_only_the_chosen_finding(small):
    ops.check()
    with pytest.raises(RuntimeError, match="Choose a finding"):
        ops.fix()
    choose(SHIFTED)
    ops.fix()
    assert set(listed()) == {BARE, PLAIN}
    assert selected() == ["Shifted"]


def test_fix_all_safe_leaves_the_unsafe_ones(small):
    ops.check()
    ops.fix_safe()
    assert SHIFTED in listed()
    assert BARE not in listed()


def test_the_projects_settings_are_read_on_each_check(small):
    settings = small.with_name("wallwright.toml")
    settings.write_text('ignore = ["missing-axis"]')
    ops.check()
    assert set(listed()) == {SHIFTED, PLAIN}
    assert session().settings_path == settings
    settings.write_text('ignor = ["missing-axis"]')
    with pytest.raises(RuntimeError, match=r"wallwright\.toml.*ignor"):
        ops.check()


def test_the_sidebars_profile_overrides_the_projects(tmp_path):
    building = Building()
    wall = building.elemented_wall()
    building.aggregate(wall, building.element("IfcColumn", parent=wall))
    opened(building, tmp_path / "whole.ifc")
    (tmp_path / "wallwright.toml").write_text('profile = "strict"')
    severities = []
    for profile in "PROJECT", "DEFAULT":
        state().profile = profile
        ops.check()
        severities += [
            each.severity for each in session().findings.listed if each.rule == "unexpected-part-class"
        ]
    assert severities == ["error", "warning"]


def test_an_element_that_cannot_be_drawn_is_still_checked(tmp_path):
    building = Building()
    building.wall("Sound")
    placement = building.wall("Looped").ObjectPlacement
    placement.PlacementRelTo = placement
    opened(building, tmp_path / "looped.ifc")
    ops.highlight()
    ops.step()
    assert (names(), selected()) == (["Sound"], [])
    assert [name for name, _ in listed()] == ["Looped"]


def test_a_pair_is_selected_and_coloured_together(tmp_path):
    building = Building()
    building.wall("Long"), building.wall("Short", length=2000, at=(3000, 0, 0))
    building.wall("Sound", at=building.aside())
    opened(building, tmp_path / "pair.ifc")
    ops.highlight()
    assert names(obj for obj in bpy.context.scene.objects if obj.color[3] == 1) == ["Long", "Short"]
    ops.step()
    assert selected() == ["Long", "Short"]


def test_one_cause_is_one_row_that_is_chosen_accepted_and_fixed_whole(tmp_path):
    building = Building()
    curtain_wall = whole(building, "IfcCurtainWall")
    for number in range(3):
        add_part(building, curtain_wall, parent=building.storey, at=(number * 1000, 0, 0)).Name = f"M{number}"
    opened(building, tmp_path / "glazing.ifc")
    ops.check()
    assert (len(listed()), len(state().finding_rows)) == (3, 2)
    ops.step()
    assert selected() == ["M0", "M1", "M2"]
    ops.accept(reason="By others")
    assert (listed(), len(session().findings.accepted)) == ([], 3)
    state().show_accepted = True
    ops.step()
    ops.reopen()
    assert len(session().findings.all) == 3
    state().finding_number = 0
    ops.fix()
    assert listed() == []
