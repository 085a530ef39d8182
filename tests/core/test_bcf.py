import itertools
import math
import zipfile

import numpy as np
import pytest
from bcf.v2.bcfxml import BcfXml

import wallwright
from building import Building
from commands import HOSTILE, faulty, run, save, shifted_wall
from wallwright.reports.export import export, viewpoints_of
from wallwright.rules.catalogue import RULES


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def topics(*models):
    """By title, each with its viewpoint, as bcf-client reads them back."""
    assert run("check", *models, "-o", "r.bcf").status < 2
    with BcfXml.load("r.bcf") as bcf:
        return {
            each.topic.title: (each.markup, each.viewpoints["viewpoint.bcfv"].visualization_info)
            for each in bcf.topics.values()
        }


def ids(holder):
    return [component.ifc_guid for component in holder.component]


def test_a_topic_for_each_rule_and_storey_selects_its_offenders():
    building = Building()
    building.wall("Sound")
    below = [building.wall(name, axis=None, at=building.aside()).GlobalId for name in ("One", "Two")]
    above = building.wall("Above", axis=None, at=(0, 0, 3000))
    above.ContainedInStructure[0].RelatingStructure = building.add_storey("Upper floor", 3000)
    found = topics(save(building))
    assert {title: ids(view.components.selection) for title, (_, view) in found.items()} == {
        "missing-axis: 2 findings, Ground floor": sorted(below),
        "missing-axis: Above, Upper floor": [above.GlobalId],
    }
    markup, view = found["missing-axis: 2 findings, Ground floor"]
    assert markup.topic.description.startswith(RULES["missing-axis"].explanation)
    assert f"Two ({below[1]})" in markup.topic.description
    assert (markup.header.file[0].filename, markup.header.file[0].ifc_project) == (
        "model.ifc",
        building.project.GlobalId,
    )
    assert len(ids(view.components.visibility.exceptions)) == 3


@pytest.mark.parametrize(("unit", "degrees"), [("mm", 0), ("m", 35), ("in", 90), ("ft", 200)])
def test_the_camera_frames_the_wall_in_metres_in_a_wide_window(unit, degrees):
    building = Building(unit=unit)
    shifted_wall(building, "Wall", at=(100_000, -50_000, 3000), degrees=degrees)
    [(_, view)] = topics(save(building)).values()
    camera = view.perspective_camera
    vectors = camera.camera_view_point, camera.camera_direction, camera.camera_up_vector
    eye, ahead, up = (np.array([each.x, each.y, each.z]) for each in vectors)
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    local = itertools.product((0, 4), (-0.15, 0.15), (0, 2.8))
    rays = np.array([(100 + x * cos - y * sin, -50 + x * sin + y * cos, 3 + z) for x, y, z in local]) - eye
    assert (rays @ ahead > 0).all()
    assert (ahead @ up, up[2] > 0) == (pytest.approx(0, abs=1e-5), True)
    # The field of view is horizontal, and the window is 9/16 as high as it is wide.
    slopes = np.abs([rays @ up * 16 / 9, rays @ np.cross(ahead, up)]) / (rays @ ahead)
    assert 0.8 < slopes.max() / math.tan(math.radians(camera.field_of_view / 2)) < 1


def test_a_topic_keeps_its_id_through_renaming_renumbering_and_repair():
    building = faulty()
    building.wall("Another", axis=None, at=building.aside())
    before, after = topics(save(building, "v1.ifc")), topics(save(faulty(unit="ft"), "v2.ifc"))
    guids = [
        {markup.topic.labels[0]: markup.topic.guid for markup, _ in each.values()} for each in (before, after)
    ]
    assert guids[0] == guids[1]
    assert len(set(guids[0].values())) == 3


def viewpoint_of(name="Wall", neighbour=None, unit="mm", flags=(), **place):
    """The Guid and the bytes of the one viewpoint of a model that has one faulty wall."""
    building = Building(unit=unit)
    shifted_wall(building, name, **place)
    if neighbour:
        building.wall(neighbour, at=(0, 1000, 0))
    [(markup, view)] = topics(save(building), *flags).values()
    assert markup.viewpoints[0].guid == view.guid
    return view.guid, zipfile.ZipFile("r.bcf").read(f"{markup.topic.guid}/viewpoint.bcfv")


def test_the_same_view_keeps_its_guid():
    assert viewpoint_of() == viewpoint_of("Renamed", unit="ft")


def test_any_change_of_a_viewpoint_changes_its_guid(tmp_path):
    (tmp_path / "mild.toml").write_text('[severities]\nlayer-offset-mismatch = "info"')
    changes = (
        {},
        {"at": (20_000, 0, 0)},
        {"degrees": 90},
        {"neighbour": "Next"},
        {"flags": ["--config=mild.toml"]},
    )
    guids, contents = zip(*(viewpoint_of(**change) for change in changes), strict=True)
    assert len(set(guids)) == len(set(contents)) == len(changes)


def test_two_models_of_one_project_share_their_topics():
    other = Building()
    other.wall("Other", axis=None).GlobalId = "3" * 22
    markup, view = topics(save(faulty(), "a.ifc"), save(other, "b.ifc"))[
        "missing-axis: 2 findings, Ground floor"
    ]
    assert [file.filename for file in markup.header.file] == ["a.ifc", "b.ifc"]
    assert len(ids(view.components.selection)) == 2


def test_a_whole_shows_by_its_parts_and_a_type_by_its_walls():
    building = Building()
    whole, wall = building.elemented_wall("Whole", material="Brick"), building.wall()
    wall_type = building.add_type(wall, material=building.usage())
    found = topics(save(building))
    _, view = found["material-on-whole: Whole, Ground floor"]
    assert ids(view.components.selection) == [whole.GlobalId]
    assert ids(view.components.coloring.color[0]) == sorted(
        each.GlobalId for each in whole.IsDecomposedBy[0].RelatedObjects
    )
    _, view = found["usage-on-type: Type"]
    assert ids(view.components.selection) == sorted([wall_type.GlobalId, wall.GlobalId])
    assert view.perspective_camera


def test_a_hostile_name_and_a_malformed_global_id():
    building = Building()
    shifted_wall(building, HOSTILE).GlobalId = "<short>"
    [(markup, view)] = topics(save(building)).values()
    assert '</script><img src=x onerror=alert(1)> & "q"' in markup.topic.title
    assert view.components.selection is None


def test_no_findings_give_no_topics():
    assert topics(save(Building())) == {}
    assert zipfile.ZipFile("r.bcf").namelist() == ["bcf.version"]


def test_snapshots_rendered_beforehand_reach_their_topics():
    ifc = faulty().ifc
    findings = wallwright.check(ifc)
    pictures = {
        each: ifc.by_id(each.step_ids[0]).Name.encode()
        for each in viewpoints_of(ifc, findings, wallwright.Settings())
    }
    export("r.bcf", ifc, findings, snapshot=pictures.get)
    with BcfXml.load("r.bcf") as bcf:
        carried = {
            each.topic.labels[0]: each.viewpoints["viewpoint.bcfv"].snapshot for each in bcf.topics.values()
        }
    assert carried == {finding.rule: finding.name.encode() for finding in findings}
