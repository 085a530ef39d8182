"""Saving writes what changed, and leaves every other byte."""

import io
import os
import stat
import zipfile

import ifcopenshell
import pytest

import wallwright
from wallwright import WallwrightError
from wallwright.editing.journal import Journal
from wallwright.files import atomic, from_bytes, source, write_bytes

TEXT = """ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('A'),'2;1');
FILE_NAME('C:\\a.ifc','',(''),(''),'','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#5= IFCCARTESIANPOINT((0.10000000000000001,1.E-005));
/* Süd */
  #2=IFCCARTESIANPOINT((1.,
  2.));
#3=IFCPOLYLINE((#5,#2,#5));
#4=IFCMATERIAL('Béton','Old',$); /* kept */
ENDSEC;
END-ISO-10303-21;
"""


def with_data(*statements):
    return TEXT.replace("ENDSEC;\nEND", "".join(f"{each}\n" for each in statements) + "ENDSEC;\nEND")


def model_of(text=TEXT):
    return from_bytes(text.encode(), "a.ifc")


def text_of(model):
    return model.to_bytes().decode()


def edit(ifc):
    ifc.by_id(4).Description = "Süd"
    ifc.remove(ifc.by_id(2))
    ifc.create_entity("IfcMaterial", "外墙")


EDITED = (
    with_data(r"#6=IFCMATERIAL('\X2\59165899\X0\',$,$);")
    .replace("'Old'", r"'S\X2\00FC\X0\d'")
    .replace("  #2=IFCCARTESIANPOINT((1.,\n  2.));\n", "")
    .replace("#5,#2,#5", "#5,#5")
)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "a.ifc").write_bytes(TEXT.encode())
    return tmp_path / "a.ifc"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", ""])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252", "utf-16", "utf-16-be"])
def test_only_the_changes_differ_and_the_form_stays(encoding, line_end):
    model = from_bytes(TEXT.replace("\n", line_end).encode(encoding), "a.ifc")
    edit(model.ifc)
    expected = EDITED.replace("\n", line_end)
    assert model.to_bytes() == (expected if line_end else expected.replace("*/#3", "*/  #3")).encode(encoding)


def test_saving_again_after_undo_and_redo(path, monkeypatch):
    monkeypatch.setattr(source, "IN_MEMORY", 10)
    model = wallwright.open(path, lazy=True)
    with Journal(model.ifc) as journal:
        edit(model.ifc)
    for expected in (EDITED, TEXT, EDITED):
        assert model.modified
        model.save(path, overwrite=True)
        assert (path.read_bytes(), model.modified) == (expected.encode(), False)
        journal.revert()


def test_an_undone_edit_is_no_modification():
    model = model_of()
    with Journal(model.ifc) as journal:
        edit(model.ifc)
    assert model.modified
    journal.revert()
    assert not model.modified


def test_edits_in_a_transaction_of_the_callers_own():
    model = model_of()
    model.ifc.begin_transaction()
    edit(model.ifc)
    assert text_of(model) == EDITED
    model.ifc.end_transaction()
    assert text_of(model) == EDITED
    model.ifc.by_id(4).Description = "Old"
    assert text_of(model) == EDITED.replace(r"'S\X2\00FC\X0\d'", "'Old'")


def test_edits_after_a_failed_creation():
    model = model_of()
    with pytest.raises((TypeError, RuntimeError)):
        model.ifc.create_entity("IfcMaterial", Name=[1])
    model.ifc.by_id(4).Description = "New"
    assert "'Béton','New'" in text_of(model)


def test_batched_deletions():
    model = model_of()
    model.ifc.batch()
    edit(model.ifc)
    model.ifc.unbatch()
    assert text_of(model) == EDITED


def test_a_typed_value_edited_in_place():
    text = with_data("#7=IFCPROPERTYSINGLEVALUE('A',$,IFCLABEL('B'),$);")
    model = model_of(text)
    model.ifc.by_id(7).NominalValue.wrappedValue = "C"
    assert text_of(model) == text.replace("'B'", "'C'")


