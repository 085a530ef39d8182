"""The session that a user interface drives. No test here needs bpy."""

import csv
import hashlib
import json
import zipfile
import zlib

import numpy as np
import pytest

import wallwright
from building import Building
from wallwright import WallwrightError
from wallwright.session import (
    SEVERITY_COLOURS,
    Document,
    Documents,
    Filter,
    Session,
    explanation_of,
    takes_snapshots,
)

SHIFTED, BARE = ("Shifted", "layer-offset-mismatch"), ("Bare", "missing-axis")
PLAIN = "Plain", "layers-without-usage"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def path(tmp_path):
    """A model with a sound wall, two errors (Shifted, and Bare with a safe fix) and a warning (Plain)."""
    building = Building()
    building.opening(building.wall("Sound"))
    building.wall("Shifted", at=(0, 3000, 0), material=building.usage(offset=-150))
    building.storey = building.add_storey("Upper floor", 3000)
    building.wall("Bare", axis=None)
    building.wall("Plain", ifc_class="IfcWall", at=(0, 3000, 0), material=building.layer_set())
    return written(building, tmp_path / "small.ifc")


@pytest.fixture
def document(path):
    return Document.open(path)


def written(building, path):
    building.ifc.write(str(path))
    return path


def step_id(session, name):
    return next(each.id() for each in session.model.ifc.by_type("IfcElement") if each.Name == name)


def listed(session):
    return [(finding.name, finding.rule) for finding in session.findings.listed]


def keep(session, edit):
    with session.keeping(edit):
        return edit.result


def convert(session, name="Sound", to="elemented", **options):
    return keep(session, session.convert(to, walls=[step_id(session, name)], **options))


def change_on_disk(path):
    path.write_bytes(theirs := path.read_bytes().replace(b"'Plain'", b"'Theirs'"))
    return theirs


# Findings


def test_findings_are_true_of_one_revision_and_one_profile(document):
    assert not document.was_checked
    document.check()
    assert set(listed(document)) == {SHIFTED, BARE, PLAIN}
    checked = document.revision
    keep(document, document.fix())
    assert (document.was_checked, document.is_checked) == (True, False)
    document.go_to(checked)
    assert document.is_checked
    document.profile = "strict"
    assert not document.is_checked


def test_a_filter_narrows_the_list_and_the_highlight_and_outlasts_a_check(document):
    document.narrow(Filter(storey="Upper floor"))
    document.check()
    assert listed(document) == [BARE, PLAIN]
    assert document.highlight() == {
        step_id(document, "Bare"): SEVERITY_COLOURS["error"],
        step_id(document, "Plain"): SEVERITY_COLOURS["warning"],
    }
    assert document.findings.counts["error"] == 2
    assert document.findings.counts_by("storey") == {"Ground floor": 1, "Upper floor": 2}


def test_each_listed_finding_has_a_row_under_its_heading(document):
    document.check()
    findings = document.findings
    assert [findings.row_of(number) for number in range(-1, 4)] == [-1, 1, 3, 5, -1]
    assert [findings.at(number) for number in range(-1, 4)] == [None, *findings.entries, None]
    assert len(explanation_of(findings.at(0).first)) > 1


def test_the_check_after_an_edit_finds_what_a_new_check_finds(document):
    document.check()
    shifted = document.findings.listed[listed(document).index(SHIFTED)]
    assert [change.finding for change in keep(document, document.fix(shifted)).changes] == [shifted]
    document.check()
    assert set(listed(document)) == {BARE, PLAIN}
    assert list(document.findings.all) == wallwright.check(document.model)


def test_a_timer_checks_each_revision_once_even_if_the_check_fails(document, tmp_path):
    (tmp_path / "wallwright.toml").write_text("unknown = 1")
    with pytest.raises(WallwrightError, match="unknown"):
        document.check_once()
    assert not document.check_once()
    (tmp_path / "wallwright.toml").unlink()
    convert(document)
    assert [document.check_once(), document.check_once()] == [True, False]


# Settings


