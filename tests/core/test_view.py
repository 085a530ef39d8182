import numpy as np
import pytest

import wallwright
from building import SCHEMAS, Building
from wallwright.editing.journal import Journal
from wallwright.elements.survey import Survey
from wallwright.files import from_bytes
from wallwright.reports.findings import entries_of
from wallwright.session import engines, shapes
from wallwright.session.changes import changed_anything, touched_by
from wallwright.session.checking import Measurements, check_again
from wallwright.session.elements import existing, layered_of, severities_of, shown_by
from wallwright.session.filters import Filter, Row, rows_of
from wallwright.session.history import History
from wallwright.session.layered import explosion_of, guides_of, summary_of
from wallwright.settings import Settings

BOX = (0, 0, 0), (4000, 300, 2800)


@pytest.fixture(params=["one by one", "batched", "IFClite"])
def drawn(request, monkeypatch):
    monkeypatch.setattr(engines, "BATCH", 10**9 if request.param == "one by one" else 0)

    def drawn(building, walls_only=False):
        model = from_bytes(building.ifc.to_string().encode(), "m.ifc") if request.param == "IFClite" else None
        index = Survey(model or building.ifc, Settings())
        return shapes.draw(index, shapes.drawable(index, walls_only), model=model)

    return drawn


def names(drawing):
    return [shape.element.name for shape in drawing.shapes], [each.name for each in drawing.undrawn]


def corners(shape):
    return shape.surface.points.astype(float) @ shape.transform[:3, :3].T + shape.transform[:3, 3]


def touched_names(building, edit):
    with Journal(building.ifc) as journal:
        edit()
    entities = existing(building.ifc, touched_by(Survey(building.ifc, Settings()), journal))
    return {each.Name for each in entities if each.is_a("IfcElement")}


def finding(entity, severity="error", rule="missing-axis"):
    return wallwright.Finding(rule, severity, None, entity and entity.id(), None, None, None, "Wrong.")


# Shapes


@pytest.mark.parametrize("schema", SCHEMAS)
def test_a_shape_is_the_body_less_its_openings(drawn, schema):
    b = Building(schema, "ft")
    b.opening(b.wall(at=(500, 0, 0)))
    (shape,) = drawn(b).shapes
    p, q, r = corners(shape)[shape.surface.triangles].transpose(1, 0, 2)
    assert (p * np.cross(q, r)).sum() / 6 == pytest.approx((4 * 2.8 - 1 * 1.2) * 0.3, rel=1e-5)
    assert corners(shape).min(axis=0) == pytest.approx([0.5, 0, 0], abs=1e-6)
    assert shape.element.storey == "Ground floor"


def test_a_context_and_a_unit_may_lack_what_the_kernel_does_without(drawn):
    b = Building(unit="ft")
    b.wall()
    b.ifc.remove(b.contexts["Body"].ParentContext.WorldCoordinateSystem)
    b.ifc.remove(b.ifc.by_type("IfcDimensionalExponents")[0])
    assert names(drawn(b)) == (["Wall"], [])


def test_equal_shapes_share_a_surface(drawn):
    b = Building()
    b.wall(), b.wall(at=(0, 1000, 0)), b.wall(length=3000)
    assert len({shape.surface for shape in drawn(b).shapes}) == 2


def test_walls_only_keeps_parts_at_every_depth(drawn):
    b = Building()
    wall = b.wall(body=None)
    frame = b.element("IfcElementAssembly", parent=wall)
    b.aggregate(wall, frame)
    b.aggregate(frame, b.element("IfcMember", "Stud", parent=frame, body=b.box(*BOX)))
    b.element("IfcSlab", "Slab", body=b.box(*BOX))
    assert names(drawn(b, walls_only=True)) == (["Stud"], [])


@pytest.mark.parametrize("written_in", ["placement", "points"])
def test_survey_coordinates_keep_their_millimetres(drawn, written_in):
    b, far = Building(), np.array([600_000_001, 5_400_000_002, 0])
    if written_in == "placement":
        b.wall(at=far.tolist())
    else:
        b.wall(body=b.mesh_box(*(np.array(BOX) + far).tolist()))
    drawing = drawn(b)
    assert corners(drawing.shapes[0]).min(axis=0) == pytest.approx(far / 1000, abs=1e-5)
    assert np.abs(np.array(drawing.origin) - far / 1000).max() < 5


