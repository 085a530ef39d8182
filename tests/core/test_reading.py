"""Files as they are really saved, and files that are no model."""

import gc
import io
import re
import tempfile
import zipfile

import ifcopenshell
import pytest

import wallwright
from building import Building
from wallwright import WallwrightError
from wallwright.files import from_bytes, source

GERMAN, CHINESE = "Außenwand Süd", "外墙"
ESCAPED = {GERMAN: r"Au\X2\00DF\X0\enwand S\X2\00FC\X0\d", CHINESE: r"\X2\59165899\X0" + "\\"}


def clean(schema="IFC4", names=(GERMAN, CHINESE)):
    """Two walls that can be converted, and one that has a finding."""
    building = Building(schema)
    for number, name in enumerate(names):
        building.wall(name, at=(0, 3000 * number, 0))
    building.wall(GERMAN, at=(9000, 0, 0), axis=None)
    text = building.ifc.to_string().replace("\r", "")
    assert all(ESCAPED[name] in text for name in names)
    return text


def raw(text):
    return text.replace(ESCAPED[GERMAN], GERMAN).replace(ESCAPED[CHINESE], CHINESE)


def wrapped(content, width):
    flat = content.replace(b"\n", b"")
    return b"\r\n".join(flat[start : start + width] for start in range(0, len(flat), width))


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def with_schema(text, schema):
    return re.sub(r"FILE_SCHEMA\(\('\w+'\)\)", f"FILE_SCHEMA(('{schema}'))", text)


def with_comments(text):
    text = text.replace("DATA;", "DATA;/* it's #1=IFCWALL(); ENDSEC;\n*/").replace("($,", "($/*,'*/,")
    return "/* Made by hand */\n" + text.replace(";\n#2", ";/* plain */\n#2") + "/* The end */"


FORMS = {
    "byte order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: raw(text).encode("utf-16"),
    "UTF-16, big-endian": lambda text: ("\ufeff" + raw(text)).encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: raw(text).encode("utf-16-le"),
    "UTF-32": lambda text: raw(text).encode("utf-32"),
    "raw UTF-8": lambda text: raw(text).encode(),
    "raw Windows-1252": lambda text: text.replace(ESCAPED[GERMAN], GERMAN).encode("cp1252"),
    "both raw": lambda text: raw(text).encode().replace(GERMAN.encode(), GERMAN.encode("cp1252")),
    "X": lambda text: text.replace(ESCAPED[GERMAN], r"Au\X\DFenwand S\X\FCd").encode(),
    "X2": lambda text: text.encode(),
    "X2 in lower case": lambda text: text.replace("00DF", "00df").encode(),
    "X4": lambda text: text.replace(r"\X2\59165899", r"\X4\0000591600005899").encode(),
    "S": lambda text: text.replace(ESCAPED[GERMAN], r"Au\S\_enwand S\S\|d").encode(),
    "raw backslash": lambda text: (
        text.replace("FILE_NAME('", "FILE_NAME('C:\\Users\\Xaver\\S\\")
        .replace("'tests'", "'D:\\a\\'")
        .encode()
    ),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "one line": lambda text: text.replace("\n", "").encode(),
    "wrapped between values": lambda text: text.replace(",", ",\n\t ").replace("=", " = ").encode(),
    "wrapped anywhere": lambda text: wrapped(raw(text).encode(), 7),
    "comments": lambda text: with_comments(text).encode(),
    "leading blank lines": lambda text: ("\r\n \n\n" + text).encode(),
    "trailing zeros": lambda text: text.encode() + b"\x1a\0\0",
    "lower case": lambda text: re.sub(r"=IFC\w+|\.[A-Z_]+\.", lambda word: word[0].lower(), text).encode(),
    "two data sections": lambda text: text.replace("\n#20=", "\nENDSEC;\nDATA;\n#20=").encode(),
    "zip": lambda text: zipped(
        {"plans/Süd/model.IFC": raw(text).encode("utf-8-sig"), "__MACOSX/._model.ifc": b"", "a.txt": b""}
    ),
}


def outcome(path):
    """The findings, and the names of the walls once they are converted, saved and read again."""
    model = wallwright.open(path)
    assert model.skipped == ()
    findings = wallwright.check(model)
    statuses = [each.status for each in wallwright.convert(model, to="elemented")]
    assert statuses[:2] == ["converted", "converted"]
    target = path.with_stem("converted")
    model.save(target)
    again = wallwright.open(target)
    assert again.skipped == ()
    assert len(again.ifc.by_type("IfcBuildingElementPart")) >= 6
    return findings, sorted(wall.Name for wall in again.ifc.by_type("IfcWall"))


