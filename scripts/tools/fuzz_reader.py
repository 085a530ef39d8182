"""Fuzz the scanner, the parser behind it and the patch writer with atheris.

    pip install atheris
    python scripts/tools/fuzz_reader.py [-max_total_time=600] [other libFuzzer options]

An input that fails is saved in the working folder. Give its path to run it again.
"""

import io
import sys
import tempfile
import zipfile
from pathlib import Path

SAMPLE = rb"""ISO-10303-21;
HEADER;
FILE_DESCRIPTION(('ViewDefinition [ReferenceView]'),'2;1');
FILE_NAME('C:\models\a.ifc','2026-01-01T00:00:00',('A'),(''),'','','');
FILE_SCHEMA(('IFC4'));
ENDSEC;
DATA;
#1=IFCCARTESIANPOINT((0.,-1.5E-3,2.));
#2= IFCAXIS2PLACEMENT3D(#1, $, $);
/* a comment; it's #3= */
#3=IFCLOCALPLACEMENT($,#2);
#4=IFCWALL('0123456789abcdefghijkl',$,'Au\X2\00DF\X0\enwand S\X\FCd','it''s \S\i',$,#3,$,$,.SOLIDWALL.);
#5=IFCPROPERTYSINGLEVALUE('Width',$,IFCLENGTHMEASURE(300.),$);
#6=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
#7=IFCCARTESIANPOINTLIST2D(((0.,0.),(1.,0.)));
#8=IFCINDEXEDPOLYCURVE(#7,(IFCLINEINDEX((1,2))),.F.);
#9=IFCPIXELTEXTURE(.T.,.T.,$,$,$,1,1,1,("0FF"));
#10=IFCMATERIAL('Brick',$,$);
#11=IFCRELASSOCIATESMATERIAL('1123456789abcdefghijkl',$,$,$,(#4,#12,#99),#10);
#12=IFCNOVELTY(#3);
ENDSEC;
END-ISO-10303-21;
"""
TOKENS = [
    *(bytes([character]) for character in b"'\"\\()#=;,$*.\r\n\0\xdf"),
    *rb"'' /* */ \\ \S\ \S\' \PB\ \X\ \X2\ \X4\ \X0\ \N\ D83D #0 #1 #4=".split(),
    *b"#2147483647 E999 1.#INF .T. () IFCNULLSTYLE( IFCBOOLEAN(".split(),
    *b"IFCLABEL( IFCVALUE( IFCWALL( IFCPROPERTYSETDEFINITIONSET( IFCBINARY(".split(),
    *b"ENDSEC; DATA; END-ISO-10303-21; IFC2X3 IFC4X1 IFC4X3 \xef\xbb\xbf \xc3\x9f".split(),
]


def exercise(content: bytes) -> None:
    """Assert that the bytes are refused, or make a model that can be saved, edited and opened again."""
    from wallwright import WallwrightError
    from wallwright.files import from_bytes
    from wallwright.ifc.entities import attribute_positions, value

    try:
        model = from_bytes(content, "fuzzed.ifc", max_size=2**20)
    except WallwrightError:
        return
    for entity in model.ifc:
        for attribute in attribute_positions(entity.is_a(True)):
            value(entity, attribute)
    assert content.startswith(b"PK") or model.to_bytes() == content

    # IfcOpenShell's `remove` leaves a freed entity in such a set, whoever read the file.
    if not any("DEFINITIONSET(" in entity.to_string() for entity in model.ifc):
        for entity in model.ifc.by_type("IfcLocalPlacement")[:1]:
            model.ifc.remove(entity)
    new = model.ifc.create_entity("IfcMaterial", "Ziegel für 外墙")
    for entity in model.ifc.by_type("IfcWall")[:1]:
        entity.Name = "it's \\ new"
    try:
        saved = model.to_bytes()
    except WallwrightError:
        return
    again = from_bytes(saved, "again.ifc")
    assert again.ifc.by_id(new.id()).Name == new.Name
    for entity in model.ifc.by_type("IfcWall")[:1]:
        assert again.ifc.by_id(entity.id()).Name == entity.Name
    assert {entity.id() for entity in model.ifc} <= {entity.id() for entity in again.ifc}


def seeds() -> list[bytes]:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("folder/model.ifc", SAMPLE)
    wrapped = b"\r\n".join(SAMPLE[start : start + 37] for start in range(0, len(SAMPLE), 37))
    return [SAMPLE, wrapped, SAMPLE.replace(b"\n", b""), SAMPLE.decode().encode("utf-16"), packed.getvalue()]


def main() -> None:
    import atheris  # type: ignore[import-untyped]

    with atheris.instrument_imports(include=["wallwright"]):
        import wallwright.files  # noqa: F401

    with tempfile.TemporaryDirectory() as folder:
        corpus, dictionary = Path(folder, "corpus"), Path(folder, "tokens")
        corpus.mkdir()
        for number, seed in enumerate(seeds()):
            (corpus / str(number)).write_bytes(seed)
        dictionary.write_text(
            "\n".join('"\\x' + token.hex(" ").replace(" ", "\\x") + '"' for token in TOKENS)
        )
        options = ["-max_total_time=600", "-timeout=10", f"-dict={dictionary}", *sys.argv[1:]]
        inputs = [] if any(not option.startswith("-") for option in options) else [str(corpus)]
        atheris.Setup([sys.argv[0], *options, *inputs], exercise)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
