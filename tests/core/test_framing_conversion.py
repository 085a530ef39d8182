"""Framed walls in IFC, measured by the geometry kernel."""

from collections import Counter
from itertools import combinations

import ifcopenshell.util.element as element_util
import ifcopenshell.validate
import manifold3d
import numpy as np
import pytest

import wallwright
from building import SCHEMAS, Building
from frames import census, solid
from wallwright import FramingSettings
from wallwright.conversion.to_parts.framed_layers import is_board, layers_to_frame
from wallwright.elements.layers import Layer
from wallwright.framing.panels import Unframeable

STUD_WALL = (("Plasterboard", 15), ("Timber studs", 95), ("OSB", 15))
SMALL = {"length": 2000, "height": 2400, "layers": STUD_WALL}


def frame(building, framing="metric-600", **options):
    results = wallwright.convert(building.ifc, "elemented", framing=framing, **options)
    assert {result.status for result in results} == {"converted"}, [result.reason for result in results]
    return results


def parts_of(building, name="Wall"):
    (wall,) = (wall for wall in building.ifc.by_type("IfcWall") if wall.Name == name)
    return list(wall.IsDecomposedBy[0].RelatedObjects)


def roles(building, name="Wall"):
    return Counter(part.ObjectType for part in parts_of(building, name))


def material(part):
    return element_util.get_material(part, should_inherit=False).Name


def joined(solids):
    return manifold3d.Manifold.batch_boolean(list(solids), manifold3d.OpType.Add)


def mitred(b, height=2400):
    return b.extrusion([(0, 0), (2000, 0), (1875, 125), (125, 125)], height)


def gable(b, body):
    return b.clipped(b.clipped(body, (1000, 0, 2400), (-1, 0, 2)), (1000, 0, 2400), (1, 0, 2))


def recessed(b):
    b.opening(b.wall(**SMALL), (500, -100, 900), (1400, 60, 1500))


def turned(b):
    body = b.extrusion([(0, 500), (0, 2500), (125, 2500), (125, 500)], 2400)
    wall = b.wall(**SMALL, body=body, axis=b.polyline([(0, 500), (0, 2500)]), sense="NEGATIVE", degrees=30)
    b.opening(wall, (-500, 1000, 900), (500, 1900, 1900))