def assert_same_as_clean(path, content, text):
    path.write_bytes(content)
    findings, names = outcome(path)
    assert findings
    assert findings == wallwright.check(ifcopenshell.file.from_string(text))
    assert names == [GERMAN, GERMAN, CHINESE]
    wallwright.open(path).save(path.with_stem("same"))
    assert path.with_stem("same").read_bytes() == content


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_result_of_the_clean_file(form, tmp_path):
    text = clean()
    assert_same_as_clean(tmp_path / ("a.ifczip" if form == "zip" else "a.ifc"), FORMS[form](text), text)


@pytest.mark.parametrize("name", ["HOUSE.IFC", "Außenwand 外墙.ifc", "model.txt"])
def test_any_file_name(name, tmp_path):
    text = clean()
    assert_same_as_clean(tmp_path / name, text.encode(), text)


@pytest.mark.parametrize(
    ("header", "schema", "read_as"),
    [
        ("IFC4X3", "IFC4X3", "IFC4X3_ADD2"),
        ("IFC4X3_RC4", "IFC4X3", "IFC4X3_ADD2"),
        ("IFC4X3_ADD1", "IFC4X3", "IFC4X3_ADD2"),
        ("IFC4X1", "IFC4", "IFC4"),
        ("IFC4X2", "IFC4", "IFC4"),
        ("IFC4RC4", "IFC4", "IFC4"),
        ("IFC2X4_RC3", "IFC4", "IFC4"),
        ("IFC2X3_FINAL", "IFC2X3", "IFC2X3"),
    ],
)
def test_a_header_is_read_as_the_nearest_schema_and_kept(header, schema, read_as, tmp_path):
    text = clean(schema)
    assert_same_as_clean(tmp_path / "a.ifc", with_schema(text, header).encode(), text)
    assert f"FILE_SCHEMA(('{header}'))" in (tmp_path / "converted.ifc").read_text()
    assert wallwright.open(tmp_path / "a.ifc").notices == (f"The schema {header} was read as {read_as}.",)


def small(data, schema="IFC4"):
    data = data if isinstance(data, bytes) else data.encode()
    return (
        b"ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('A'),'2;1');\nFILE_NAME('','',(''),(''),'','','');\n"
        b"FILE_SCHEMA(('%b'));\nENDSEC;\nDATA;\n#1=IFCCARTESIANPOINT((0.,0.));\n%b\n"
        b"#9=IFCMATERIAL('Last',$,$);\nENDSEC;\nEND-ISO-10303-21;\n" % (schema.encode(), data)
    )


@pytest.fixture(params=["from memory", "from a file", "lazily"])
def read(request, tmp_path, monkeypatch):
    """Opens bytes in each of the ways in which the parser can be given them."""
    if request.param != "from memory":
        monkeypatch.setattr(source, "IN_MEMORY", 10)

    def read(content):
        (tmp_path / "a.ifc").write_bytes(content)
        return wallwright.open(tmp_path / "a.ifc", lazy=request.param == "lazily")

    return read


def test_ifc4x1_with_an_alignment_is_read_as_ifc4x3(read):
    model = read(small("#2=IFCALIGNMENT('0123456789abcdefghijkl',$,$,$,$,$,$,$);", "IFC4X1"))
    assert (model.ifc.schema, model.skipped) == ("IFC4X3", ())


@pytest.mark.parametrize(
    ("written", "text", "notice"),
    [
        (rb"it''s \\ #5=;", "it's \\ #5=;", None),
        (rb"\X2\D83DDE00\X0\ \X4\0001F600\X0\ ", "\U0001f600 \U0001f600 ", None),
        (rb"\S\' 1", "§ 1", None),
        (rb"\S\'' 1", "§ 1", None),
        (rb"\PB\\S\9 \PE\\S\0", "š \u0410", None),
        (b"\\X2\\00E9\\X0\\S\\X2\\00E9\\X0\\", "éSé", None),
        (b"a\tb /* c */", "a\tb /* c */", None),
        (b"5 \x80 \x96 \xe9", "5 € \u2013 é", "Windows-1252"),
        (b"C:\\Temp\\X2\\", "C:\\Temp\\X2\\", "backslash"),
        (b"Bob's wall", "Bob's wall", "apostrophe"),
        (b"the 'best' 5'", "the 'best' 5'", "apostrophe"),
    ],
)
def test_text(written, text, notice, read):
    model = read(small(b"#2=IFCMATERIAL('%b','Next',$);" % written))
    assert tuple(model.ifc.by_id(2)) == (text, "Next", None)
    assert (model.ifc.by_id(9).Name, model.skipped) == ("Last", ())
    assert not notice or any(notice in each for each in model.notices)
    assert notice or not model.notices


