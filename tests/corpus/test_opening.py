"""Every real file opens, reads as IfcOpenShell reads it, and saves to the same bytes."""

import ifcopenshell
import pytest

import known_faults
import wallwright
from real_models import corpus
from wallwright.editing.journal import Journal
from wallwright.files import from_bytes, source


def models(shared):
    found = [*corpus(shared).values(), *sorted((shared / "official").glob("*.ifc"))]
    assert len(found) >= 150
    return found


def test_every_model_saves_to_the_same_bytes(shared, tmp_path):
    for path in models(shared):
        wallwright.open(path).save(tmp_path / path.name)
        assert (tmp_path / path.name).read_bytes() == path.read_bytes(), path


def test_ifcxml_is_refused_by_name(shared):
    paths = list(shared.rglob("*.ifcxml"))
    assert paths
    for path in paths:
        with pytest.raises(wallwright.WallwrightError, match="is ifcXML"):
            wallwright.open(path)


@pytest.mark.filterwarnings("ignore::pytest.PytestUnraisableExceptionWarning")
def test_every_entity_that_ifcopenshell_finds_is_there(shared, monkeypatch):
    monkeypatch.setattr(source, "IN_MEMORY", 10)
    refused = {}
    for path in models(shared):
        try:
            theirs = ifcopenshell.open(path)
        except ifcopenshell.Error as error:
            refused[f"{path.parent.name}/{path.name}"] = str(error)
            continue
        ours = wallwright.open(path, lazy=True).ifc
        assert {e.id(): e.is_a() for e in ours} == {e.id(): e.is_a() for e in theirs}, path
    assert refused == known_faults.IFCOPENSHELL_CANNOT_OPEN


def test_a_saved_conversion_holds_every_edit_and_its_undo_none(shared, monkeypatch):
    monkeypatch.setattr(source, "IN_MEMORY", 10)
    edited = 0
    for path in models(shared):
        if path.suffix != ".ifc" or path.stat().st_size > 300_000:
            continue
        model = wallwright.open(path, lazy=True)
        with Journal(model.ifc) as journal:
            wallwright.fix(model, unsafe=True)
            wallwright.convert(model, to="standard", allow_loss=True)
            wallwright.convert(model, to="elemented")
        edited += model.modified
        again = from_bytes(model.to_bytes(), path)
        assert {e.to_string() for e in again.ifc} == {e.to_string() for e in model.ifc}, path
        assert len(again.skipped) <= len(model.skipped), path
        journal.revert()
        assert model.to_bytes() == path.read_bytes(), path
    assert edited >= 40