def test_settings_are_read_for_each_check_and_the_profile_overrides_them(document, tmp_path):
    (tmp_path / "wallwright.toml").write_text('profile = "strict"\nignore = ["missing-axis"]')
    document.check()
    assert BARE not in listed(document)
    assert (document.settings_path, document.settings.profile) == (tmp_path / "wallwright.toml", "strict")
    document.profile = "default"
    document.check()
    assert document.settings.profile == "default"


def test_faulty_settings_stop_a_check_but_not_the_opening(path):
    path.with_name("wallwright.toml").write_text("unknown = 1")
    document = Document.open(path)
    assert len(document.draw()) == 4
    with pytest.raises(WallwrightError, match=r"wallwright\.toml.*unknown"):
        document.check()


def test_a_walls_summary_uses_the_projects_tolerance(tmp_path):
    building = Building()
    wall = building.wall(material=building.usage(offset=-4)).id()
    path = written(building, tmp_path / "wall.ifc")
    strict = Document.open(path)
    assert strict.summary_of(wall).mismatch
    (tmp_path / "wallwright.toml").write_text("tolerance_mm = 5")
    assert not Document.open(path).summary_of(wall).mismatch
    strict.check()
    assert not strict.summary_of(wall).mismatch


def test_the_projects_framing_must_exist(document, tmp_path):
    with pytest.raises(WallwrightError, match=r"no wallwright\.toml with a \[framing\]"):
        document.project_framing()
    (tmp_path / "wallwright.toml").write_text("[framing]\nspacing_mm = 450")
    assert document.project_framing().spacing_mm == 450


# Edits


def test_undo_and_redo_carry_the_model_and_its_results(document, path):
    opened, wall = document.revision, step_id(document, "Sound")
    assert not document.summary_of(wall).has_parts
    conversions = keep(document, document.convert("elemented"))
    converted, content = document.revision, document.model.to_bytes()
    assert [each.name for each in conversions.refused] == ["Shifted", "Plain"]
    assert conversions.remarks[0].name == "Shifted"
    assert document.summary_of(wall).has_parts
    assert document.model.modified
    document.go_to(opened)
    assert (document.model.to_bytes(), document.model.modified) == (path.read_bytes(), False)
    assert not document.summary_of(wall).has_parts
    assert not document.conversions.all
    document.go_to(converted)
    assert (document.model.to_bytes(), document.conversions) == (content, conversions)


def test_an_edit_that_changes_nothing_makes_no_revision(document):
    opened = document.revision
    convert(document, "Shifted")
    assert document.revision == opened
    assert len(document.conversions.refused) == 1


def test_a_cancelled_edit_leaves_nothing_behind(document, path):
    def cancel(done, total):
        if done == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        document.convert("elemented", progress=cancel)
    assert document.model.to_bytes() == path.read_bytes()


def test_an_edit_that_cannot_be_shown_is_reverted(document, path):
    opened = document.revision
    with pytest.raises(MemoryError), document.keeping(document.convert("elemented")):
        raise MemoryError
    assert (document.revision, document.model.to_bytes()) == (opened, path.read_bytes())
    assert not document.conversions.all


def test_an_edit_names_the_elements_that_it_made_and_deleted(document):
    edit = document.convert("elemented", walls=[step_id(document, "Sound")])
    parts = {each.id(): each.GlobalId for each in edit.created("IfcElement")}
    wall, *shapes = document.redraw(edit)
    assert (wall.element.name, wall.surface) == ("Sound", None)
    assert {shape.whole for shape in shapes} == {wall.element.step_id}
    assert {shape.element.step_id for shape in shapes} == set(parts)
    assert sorted(shape.element.name for shape in shapes) == ["Brick", "Mineral wool", "Plaster"]
    keep(document, edit)
    back = document.convert("standard", walls=[step_id(document, "Sound")])
    assert not back.elements_among(parts)
    assert {each: back.global_id_before(each) for each in parts} == parts
    assert set(map(back.whole_above, parts)) == {wall.element.step_id}