def test_entities_added_from_another_file():
    model, other = model_of(), ifcopenshell.file()
    model.ifc.add(other.create_entity("IfcMaterialLayer", other.create_entity("IfcMaterial", "Oak"), 2.0))
    assert from_bytes(model.to_bytes(), "b.ifc").ifc.by_type("IfcMaterialLayer")[0].Material.Name == "Oak"


def test_an_edit_to_the_header():
    model = model_of()
    model.ifc.header.file_name.author = ["Ann", "Bo"]
    assert model.modified
    assert text_of(model) == TEXT.replace("C:\\a.ifc','',('')", "C:\\\\a.ifc','',('Ann','Bo')")


@pytest.mark.parametrize(
    "statement", ["#50=IFCFOO();", "#7=IFCPOLYLINE((#5,#50));", "#7=IFCFOO(#50);", "#50=IFCMATERIAL(;"]
)
def test_a_new_step_id_is_above_all_that_the_file_mentions(statement):
    assert model_of(with_data(statement)).ifc.create_entity("IfcMaterial").id() > 50


def test_an_edited_statement_keeps_what_could_not_be_read():
    text = with_data("#7=IFCWALL('A',#50,'Old',1.#INF,$,#8,$,$,.NOVEL.,'More');", "#8=IFCFOO();")
    model = model_of(text)
    model.ifc.by_id(7).Name = "New"
    assert text_of(model) == text.replace("#50,'Old'", "#50,'New'")


def test_an_edited_list_keeps_its_unread_members():
    text = with_data("#7=IFCPOLYLINE((#8,#5,#50));", "#8=IFCFOO();")
    model = model_of(text)
    model.ifc.by_id(7).Points = [model.ifc.by_id(2)]
    assert text_of(model) == text.replace("#8,#5,#50", "#2,#8,#50")


def test_what_an_unread_statement_uses_is_not_deleted():
    text = with_data("#8=IFCFOO(#3);")
    model = model_of(text)
    for step_id in (3, 2, 5, 4):
        model.ifc.remove(model.ifc.by_id(step_id))
    assert text_of(model) == text.replace("#4=IFCMATERIAL('Béton','Old',$);", "")


def test_a_relationship_stays_for_its_unread_members():
    wall = "#7=IFCWALL('0123456789abcdefghijkl',$,$,$,$,$,$,$,$);"
    rel = "#9=IFCRELASSOCIATESMATERIAL('1123456789abcdefghijkl',$,$,$,(#7,#8),#4);"
    model = model_of(with_data(wall, "#8=IFCFOO(#7);", rel))
    for step_id in (9, 7, 4):
        model.ifc.remove(model.ifc.by_id(step_id))
    assert text_of(model) == with_data("#8=IFCFOO(#7);", rel.replace("#7,", ""))


def test_only_the_first_of_a_repeated_id_is_edited():
    text = with_data("#4=IFCMATERIAL('Again','Old',$);")
    model = model_of(text)
    model.ifc.by_id(4).Description = "New"
    assert text_of(model) == text.replace("'Old'", "'New'", 1)


@pytest.mark.parametrize("new", [True, False])
def test_a_statement_that_would_not_read_back_is_not_written(new, path, monkeypatch):
    model = wallwright.open(path)
    point = model.ifc.create_entity("IfcCartesianPoint") if new else model.ifc.by_id(2)
    point.Coordinates = [7.0, 0.0]
    to_string = type(point).to_string
    monkeypatch.setattr(type(point), "to_string", lambda entity: to_string(entity).replace("7.", "nan."))
    with pytest.raises(WallwrightError, match=f"#{point.id()} has a value"):
        model.save(path, overwrite=True)
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], TEXT.encode())


def test_a_file_with_no_step_ids_left_is_not_written():
    model = model_of(with_data("#2147483647=IFCMATERIAL('A',$,$);"))
    model.ifc.create_entity("IfcMaterial", "B")
    with pytest.raises(WallwrightError, match="step ids go beyond"):
        model.to_bytes()