def test_numbers_that_the_parser_would_drop(read):
    model = read(small("#2=IFCCARTESIANPOINT((.5,1e3,1.E-005));#3=IFCDIRECTION((1.E-320,-2.5E+300));"))
    assert model.ifc.by_id(2).Coordinates == (0.5, 1000, 0.00001)
    assert model.ifc.by_id(3).DirectionRatios == (0, -2.5e300)


def test_missing_attributes_and_semicolons(read):
    model = read(small("#2=IFCMATERIAL('A')\n#3=IFCMATERIAL('B');;"))
    assert [tuple(model.ifc.by_id(n)) for n in (2, 3)] == [("A", None, None), ("B", None, None)]
    assert model.skipped == ()


@pytest.mark.parametrize(
    ("data", "kind", "step_id", "message"),
    [
        ("#2=IFCFOO(#1);#3=IFCPOLYLINE((#1,#2));", "unknown-class", 2, "#2 is an IFCFOO, which IFC4"),
        ("#2=IFCLABEL('a');", "unknown-class", 2, "IFCLABEL"),
        ("#2=IFCPOLYLINE((#1,#77,#78,#77));", "dangling-reference", 2, "#2 refers to #77, #78, which"),
        ("#2=IFCPOLYLINE((#1,#999999999));", "dangling-reference", 2, "#999999999"),
        ("#2=IFCPOLYLINE((#1,#0));", "dangling-reference", 2, "#0"),
        ("#1=IFCMATERIAL('A',$,$);", "repeated-id", 1, "#1 is defined again"),
        ("#2=IFCMATERIAL('A',$,$;", "malformed", 2, "#2 is not a well-formed"),
        ("#2=IFCMATERIAL('A,$,$);", "malformed", 2, "#2 is not a well-formed"),
        ("#2=IFCMATERIAL('A',$,$));", "malformed", 2, "#2 is not a well-formed"),
        ("#2=(IFCMATERIAL('A',$,$)IFCFOO());", "malformed", 2, "#2 is not a well-formed"),
        ("#2=IFCMATERIAL('A',,$);", "malformed", 2, "Attribute 2 of #2"),
        ("#2=IFCCARTESIANPOINT((1.#INF,0.));", "malformed", 2, "Attribute 1 of #2 is '(1.#INF,0.)'"),
        ("#2=IFCCARTESIANPOINT((1.E999,0.));", "malformed", 2, "Attribute 1 of #2"),
        ("#2=IFCPROPERTYSINGLEVALUE('A',$,IFCWALL(1),$);", "malformed", 2, "Attribute 3 of #2"),
        pytest.param(f"#2=IFCDIRECTION({'(' * 30_000}{')' * 30_000});", "malformed", 2, "(((...", id="deep"),
        ("#4294967297=IFCMATERIAL('A',$,$);", "malformed", 4294967297, "out of range"),
        ("\0\0<<<<<<< HEAD", "malformed", None, "no statement"),
    ],
)
def test_what_cannot_be_read_is_reported_once_and_kept(data, kind, step_id, message, read):
    model = read(small(data))
    [skipped] = model.skipped
    assert (skipped.kind, skipped.step_id) == (kind, step_id)
    assert message in skipped.message
    assert skipped.message.endswith("(line 9).")
    assert model.ifc.by_id(1).Coordinates == (0, 0)
    assert [each.Name for each in model.ifc.by_type("IfcMaterial") if each.id() != 2] == ["Last"]
    assert model.to_bytes() == small(data)


def test_a_second_model_after_the_end_is_reported(read):
    assert [each.kind for each in read(small("") * 2).skipped] == ["malformed"]


def test_thousands_of_broken_statements_leave_the_rest_readable(read):
    model = read(small("".join(f"#{n}=IFCMATERIAL(\\S\\'\n" for n in range(10, 3010))))
    assert (len(model.skipped), model.ifc.by_id(9).Name) == (3000, "Last")


def test_the_header_is_read_even_where_it_is_careless(read):
    model = read(small("").replace(b"('','',(''),(''),'','','')", "('C:\\Bob's Süd.ifc',$,'Bob')".encode()))
    assert model.ifc.header.file_name.name == "C:\\Bob's Süd.ifc"
    assert model.ifc.header.file_name.author == ("Bob",)
    assert model.ifc.header.file_description.description == ("A",)