SHAPES = {
    "window": lambda b: b.opening(b.wall(**SMALL), (500, -100, 900), (1400, 200, 2000)),
    "recess": recessed,
    "turned axis": turned,
    "mitred gable": lambda b: b.opening(
        b.wall(**SMALL, body=gable(b, mitred(b))), (700, -100, -10), (1500, 200, 1700)
    ),
    "under eaves": lambda b: b.wall(**SMALL, body=b.clipped(mitred(b), (0, 0, 2200), (0, -1, 1))),
    "mesh": lambda b: b.wall(**SMALL, body=b.mesh_box((0, 0, 0), (2000, 125, 2400))),
    "lug": lambda b: b.wall(
        **SMALL, body=b.extrusion([(0, 0), (2000, 0), (2000, 160), (1900, 160), (1900, 125), (0, 125)], 2400)
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_the_parts_fill_the_wall_and_it_comes_back_without_a_trace(shape):
    building = Building()
    SHAPES[shape](building)
    whole, before = solid(building.ifc.by_type("IfcWall")[0]), census(building.ifc)
    assert not any("plain" in note for note in frame(building)[0].notes)

    pieces = [solid(part, openings=False) for part in parts_of(building)]
    together = joined(pieces)
    assert sum(piece.volume() for piece in pieces) == pytest.approx(whole.volume(), rel=2e-4)
    assert together.volume() == pytest.approx(whole.volume(), rel=2e-4)
    assert (together - whole).volume() < 1e-4 * whole.volume()
    for member in building.ifc.by_type("IfcMember") + building.ifc.by_type("IfcBeam"):
        assert [item.is_a() for item in member.Representation.Representations[0].Items] == [
            "IfcExtrudedAreaSolid"
        ]

    (result,) = wallwright.convert(building.ifc, "standard")
    assert (result.status, result.losses) == ("converted", ())
    assert census(building.ifc) == before
    assert solid(building.ifc.by_type("IfcWall")[0]).volume() == pytest.approx(whole.volume())


@pytest.mark.parametrize(("schema", "unit"), list(zip(SCHEMAS, ("ft", "mm", "m"), strict=True)))
def test_every_option_gives_a_sound_model_in_each_schema(schema, unit):
    building = Building(schema, unit)
    layers = (("Plasterboard", 15), ("Concrete", 110))
    building.opening(building.wall(**SMALL | {"layers": layers}), (500, -100, 900), (1400, 200, 2000))
    before = census(building.ifc)
    frame(building, FramingSettings(service_holes=True), frame_layer="thickest", quantities=True)

    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(building.ifc, log)
    assert not log.statements
    # IFC2X3 has only openings to make holes with.
    assert {f.rule for f in wallwright.check(building.ifc)} <= (
        {"opening-on-part"} if schema == "IFC2X3" else set()
    )
    kinds = {
        part.ObjectType: (part.is_a(), element_util.get_predefined_type(part), material(part))
        for part in parts_of(building)
    }
    assert kinds["King stud"] == ("IfcMember", "STUD", "Timber")
    assert kinds["Sill"] == ("IfcMember", "PLATE", "Timber")
    assert kinds["Lintel"] == ("IfcBeam", "LINTEL", "Timber")
    assert kinds["Sheet"] == ("IfcPlate", "SHEET", "Plasterboard")
    assert kinds["Insulation"][::2] == ("IfcBuildingElementPart", "Insulation")
    assert all(part.Tag for part in parts_of(building))

    reopened = ifcopenshell.file.from_string(building.ifc.to_string())
    assert [(r.status, r.losses) for r in wallwright.convert(reopened, "standard")] == [("converted", ())]
    assert census(reopened) == before


def test_a_mesh_without_a_usage_or_an_axis_comes_back_from_its_frame():
    building = Building()
    body = building.mesh_box((0, 0, 0), (500, 300, 2400))
    building.wall(ifc_class="IfcWall", body=body, axis=None, material="Timber")
    frame(building, FramingSettings(service_holes=True), frame_layer=1)
    assert wallwright.takeoff(building.ifc).total.amounts.gross_area == pytest.approx(0.5 * 2.4)
    assert [(r.status, r.losses) for r in wallwright.convert(building.ifc, "standard")] == [("converted", ())]
    assert solid(building.ifc.by_type("IfcWall")[0]).volume() == pytest.approx(0.5 * 0.3 * 2.4)
    assert not building.ifc.by_type("IfcVoidingFeature")


def test_equal_members_share_a_type_and_a_mark_across_walls_and_runs():
    building = Building()
    first = building.wall("A", **SMALL).id()
    second = building.wall("B", **SMALL | {"length": 2600}, at=(0, 5000, 0)).id()
    for wall in (first, second):
        wallwright.convert(building.ifc, "elemented", framing="metric-600", walls=[wall])
    studs = [m for m in building.ifc.by_type("IfcMember") if m.PredefinedType == "STUD"]
    assert len(studs) == 5 + 6
    assert {(element_util.get_type(stud).Name, stud.Tag) for stud in studs} == {
        ("Stud 45 × 95 × 2310 mm", "S1")
    }
    plates = {
        (element_util.get_type(m).Name, m.Tag) for m in parts_of(building, "B") if m.Name == "Top plate"
    }
    assert plates == {("Plate 45 × 95 × 2600 mm", "P2")}

    wallwright.convert(building.ifc, "standard", walls=[first])
    assert {t.Tag for t in building.ifc.by_type("IfcMemberType") if t.ElementType != "Noggin"} == {"S1", "P2"}


def test_the_same_input_gives_the_same_file():
    def text():
        building = Building()
        SHAPES["mitred gable"](building)
        frame(building)
        return building.ifc.to_string().partition("DATA;")[2]

    assert text() == text()


def test_a_dry_run_counts_the_parts_and_changes_nothing():
    building = Building()
    building.wall(**SMALL)
    before = building.ifc.to_string()
    # 2 plates, 5 studs, 4 noggins, 8 bays, and 2 sheets on each side.
    assert frame(building, dry_run=True)[0].parts == 23
    assert building.ifc.to_string() == before


def test_a_frame_that_was_edited_needs_allow_loss():
    building = Building()
    building.wall(**SMALL)
    frame(building)
    building.ifc.by_type("IfcMember")[3].Representation.Representations[0].Items[0].Depth -= 300
    assert wallwright.convert(building.ifc, "standard")[0].status == "refused"
    assert wallwright.convert(building.ifc, "standard", allow_loss=True)[0].status == "converted"


def test_sheets_join_on_studs_and_other_layers_stay_plain():
    building = Building()
    building.wall(length=3000, height=2700, layers=(("Brick", 100), *STUD_WALL[1:]))
    frame(building)
    sheets = sorted(
        np.round(solid(p).bounding_box(), 4)[[0, 2, 3, 5]].tolist() for p in building.ifc.by_type("IfcPlate")
    )
    assert sheets == [
        [left, bottom, right, top]
        for left, right in ((0, 1.2), (1.2, 2.4), (2.4, 3))
        for bottom, top in ((0, 2.4), (2.4, 2.7))
    ]
    assert [part.is_a() for part in parts_of(building) if part.Name == "Brick"] == ["IfcBuildingElementPart"]


def test_bays_may_be_left_empty_and_boards_whole():
    building = Building()
    building.wall(**SMALL)
    frame(building, FramingSettings(insulation=False, sheets=False))
    assert [p.Name for p in parts_of(building) if not p.is_a("IfcMember")] == ["Plasterboard", "OSB"]
    assert wallwright.convert(building.ifc, "standard")[0].status == "converted"


def test_service_holes_go_through_each_stud():
    building = Building()
    building.wall(**SMALL)
    frame(building, FramingSettings(service_holes=True))
    holes = building.ifc.by_type("IfcVoidingFeature")
    assert [hole.PredefinedType for hole in holes] == ["HOLE"] * 5
    stud = holes[0].VoidsElements[0].RelatingBuildingElement
    drilled = solid(stud, openings=False) - solid(stud)
    assert drilled.volume() == pytest.approx(np.pi * 0.0125**2 * 0.045, rel=0.05)
    assert drilled.trim_by_plane((0, 0, 1), 0.45).volume() == pytest.approx(drilled.volume() / 2, rel=0.02)


def test_steel_studs_sit_inside_their_tracks():
    building = Building()
    building.opening(
        building.wall(**SMALL, body=gable(building, mitred(building))), (700, -100, 600), (1500, 200, 1500)
    )
    whole = solid(building.ifc.by_type("IfcWall")[0])
    frame(building, FramingSettings(steel_gauge_mm=1, top_plates=2, insulation=False, sheets=False))
    members = {part: solid(part) for part in parts_of(building) if part.Tag}
    assert {material(part) for part in members} == {"Steel"}
    assert roles(building)["Raked plate"] == 2
    assert max((a ^ b).volume() for a, b in combinations(members.values(), 2)) < 1e-10
    assert (joined(members.values()) - whole).volume() < 1e-9
    sole = next(shape for part, shape in members.items() if part.Name == "Sole plate")
    assert sole.volume() == pytest.approx((95 + 2 * 44) * 1e-6 * 1.78, rel=1e-4)
    jack = next(shape for part, shape in members.items() if part.Name == "Jack stud")
    assert np.array(jack.bounding_box())[[1, 2, 4]] == pytest.approx([0.016, 0.001, 0.109])


def test_walls_that_meet_give_the_through_wall_its_backers():
    building = Building()
    # It is converted first, to plain parts.
    building.wall("Corner", layers=(("Brick", 125),), at=(125, 125, 0), degrees=90)
    building.wall("Through", **SMALL | {"length": 4000})
    building.wall("Tee", **SMALL, at=(2125, -2000, 0), degrees=90)
    building.wall("Upstairs", **SMALL, at=(3300, 125, 2400), degrees=90)
    building.wall("In line", **SMALL, at=(4000, 0, 0))
    frame(building)
    backers = [solid(p).bounding_box()[0] for p in parts_of(building, "Through") if p.Name == "Backer stud"]
    assert sorted(backers) == pytest.approx([0.125, 1.955, 2.125])
    assert not any(roles(building, name)["Backer stud"] for name in ("Corner", "Tee", "Upstairs", "In line"))


def test_a_mitre_gets_a_corner_post():
    building = Building()
    building.wall(**SMALL, body=mitred(building))
    frame(building)
    assert roles(building)["Corner post"] == 2


@pytest.mark.parametrize(
    ("wall", "layer", "note"),
    [
        ({"radius": 5000}, "auto", "not straight"),
        ({"layers": (("Brick", 125),)}, "auto", "no layer's name, material or category says studs"),
        ({}, "Oak", 'no layer "Oak"'),
        ({}, 4, "no layer 4"),
        ({"height": 30}, "auto", "no member fits"),
        ({"length": 4e6}, "auto", "over 5,000 bays"),
    ],
)
def test_what_cannot_be_framed_gets_plain_parts_and_a_note(wall, layer, note):
    building = Building()
    building.wall(**SMALL | wall)
    (result,) = frame(building, frame_layer=layer)
    assert note in " ".join(result.notes)
    assert {part.is_a() for part in parts_of(building)} == {"IfcBuildingElementPart"}


def test_a_doubtful_lintel_is_noted_with_its_place():
    building = Building()
    building.opening(building.wall(**SMALL), (20, -100, 0), (900, 200, 2000))
    assert frame(building)[0].notes == (
        "The opening from 20 to 900 mm along it leaves no room for a jack, so its lintel must be hung.",
    )


@pytest.mark.parametrize("choice", ["thickest", "mineral WOOL", 2, "2"])
def test_any_layer_can_be_chosen(choice):
    building = Building()
    building.wall(length=1000)
    frame(building, frame_layer=choice)
    made = Counter(material(part) for part in parts_of(building))
    assert made["Brick"] == made["Plaster"] == 1
    assert made["Mineral wool"] == roles(building)["Insulation"] > 0


@pytest.mark.parametrize("choice", [0, "-1", "", True])
def test_an_impossible_choice_of_layer_is_an_error(choice):
    with pytest.raises(wallwright.WallwrightError, match="layer to frame"):
        wallwright.convert(Building().ifc, "elemented", framing="us-16", frame_layer=choice)


@pytest.mark.parametrize(
    "name",
    [
        "Metal - Stud Layer",
        "2X6 WITH FOAM",
        "timber_frame_140",
        "Holzständerwerk",
        "Ossature bois",
        "HSB-element",
        "Entramado de madera",
        "Orditura metallica",
        "Träreglar 45x145",
        "Puurunko",
        "Каркас",
    ],
)
def test_auto_knows_studs_in_many_languages(name):
    assert layers_to_frame([Layer(None, 0, 0.1, "Brick"), Layer(None, 0, 0.1, name)], [0, 1], "auto") == [1]


@pytest.mark.parametrize("name", ["Studio plaster", "Estudio", "Frameless glass", "Tile 12x4", "Regelmatig"])
def test_auto_is_not_misled_by_parts_of_words(name):
    with pytest.raises(Unframeable):
        layers_to_frame([Layer(None, 0, 0.1, name)], [0], "auto")


def test_boards_are_told_from_plaster_and_cladding():
    building = Building()

    def boards(names, thickness=0.0125):
        return [name for name in names if is_board(Layer(building.material(name), 0, thickness))]

    sheets = ["GYP. BD", "Gipskarton", "OSB/3", "Plaque de plâtre", "Plaster board", "Kipsilevy"]
    assert boards(sheets) == sheets
    assert not boards(["Gypsum plaster", "Gipsputz", "Weatherboard", "Larch boarding", "Tile"])
    assert not boards(["Insulation board"], 0.1)