@pytest.mark.parametrize("typed", [" 2 ", "thickest", "Mineral wool"])
def test_the_layer_to_frame_is_taken_as_typed(document, typed):
    convert(document, framing="metric-600", frame_layer=typed)
    assert document.model.ifc.by_type("IfcMember")


def test_a_model_that_another_program_holds_is_read_afresh_at_each_revision():
    class Held(Session):
        path, revision = None, "first"

    building = Building()
    session = Held(building.ifc)
    wall = building.wall("Old")
    assert session.summary_of(wall.id()).element.name == "Old"
    wall.Name, session.revision = "New", "second"
    assert session.summary_of(wall.id()).element.name == "New"
    assert (session.all_layered(), session.length_unit) == ([wall.id()], 0.001)


# Elements


def test_a_storey_is_named_or_is_that_of_an_element(document):
    upper = [step_id(document, name) for name in ("Bare", "Plain")]
    assert sorted(document.layered_in_storey("Upper floor", step_id(document, "Sound"))) == upper
    assert sorted(document.layered_in_storey(element=upper[0])) == upper
    with pytest.raises(WallwrightError, match='no walls in the storey "Attic"'):
        document.layered_in_storey("Attic")
    with pytest.raises(WallwrightError, match="Select something"):
        document.layered_in_storey()


def test_a_far_site_and_its_guides_are_viewed_near_the_origin(tmp_path):
    building = Building()
    wall = building.wall(at=(600_000_250, 5_400_000_125, 0)).id()
    document = Document.open(written(building, tmp_path / "far.ifc"))
    (shape,) = document.draw()
    assert (document.to_view @ shape.transform)[:3, 3] == pytest.approx([0.25, 0.125, 0], abs=1e-6)
    assert document.guides_of(wall, document.to_view).axis[0, 0] == pytest.approx([0.25, 0.125, 0], abs=1e-6)


def test_what_could_not_be_drawn_stays_listed_after_an_edit(tmp_path):
    building = Building()
    building.wall("Sound")
    placement = building.wall("Looped").ObjectPlacement
    placement.PlacementRelTo = placement
    document = Document.open(written(building, tmp_path / "looped.ifc"))
    document.draw()
    assert convert(document).converted
    assert [each.name for each in document.undrawn] == ["Looped"]


# Saving


def test_saving_under_another_name_moves_on_to_that_file(document, path, tmp_path):
    convert(document)
    document.save(tmp_path / "new.ifc")
    assert (document.path, document.model.modified) == (tmp_path / "new.ifc", False)
    change_on_disk(path)
    assert not document.model.source_changed
    theirs = change_on_disk(tmp_path / "new.ifc")
    with pytest.raises(WallwrightError, match=r"new\.ifc: has changed on disk"):
        document.save()
    assert (tmp_path / "new.ifc").read_bytes() == theirs


def test_undoing_a_saved_edit_leaves_the_model_modified(document):
    opened = document.revision
    convert(document)
    document.save()
    document.go_to(opened)
    assert document.model.modified


def test_a_packed_model_saved_as_plain_text_stays_plain(document, tmp_path):
    document.save(tmp_path / "packed.ifczip")
    packed = Document.open(tmp_path / "packed.ifczip")
    packed.save(tmp_path / "plain.ifc")
    packed.save()
    assert (tmp_path / "plain.ifc").read_bytes().startswith(b"ISO-10303-21")


def test_only_two_documents_that_nothing_shows_stay_in_memory(path):
    documents = Documents()
    opened = [Document.open(path) for _ in range(5)]
    for each in opened:
        documents.add(each, opened.index(each) and 1, shown={0: opened[0].revision, 1: each.revision})
    assert [documents.any_at(each.revision) for each in opened] == [opened[0], None, *opened[2:]]


# Inside a .blend


def restored(document, stored, folder=None):
    return Document.restore(stored, document.revision, (folder or document.path.parent) / "work.blend")