XML = b'<?xml version="1.0"?>\n<ifcXML xmlns="http://www.buildingsmart-tech.org/ifcXML/IFC4/final"/>'
WHOLE = small("")
REFUSALS = {
    "no bytes": (b"", "empty"),
    "blank lines": (b"\xef\xbb\xbf \r\n", "empty"),
    "pointer": (b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 5\n", "Git LFS"),
    "picture": (b"\x89PNG\r\n\x1a\n\0\0", "not an IFC file"),
    "zeros": (bytes(100), "not an IFC file"),
    "web page": (b"<!DOCTYPE html><title>buildingSMART</title>", "not an IFC file"),
    "other XML": (b"<?xml version='1.0'?><svg/>", "not an IFC file"),
    "ifcXML": (XML, "ifcXML"),
    "ifcXML in UTF-16": (XML.decode().encode("utf-16"), "ifcXML"),
    "zipped ifcXML": (zipped({"a.ifcXML": XML}), "ifcXML"),
    "future schema": (small("", "IFC5"), "unknown schema 'IFC5'"),
    "old schema": (small("", "IFC2X2_FINAL"), "unknown schema 'IFC2X2_FINAL'"),
    "other STEP": (small("", "AUTOMOTIVE_DESIGN"), "not an IFC file.*unknown schema"),
    "no schema": (WHOLE.replace(b"FILE_SCHEMA(('IFC4'));", b""), "unknown schema"),
    "open comment": (small("/* and so on"), "truncated"),
    "half a character": (WHOLE.decode().encode("utf-16")[:-1], "truncated"),
    "half a zip": (zipped({"a.ifc": WHOLE})[:90], "truncated"),
    "zipped half": (zipped({"a.ifc": WHOLE[:200]}), "truncated"),
    "empty zip": (zipped({}), "no model"),
    "zip of others": (zipped({"a.txt": WHOLE}), "no model"),
    "zip of two": (zipped({"a.ifc": WHOLE, "b/c.ifc": WHOLE}), r"several models \('a.ifc' and 'b/c.ifc'\)"),
    "bzip2": (zipped({"a.ifc": WHOLE}, zipfile.ZIP_BZIP2), "Deflate"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_a_refusal_names_the_file_and_the_cause(name, tmp_path):
    content, cause = REFUSALS[name]
    path = tmp_path / "a.ifc"
    path.write_bytes(content)
    with pytest.raises(WallwrightError, match=f"^{re.escape(str(path))}: .*{cause}"):
        wallwright.open(path)


def test_a_file_cut_off_anywhere_is_truncated():
    for size in range(1, len(WHOLE.rstrip(b";\n"))):
        with pytest.raises(WallwrightError, match="truncated"):
            from_bytes(WHOLE[:size], "a.ifc")


def test_a_folder_and_a_missing_file(tmp_path):
    with pytest.raises(WallwrightError, match="is a folder"):
        wallwright.open(tmp_path)
    with pytest.raises(WallwrightError, match="does not exist"):
        wallwright.open(tmp_path / "a.ifc")


def test_the_size_limit_counts_what_a_zip_unpacks_to(tmp_path):
    content = small(" " * 10_000)
    for name, stored in (("a.ifc", content), ("a.ifczip", zipped({"a.ifc": content}))):
        (tmp_path / name).write_bytes(stored)
        assert wallwright.open(tmp_path / name, max_size=len(content)).ifc.by_id(9)
        with pytest.raises(WallwrightError, match=f"too large.* {len(content):,} bytes.* limit"):
            wallwright.open(tmp_path / name, max_size=len(content) - 1)


def test_a_zip_that_understates_its_size_is_damaged():
    content = small(" " * 10_000)
    packed = zipped({"a.ifc": content}).replace(
        len(content).to_bytes(4, "little"), (500).to_bytes(4, "little")
    )
    with pytest.raises(WallwrightError, match="damaged"):
        from_bytes(packed, "a.ifczip", max_size=1000)


def test_a_model_outlives_its_file_and_leaves_nothing_behind(read, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    ifc = read(small(" " * 300_000)).ifc
    (tmp_path / "a.ifc").write_bytes(b"gone")
    gc.collect()
    assert ifc.by_id(9).Name == "Last"
    del ifc
    gc.collect()
    assert not list(scratch.iterdir())


def test_a_later_file_does_not_inherit_the_tracker():
    for _ in range(20):
        from_bytes(WHOLE, "a.ifc")
        assert ifcopenshell.file().transaction is None