def loop_placement(b, wall):
    wall.ObjectPlacement.PlacementRelTo = wall.ObjectPlacement


def loop_mapping(b, wall):
    item = b.mapped(b.box(*BOX))
    item.MappingSource.MappedRepresentation.Items = wall.Representation.Representations[1].Items = [item]


def loop_clipping(b, wall):
    item = b.clipped(b.box(*BOX), (0, 0, 2000), (0, 0, 1))
    item.FirstOperand = item
    wall.Representation.Representations[1].Items = [item]


def misplace_profile(b, wall):
    solid = wall.Representation.Representations[1].Items[0]
    solid.SweptArea = solid.SweptArea.OuterCurve


def loop_wholes(b, wall):
    other = b.element("IfcElementAssembly")
    b.aggregate(wall, other), b.aggregate(other, wall)


def misplace_layers(b, wall):
    wall.HasAssociations[0].RelatingMaterial.ForLayerSet = b.history


def misplace_opening(b, wall):
    b.rooted("IfcRelVoidsElement", RelatingBuildingElement=wall, RelatedOpeningElement=b.history)


def misplace_whole(b, wall):
    b.aggregate(b.history, wall)


def loop_opening(b, wall):
    loop_placement(b, b.opening(wall))


@pytest.mark.parametrize("damage", [loop_placement, loop_mapping, loop_clipping, misplace_profile])
def test_what_would_crash_the_kernel_is_listed_and_not_drawn(drawn, damage):
    b = Building()
    b.wall("Sound")
    damage(b, b.wall("Broken"))
    assert names(drawn(b)) == (["Sound"], ["Broken"])


@pytest.mark.parametrize(
    "damage", [loop_wholes, loop_opening, misplace_layers, misplace_opening, misplace_whole]
)
def test_a_sound_body_is_drawn_in_its_place_whatever_is_broken_around_it(drawn, damage):
    b = Building()
    damage(b, b.wall(at=(500, 0, 0)))
    (shape,) = drawn(b).shapes
    assert corners(shape).max(axis=0) == pytest.approx([4.5, 0.3, 2.8], abs=1e-6)