def test_what_is_stored_is_version_2(document, path):
    stored = document.stored()
    assert zlib.decompress(stored.pop("content")) == path.read_bytes()
    assert stored == {
        "version": 2,
        "key": document.key,
        "revision": document.revision,
        "path": str(path),
        "digest": hashlib.sha256(path.read_bytes()).hexdigest(),
        "modified": False,
        "walls_only": False,
        "origin": [0, 0, 0],
        "encoding": "",
        "checked": False,
        "taken_off": False,
        "framing": "",
        "elements": "",
        "join": False,
    }


def test_unsaved_edits_are_restored_and_can_be_saved(document, path):
    assert not restored(document, document.stored()).model.modified
    convert(document)
    again = restored(document, document.stored())
    assert (again.key, again.model.modified, again.notices) == (document.key, True, [])
    again.save()
    assert (path.read_bytes(), again.model.modified) == (document.model.to_bytes(), False)


def test_a_file_that_changed_meanwhile_is_named_and_never_overwritten(document, path):
    stored, theirs = document.stored(), change_on_disk(path)
    # Storing it a second time must not make the changed file ours.
    again = restored(document, restored(document, stored).stored())
    assert "small.ifc has changed" in again.notices[0]
    assert again.model.modified
    with pytest.raises(WallwrightError, match="changed on disk"):
        again.save()
    assert path.read_bytes() == theirs


def test_a_file_is_found_beside_a_moved_blend_or_else_missed(document, path, tmp_path):
    stored, moved = document.stored(), tmp_path / "moved"
    moved.mkdir()
    path.rename(moved / path.name)
    assert restored(document, stored, moved).path == moved / path.name
    missing = restored(document, stored)
    assert "small.ifc is no longer in" in missing.notices[0]
    missing.save()
    assert (path.exists(), missing.notices) == (True, [])


@pytest.mark.parametrize(
    ("damage", "message"),
    [({"version": 3}, "later version"), ({"content": b"?"}, "damaged"), ({"revision": "old"}, "recovered")],
)
def test_a_stored_model_that_cannot_be_read_is_explained(document, damage, message):
    with pytest.raises(WallwrightError, match=message):
        restored(document, document.stored() | damage)


# The take-off and the exports


def test_the_takeoff_is_summed_and_exported(tmp_path):
    building = Building()
    building.opening(building.wall())
    document = Document.open(written(building, tmp_path / "wall.ifc"))
    document.export_takeoff(tmp_path / "out.json")
    brick = document.taken_off.totals["material"][0]
    assert (brick.name, brick.amounts.net_area) == ("Brick", pytest.approx(4 * 2.8 - 1 * 1.2))
    assert document.taken_off.revision == document.revision
    assert json.loads((tmp_path / "out.json").read_text())["version"] == 1
    with pytest.raises(WallwrightError, match="names no format"):
        document.export_takeoff(tmp_path / "out.bcf")


def test_a_report_holds_the_listed_findings_and_never_replaces_the_model(document, path, tmp_path):
    document.narrow(Filter(storey="Upper floor"))
    document.check()
    document.export_findings(document.report_path(tmp_path / "out", ".csv"))
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as stream:
        assert [row["name"] for row in csv.DictReader(stream)] == ["Bare", "Plain"]
    with pytest.raises(WallwrightError, match="is the model itself"):
        document.report_path(path, ".csv")


def test_a_snapshot_looks_at_its_offender_and_goes_into_the_bcf(document, tmp_path):
    document.narrow(Filter(rule="missing-axis"))
    document.check()
    (snapshot,) = document.snapshots()
    assert snapshot.colours == {step_id(document, "Bare"): SEVERITY_COLOURS["error"]}
    x, y, z, _ = np.linalg.inv(snapshot.transform) @ (2, 0.15, 3 + 1.4, 1)
    assert (x, y) == pytest.approx((0, 0), abs=1e-6)
    assert z < 0
    assert [takes_snapshots(tmp_path / name) for name in ("out.bcf", "out.html")] == [True, False]
    document.export_findings(tmp_path / "out.bcf", {snapshot: b"picture"})
    with zipfile.ZipFile(tmp_path / "out.bcf") as bcf:
        assert [bcf.read(name) for name in bcf.namelist() if name.endswith(".png")] == [b"picture"]
