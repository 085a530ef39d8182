"""Models whose raw text is in a code page, with and without the encoding named."""

from pathlib import Path

import ifcopenshell
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import wallwright
from building import Building
from commands import assert_refused, run
from wallwright import WallwrightError
from wallwright.files import code_pages, from_bytes

# In the double-byte code pages, a backslash is the second byte of 表, ソ, 能, 乗, 功, 許 and 蓋.
NAMES = [
    ("cp1251", "Кирпичная стена"),
    ("koi8-r", "Кирпич"),
    ("cp866", "Кирпич"),
    ("cp1250", "Wełna żelbet"),
    ("cp1253", "Τοίχος"),
    ("cp1254", "Tuğla"),
    ("cp1255", "קיר בטון"),
    ("cp874", "ผนังอิฐ"),
    ("gbk", "混凝土乗"),
    ("gb18030", "外墙𠀀乗"),
    ("cp932", "コンクリート表"),
    ("shift_jis", "ソ能ﾎﾞｰﾄﾞ表"),
    ("euc_jp", "外壁鷗"),
    ("big5", "外牆許功蓋"),
    ("euc_kr", "콘크리트"),
    ("cp949", "똠 벽돌"),
    ("johab", "콘크리트 壁 ㉠ 伽佳假價加可呵哥嘉嫁家暇架"),
]


def content(name, schema="IFC4"):
    """Return a file in which these bytes name a wall and the material of its first layer."""
    building = Building(schema)
    building.wall("NAME", layers=[("NAME", 100), ("Plaster", 15)])
    return building.ifc.to_string().encode().replace(b"'NAME'", b"'%b'" % name)


def name_in(model):
    return model.ifc.by_type("IfcWall")[0].Name


@pytest.fixture(autouse=True)
def _in_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("encoding", "name"), NAMES)
def test_text_is_read_and_saved_in_its_code_page(encoding, name):
    original = content(name.encode(encoding))
    model = from_bytes(original, "a.ifc", encoding=encoding)
    assert (name_in(model), model.skipped, model.notices) == (name, (), ())
    assert model.to_bytes() == original
    [wall] = model.ifc.by_type("IfcWall")
    wall.Description = "Я"
    before = b"'%b',$" % name.encode(encoding)
    start, _, end = original.rpartition(before)
    assert model.to_bytes() == start + before[:-1] + rb"'\X2\042F\X0\'" + end


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
@pytest.mark.parametrize(("encoding", "name"), [NAMES[0], NAMES[10]])
def test_new_parts_have_the_right_names_in_any_reader(schema, encoding, name):
    Path("a.ifc").write_bytes(content(name.encode(encoding), schema))
    assert run("convert", "a.ifc", "--to", "elemented", "-o", "b.ifc", "--encoding", encoding).status == 0
    # IfcOpenShell's own parser knows no code page, so it finds the name only if that is escaped.
    Path("b.ifc").write_bytes(Path("b.ifc").read_bytes().replace(name.encode(encoding), b"Raw"))
    ifc = ifcopenshell.open("b.ifc")
    assert name in ifc.by_type("IfcBuildingElementPart")[0].Name


@pytest.mark.parametrize(
    ("written", "read"),
    [
        (r"表X2\00E9\X0\\", "表X2\\00E9\\X0\\"),
        ("表\\X2\\00E9\\X0\\", "表é"),
        (r"表\\表", "表\\表"),
        ("表S", "表S"),
        ("表''表", "表'表"),
        ("表's; #1 表", "表's; #1 表"),
    ],
)
def test_a_second_byte_starts_no_escape(written, read):
    model = from_bytes(content(written.encode("cp932")), "a.ifc", encoding="cp932")
    assert (name_in(model), model.skipped) == (read, ())