def test_the_input_is_replaced_only_on_request(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    model = wallwright.open("a.ifc")
    monkeypatch.chdir(path.parent.parent)
    edit(model.ifc)
    os.link(path, path.with_name("link.ifc"))
    for name in (path, path.with_name("link.ifc")):
        with pytest.raises(WallwrightError, match=r"input.*overwrite"):
            model.save(name)
    assert path.read_bytes() == TEXT.encode()


def test_a_source_that_changed_is_neither_mixed_in_nor_replaced(path, monkeypatch):
    monkeypatch.setattr(source, "IN_MEMORY", 10)
    model, before = wallwright.open(path, lazy=True), path.stat()
    assert not model.source_changed
    theirs = TEXT.replace("0.1", "0.2").encode()
    path.write_bytes(theirs)
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    edit(model.ifc)
    assert model.source_changed
    with pytest.raises(WallwrightError, match="changed on disk"):
        model.save(path, overwrite=True)
    model.save(path.with_name("b.ifc"))
    assert (path.read_bytes(), path.with_name("b.ifc").read_bytes()) == (theirs, EDITED.encode())


def test_a_source_that_is_gone_can_be_written_again(path):
    model = wallwright.open(path)
    path.unlink()
    edit(model.ifc)
    model.save(path)
    assert (path.read_bytes(), model.source_changed) == (EDITED.encode(), False)


@pytest.mark.parametrize(
    ("failure", "raised"),
    [(OSError(28, "No space left on device"), WallwrightError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_full_disk_or_an_interrupt_leaves_the_old_file_whole(failure, raised, path, monkeypatch):
    def fail(_):
        raise failure

    model = wallwright.open(path)
    edit(model.ifc)
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        model.save(path, overwrite=True)
    assert (list(path.parent.iterdir()), path.read_bytes(), model.modified) == ([path], TEXT.encode(), True)


def test_a_disk_that_loses_bytes_is_found_out(path, monkeypatch):
    monkeypatch.setattr(atomic.os, "fsync", lambda handle: os.ftruncate(handle, 1))
    with pytest.raises(WallwrightError, match="other bytes"):
        write_bytes(path, b"new")
    assert path.read_bytes() == TEXT.encode()


@pytest.mark.skipif(os.name == "nt", reason="needs modes, links and /dev/null")
def test_links_modes_and_devices_stay_what_they_are(path):
    path.chmod(0o640)
    (link := path.with_name("link.ifc")).symlink_to(path)
    write_bytes(link, b"new")
    assert (link.is_symlink(), path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (True, b"new", 0o640)
    os.mkfifo(pipe := path.with_name("pipe"))
    with os.fdopen(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        write_bytes(pipe, b"new")
        assert reader.read() == b"new"


@pytest.mark.parametrize(
    ("name", "cause"), [("no/b.ifc", "folder does not exist"), (".", "is a folder"), ("b.ifcXML", "ifcXML")]
)
def test_a_target_that_cannot_be_written(name, cause, path):
    with pytest.raises(WallwrightError, match=cause):
        wallwright.open(path).save(path.parent / name)


def test_a_plain_file_saved_as_a_zip(path):
    wallwright.open(path).save(target := path.with_name("Süd.IFCZIP"))
    with zipfile.ZipFile(target) as archive:
        assert {name: archive.read(name) for name in archive.namelist()} == {"Süd.ifc": TEXT.encode()}


def test_a_zip_keeps_its_other_members(tmp_path):
    members = {"textures/": b"", "textures/oak.png": b"\x89PNG", "model/a.ifc": TEXT.encode()}
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    model = from_bytes(packed.getvalue(), "a.ifczip")
    edit(model.ifc)
    model.save(tmp_path / "b.ifczip")
    model.save(tmp_path / "b.ifc")
    with zipfile.ZipFile(tmp_path / "b.ifczip") as archive:
        saved = {name: archive.read(name) for name in archive.namelist()}
    assert saved == members | {"model/a.ifc": EDITED.encode()}
    assert (tmp_path / "b.ifc").read_bytes() == EDITED.encode()