def test_wholes_may_nest_ten_thousand_deep():
    b = Building()
    top = whole = b.wall(body=None)
    position = b.position()
    for _ in range(10_000):
        placement = b.new("IfcLocalPlacement", whole.ObjectPlacement, position)
        part = b.new("IfcElementAssembly", ObjectPlacement=placement)
        b.new("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
        whole = part
    leaf = b.element("IfcMember", "Leaf", parent=whole, body=b.box(*BOX))
    b.aggregate(whole, leaf)
    index = Survey(b.ifc, Settings())
    assert names(shapes.draw(index, shapes.drawable(index, walls_only=True))) == (["Leaf"], [])
    assert layered_of(index, [leaf.id()]) == [top.id()]
    assert leaf.id() in shown_by(index, [top.id()])


# What stands for a finding


def test_the_worst_severity_shows_on_parts_occurrences_and_hosts():
    b = Building()
    whole, typed, host = b.elemented_wall(), b.wall(), b.wall()
    first, second, _ = whole.IsDecomposedBy[0].RelatedObjects
    findings = [
        finding(first, "error"),
        finding(whole, "warning"),
        finding(second, "info"),
        finding(b.add_type(typed), "info"),
        finding(b.opening(host), "error"),
        finding(None),
    ]
    severities = severities_of(Survey(b.ifc, Settings()), findings)
    shown = [severities[each.id()] for each in (first, second, typed, host)]
    assert shown == ["error", "warning", "info", "error"]


def test_findings_are_listed_gravest_first_under_their_rules():
    findings = [finding(None, "info", "a"), finding(None, "error", "b"), finding(None, "error", "b")]
    listed = Filter().apply(findings)
    assert [each.rule for each in listed] == ["b", "b", "a"]
    assert rows_of(entries_of(listed)) == [Row(0, heads=2), Row(0), Row(1), Row(2, heads=1), Row(2)]


# Edits


def test_a_conversion_touches_no_wall_that_only_shares_its_relationships():
    b = Building()
    walls = [b.wall(name, material=None) for name in "AB"]
    b.associate(b.usage(), *walls), b.add_type(*walls)
    touched = touched_names(b, lambda: wallwright.convert(b.ifc, "elemented", walls=walls[:1]))
    assert touched == {"A", "Brick", "Mineral wool", "Plaster"}


def test_an_edit_deep_in_a_shape_or_a_material_touches_its_users():
    b = Building()
    whole, wall = b.elemented_wall("Whole", layers=[("Board", 20)]), b.wall("Wall")
    hole = b.opening(whole).Representation.Representations[0].Items[0]
    assert touched_names(b, lambda: setattr(hole, "Depth", 500.0)) == {"Opening", "Whole", "Board"}
    layer = b.layer_set().MaterialLayers[0]
    assert touched_names(b, lambda: setattr(layer, "LayerThickness", 1.0)) == {wall.Name}


def test_edits_that_were_taken_back_change_nothing():
    b = Building()
    wall = b.wall()
    with Journal(b.ifc) as journal:
        wall.Name, made = "Other", b.point(0, 0)
        assert changed_anything(b.ifc, journal)
        wall.Name = "Wall"
        b.ifc.remove(made)
    assert not changed_anything(b.ifc, journal)


def test_checking_again_gives_what_a_new_check_does():
    b = Building()
    b.wall("Shifted", material=b.usage(offset=-150)), b.wall("Bare", axis=None, at=b.aside())
    body = b.wall("Sound", at=b.aside()).Representation.Representations[1].Items[0]
    seen, (findings, known) = [], check_again(b.ifc, Settings(), Measurements())
    for edit in (
        lambda: setattr(body.Position.Location, "Coordinates", (0.0, 40.0, 0.0)),
        lambda: wallwright.fix(b.ifc, unsafe=True),
        lambda: setattr(b.layer_set().MaterialLayers[0], "LayerThickness", 100.0),
    ):
        seen.append(findings)
        with Journal(b.ifc) as journal:
            edit()
        findings, known = check_again(
            b.ifc, Settings(), known.without(touched_by(Survey(b.ifc, Settings()), journal))
        )
        assert findings == wallwright.check(b.ifc) != seen[-1]
    assert check_again(b.ifc, Settings(tolerance_mm=20), known)[0] == []


def test_history_goes_between_branches():
    b, history = Building(), History()
    wall, revisions = b.wall("Root"), {"Root": history.revision}
    for parent, name in ("Root", "A"), ("A", "AA"), ("Root", "B"):
        history.go_to(revisions[parent])
        with Journal(b.ifc) as journal:
            wall.Name = name
        history.record(journal)
        revisions[name] = history.revision
    for name in "AA", "B", "Root", "AA", "A":
        history.go_to(revisions[name])
        assert wall.Name == name


# A wall


def test_a_summary_gives_layers_in_the_models_unit_and_their_mismatch():
    b = Building(unit="m")
    wall = b.wall(material=b.usage(offset=-150))
    summary = summary_of(Survey(b.ifc, Settings()), wall.id())
    assert summary.rows == [("Brick", "0.115 m"), ("Mineral wool", "0.16 m"), ("Plaster", "0.025 m")]
    assert summary.mismatch == ("-0.15 to 0.15 m", "0 to 0.3 m")


def test_the_guides_of_a_curved_wall_are_rings():
    b = Building()
    guides = guides_of(Survey(b.ifc, Settings()), b.wall(radius=5000).id())
    radii = np.linalg.norm(guides.layers[..., :2] - (0, 5), axis=-1)
    assert set(radii.round(6).ravel()) == {5.0, 4.885, 4.725, 4.7}


def test_the_parts_of_a_layer_explode_together():
    b = Building()
    wall = b.elemented_wall(layers=[("Board", 20), (None, 100), ("Board", 20)], degrees=180)
    spans = (20, 120), (20, 60)
    frame = [b.element("IfcMember", parent=wall, body=b.box((0, s[0], 0), (45, s[1], 2800))) for s in spans]
    b.aggregate(wall, *frame)
    offsets = np.array(list(explosion_of(Survey(b.ifc, Settings()), wall.id()).values()))
    assert offsets == pytest.approx(np.array([(0, y, 0) for y in (1.6, 0, 0.8, 0.8)]))