@pytest.mark.parametrize(
    ("encoding", "written", "read"),
    [
        ("cp932", rb"\X\8AO\X\95\S\G\X\95\\", "外壁表"),
        ("cp932", rb"\X\8AO\X\95\S\G\S\'", "外壁ｧ"),
        ("cp1251", rb"\S\Q\S\r\S\e\S\m\S\` 1", "Стена 1"),
    ],
)
def test_a_code_page_may_be_escaped_byte_by_byte(encoding, written, read):
    original = content(written).replace(b"Plaster", rb"B\X2\00E9\X0\ton")
    assert any(f"probably {encoding}," in notice for notice in from_bytes(original, "a.ifc").notices)
    model = from_bytes(original, "a.ifc", encoding=encoding)
    assert {each.Name for each in model.ifc.by_type("IfcMaterial")} == {read, "Béton"}
    assert model.to_bytes() == original
    with pytest.raises(WallwrightError, match="escaped bytes"):
        from_bytes(original, "a.ifc", encoding="utf-8")


def test_western_escapes_keep_their_meaning_in_any_code_page():
    original = content(rb"B\X\E9ton S\S\|d")
    for encoding in (None, "cp1251", "gbk"):
        model = from_bytes(original, "a.ifc", encoding=encoding)
        assert (name_in(model), model.notices) == ("Béton Süd", ())


def test_a_character_with_two_codes_keeps_the_one_written():
    name = b"\xfb\xfc\xee\xe0"
    model = from_bytes(content(name), "a.ifc", encoding="cp932")
    assert name_in(model) == "髙髙"
    model.ifc.by_type("IfcWall")[0].Description = "Edited"
    assert model.to_bytes().count(name) == 2


def test_a_line_may_break_within_a_character():
    original = content(b"\x95\r\n\\")
    model = from_bytes(original, "a.ifc", encoding="cp932")
    assert (name_in(model), model.to_bytes()) == ("表", original)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from(b"\x80\x81\x95\xdc\xfe\xff\\'0\n\0\x7f")).map(bytes))
def test_masking_loses_no_byte(text):
    for encoding in ("cp932", "gb18030", "big5"):
        assert code_pages.unmasked(code_pages.masked(text, encoding), encoding) == text


def test_the_header_and_an_archive_are_read_in_the_code_page():
    original = content(b"Wall").replace(b"FILE_NAME(''", "FILE_NAME('表'".encode("cp932"))
    from_bytes(original, "a.ifc", encoding="cp932").save("a.ifczip")
    model = wallwright.open("a.ifczip", encoding="cp932")
    assert (model.ifc.header.file_name.name, model.to_bytes()) == ("表", original)


def test_the_model_remembers_its_encoding():
    building = Building()
    building.wall("NAME", axis=None)
    original = building.ifc.to_string().replace("'NAME'", "'Стена'").encode("cp1251")
    model = from_bytes(original, "a.ifc", encoding="Windows-1251")
    assert model.encoding == "cp1251"
    assert "Стена" in repr(wallwright.fix(model, unsafe=True, dry_run=True))
    # This makes the model read its file again, to compare every entity.
    model.ifc.begin_transaction()
    assert not model.modified


@pytest.mark.parametrize(
    ("encoding", "name"), [*NAMES, ("cp932", "表"), ("gbk", "墙砖"), ("cp1251", "Газ 5 мм")]
)
def test_other_text_gets_a_notice_without_the_option(encoding, name):
    notices = from_bytes(content(name.encode(encoding)), "a.ifc").notices
    assert sum("--encoding" in notice for notice in notices) == 1


@pytest.mark.parametrize(
    ("encoding", "name"),
    [("cp1251", "Кирпич"), ("koi8-r", "Кирпич"), ("cp1250", "Stěna"), ("gbk", "混凝土"), ("big5", "混凝土")],
)
def test_a_word_of_building_tells_the_likely_encoding(encoding, name):
    [notice] = from_bytes(content(name.encode(encoding)), "a.ifc").notices
    assert f"probably {encoding}," in notice


