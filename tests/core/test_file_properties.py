"""What holds for any text, any layout and any edits."""

import ifcopenshell
from hypothesis import given, settings
from hypothesis import strategies as st

from tools import fuzz_reader
from wallwright.editing.journal import Journal
from wallwright.files import from_bytes, step_ids, strings
from wallwright.files.plain import Plain

seeded = settings(max_examples=120, derandomize=True, deadline=None, database=None)

TRICKY = st.sampled_from(["'", "\\", ";", "#7=", "/*", "*/", "',", ");", "\\X2\\", "\\S\\", "ENDSEC;"])
texts = st.lists(st.text(st.characters(codec="utf-8", min_codepoint=1), max_size=4) | TRICKY, max_size=5).map(
    "".join
)
reals = st.floats(allow_nan=False, allow_infinity=False, allow_subnormal=False)
GAPS = ["", "\n", "\r\n", " \t", "/* it's; #1=A(); */", "/**/\n"]


@st.composite
def models(draw):
    """A file as IfcOpenShell makes it, and the same in a careless layout."""
    ifc = ifcopenshell.file(schema="IFC4")
    for name, x in draw(st.lists(st.tuples(texts, reals), min_size=1, max_size=5)):
        layer = ifc.create_entity("IfcMaterialLayer", ifc.create_entity("IfcMaterial", name), x)
        ifc.create_entity("IfcMaterialLayerSet", [layer, *ifc.by_type("IfcMaterialLayer")[:2]], name)
    text = "".join(line + draw(st.sampled_from(GAPS)) for line in ifc.to_string().splitlines())
    for place in draw(st.lists(st.integers(0, len(text)), max_size=8)):
        text = f"{text[:place]}\n{text[place:]}"
    return ifc, text.encode(draw(st.sampled_from(["ascii", "utf-8-sig", "utf-16"])))


def statements(ifc):
    return {entity.id(): entity.to_string() for entity in ifc}


@seeded
@given(texts)
def test_ifcopenshell_reads_our_escapes_and_we_read_its(text):
    ifc = ifcopenshell.file(schema="IFC4")
    theirs = ifc.create_entity("IfcMaterial", text).to_string().removeprefix("#1=IFCMATERIAL(")[:-5]
    guesses = []
    assert (strings.decode(theirs.encode(), guesses.append), guesses) == (text, [])
    ours = ifc.to_string().replace(f"IFCMATERIAL({theirs}", f"IFCMATERIAL({strings.encode(text).decode()}")
    parsed = ifcopenshell.file.from_string(ours)
    assert parsed.by_id(1).Name == text


@seeded
@given(models())
def test_the_layout_does_not_matter_and_is_kept(drawn):
    ifc, content = drawn
    model = from_bytes(content, "a.ifc")
    assert (statements(model.ifc), model.skipped, model.notices) == (statements(ifc), (), ())
    assert model.to_bytes() == content


@seeded
@given(models(), st.lists(st.tuples(st.sampled_from("ced"), st.integers(0, 20), texts), max_size=6))
def test_any_edits_read_back_and_any_undo_restores_the_bytes(drawn, edits):
    _, content = drawn
    model = from_bytes(content, "a.ifc")
    ifc = model.ifc
    with Journal(ifc) as journal:
        for action, number, text in edits:
            named = [*ifc.by_type("IfcMaterial"), *ifc.by_type("IfcMaterialLayer")]
            if action == "c" or not named:
                ifc.create_entity("IfcMaterial", text)
            elif action == "e":
                named[number % len(named)].Name = text
            else:
                ifc.remove(named[number % len(named)])
    again = from_bytes(model.to_bytes(), "b.ifc")
    assert (statements(again.ifc), again.skipped) == (statements(ifc), ())
    journal.revert()
    assert model.to_bytes() == content


@settings(seeded, max_examples=400)
@given(
    st.lists(
        st.tuples(
            st.integers(0, len(fuzz_reader.SAMPLE)), st.integers(0, 5), st.sampled_from(fuzz_reader.TOKENS)
        ),
        max_size=3,
    )
)
def test_a_damaged_file_is_refused_or_comes_back_whole(damage):
    content = fuzz_reader.SAMPLE
    for place, length, token in damage:
        content = content[:place] + token + content[place + length :]
    fuzz_reader.exercise(content)


def test_step_ids_are_found_wherever_a_window_ends(monkeypatch):
    text = Plain()
    text.add(b"DATA;#12=A('#3;''#4',#5,(#2147483647));  #6=B(#12);ENDSEC;END-ISO-10303-21;")
    text.store()
    for size in range(1, text.size):
        monkeypatch.setattr(step_ids, "_WINDOW", size)
        mentions = step_ids.find_mentions(text)
        assert mentions.step_ids.tolist() == [12, 5, 2147483647, 6, 12]
        assert (mentions.starts.tolist(), mentions.ends.tolist()) == ([5, 41], [39, 51])
        assert list(step_ids.undefined(mentions)) == [(0, 5), (0, 2147483647)]
