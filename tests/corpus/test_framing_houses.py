"""Four real houses framed and brought back, before a judge that has none of our code."""

import runpy
import zipfile

import pytest

import wallwright
from wallwright.elements.walls import Wall
from wallwright.geometry import volumes
from wallwright.geometry.axes import Line
from wallwright.ifc.index import Index
from wallwright.ifc.solids import body_in

HOUSES = (
    "web-ifc/duplex.ifc",
    "bim2sim/AC20-FZK-Haus.ifczip",
    "freemvd/3196_Aalseth_Lane_02.ifc",
    "xbim-essentials/House.ifc",
)


@pytest.mark.parametrize("name", HOUSES)
def test_a_house_is_framed_truly_and_comes_back(shared, tmp_path, name):
    verify = runpy.run_path(str(shared / "tools/verify_conversion.py"))["verify"]
    source, there, back = shared / "corpus" / name, tmp_path / "there.ifc", tmp_path / "back.ifc"
    if zipfile.is_zipfile(source):
        with zipfile.ZipFile(source) as archive:
            source = archive.extract(archive.namelist()[0], tmp_path)
    model = wallwright.open(source)
    index = Index(model.ifc)
    walls = [Wall(index, entity) for entity in index.walls]
    straight = [wall.entity.id() for wall in walls if wall.usage and isinstance(wall.axis, Line)]

    wallwright.convert(model, "elemented", framing="metric-600", frame_layer="thickest")
    model.save(there)
    index = Index(model.ifc)
    framed = [
        w for w in map(model.ifc.by_id, straight) if any(p.is_a("IfcMember") for p in index.parts_of(w))
    ]
    assert len(framed) >= 0.9 * len(straight)
    overlaps = []
    for wall in framed:
        parts = [volumes.union_of(body_in(index, part, wall)) for part in index.parts_of(wall)]
        overlaps.append(1 - volumes.joined(parts).volume() / sum(part.volume() for part in parts))
    assert max(overlaps) < 0.001
    print(f"{len(framed)} of {len(straight)} framed; parts overlap by at most {max(overlaps):.6%}")
    faults, counts = verify(str(source), str(there), framed=True)
    assert faults == []
    assert counts["judged"] >= 0.95 * len(framed)

    model = wallwright.open(there)
    results = {result.step_id: result.status for result in wallwright.convert(model, "standard")}
    assert {results[step_id] for step_id in straight} == {"converted"}
    model.save(back)
    assert verify(str(source), str(back), round_trip=True)[0] == []