@pytest.mark.parametrize(
    "name",
    [
        "Béton",
        "Größe ÄÖÜ äöüß",
        "Fundação «créée» à l\u2019étage",
        "Hormigón ¿Él? Nº 1ª",
        "Þýðing päällyste blåbærrød",
        "Ø12 ±5°C 0,2 W/m²K m³/h 20\u00d730 ½ µm 5 €/m² Rigips® © 2020",
    ],
)
def test_western_text_gets_no_advice(name):
    model = from_bytes(content(name.encode("cp1252")), "a.ifc")
    assert name_in(model) == name
    assert not any("--encoding" in notice for notice in model.notices)


def test_a_scan_that_breaks_names_the_option():
    broken = content("表S表".encode("cp932"))
    assert any("--encoding" in notice for notice in from_bytes(broken, "a.ifc").notices)
    with pytest.raises(WallwrightError, match=r"truncated.*--encoding"):
        from_bytes(broken[:-30], "a.ifc")


@pytest.mark.parametrize("form", ["utf-8-sig", "utf-16"])
def test_a_file_that_is_marked_as_unicode_is_read_so(form):
    original = content("Стена".encode()).decode().encode(form)
    model = from_bytes(original, "a.ifc", encoding="gbk")
    assert (name_in(model), model.to_bytes()) == ("Стена", original)


def test_utf_8_that_is_read_in_a_code_page_gets_a_notice():
    [notice] = from_bytes(content("Стена".encode()), "a.ifc", encoding="cp1251").notices
    assert "--encoding utf-8" in notice


@pytest.mark.parametrize(
    ("encoding", "cause"),
    [
        ("klingon", "not a known encoding"),
        ("", "not a known encoding"),
        *[
            (name, "extends ASCII")
            for name in (
                "rot13",
                "hex",
                "cp037",
                "utf-7",
                "idna",
                "unicode_escape",
                "iso2022_jp",
                "iso2022_kr",
            )
        ],
        ("utf-16", "is not in the encoding utf-16"),
        ("utf-8", "has the byte 0xD1"),
        ("ascii", "has the byte 0xD1"),
        ("gbk", "has the byte 0xE0"),
    ],
)
def test_a_wrong_encoding_is_refused(encoding, cause):
    Path("a.ifc").write_bytes(content("Стена".encode("cp1251")))
    assert_refused(run("takeoff", "a.ifc", "--encoding", encoding), cause)


@pytest.mark.parametrize("command", [["check"], ["fix", "--dry-run"], ["takeoff"]])
def test_the_flag_and_the_key_reach_every_command(command):
    Path("a.ifc").write_bytes(content("Стена".encode("cp1251")))
    assert "probably cp1251" in run(*command, "a.ifc").err
    assert run(*command, "a.ifc", "--encoding", "cp1251").err == ""
    Path("wallwright.toml").write_text('encoding = "gbk"')
    assert_refused(run(*command, "a.ifc"), "is not in the encoding gbk: line")
    assert run(*command, "a.ifc", "--encoding", "cp1251").status == 0


def test_parallel_checks_read_each_model_by_its_own_settings():
    building = Building()
    building.wall("NAME", axis=None)
    for encoding, name in (NAMES[0], NAMES[10]):
        Path(encoding).mkdir()
        Path(encoding, "a.ifc").write_bytes(
            building.ifc.to_string().replace("'NAME'", f"'{name}'").encode(encoding)
        )
        Path(encoding, "wallwright.toml").write_text(f'encoding = "{encoding}"')
    result = run("check", "cp1251/a.ifc", "cp932/a.ifc", "-j", 2, "--format", "json")
    assert result.found == [("missing-axis", NAMES[0][1]), ("missing-axis", NAMES[10][1])]


def test_a_wrong_key_is_refused():
    Path("a.ifc").write_bytes(content(b"Wall"))
    Path("wallwright.toml").write_text("encoding = 1251")
    assert_refused(run("check", "a.ifc"), "wallwright.toml: encoding: 1251 is not the name")
