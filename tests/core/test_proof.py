"""Converters and fixes that are broken on purpose, and the proof that rolls them back."""

from dataclasses import replace

import pytest

import wallwright
from building import SCHEMAS, Building
from converting import bounds, parts_of, shape_of, statements, volume
from wallwright.conversion.to_layers.plan import LayersPlan
from wallwright.conversion.to_parts.plan import PartsPlan
from wallwright.editing.materials import associate, dissociate
from wallwright.fixes import identity
from wallwright.geometry.transforms import transform_at
from wallwright.ifc.properties import property_sets_of
from wallwright.rules import decomposition

FACE = 4000 * 2800


def model(schema="IFC4"):
    """Return a building with two walls that share their usage, each with a property set and a window."""
    b = Building(schema)
    walls = [b.wall(name, material=None, at=(0, y, 0)) for name, y in (("Victim", 0), ("Bystander", 2000))]
    b.associate(b.usage(), *walls)
    for wall in walls:
        b.add_properties(wall, "Pset_WallCommon", FireRating="REI 90", Reference="W1")
        b.opening(wall, filling="IfcWindow")
    return b, *walls


def common_set(editor, element):
    return next(
        each for each in property_sets_of(editor.ifc, element.entity) if each.other.Name[:4] == "Pset"
    )


def drop_property_set(editor, element):
    editor.leave(common_set(editor, element).relationship, "RelatedObjects", element.entity)


def drop_property(editor, element):
    editor.delete(common_set(editor, element).other.HasProperties[0])


def change_property(editor, element):
    common_set(editor, element).other.HasProperties[0].NominalValue = editor.typed("IfcLabel", "REI 30")


def move(editor, element):
    position = element.entity.ObjectPlacement.RelativePlacement
    editor.set(position, "Location", editor.create("IfcCartesianPoint", (0.0, 300.0, 0.0)))


def drop_opening(editor, element):
    editor.delete(element.openings[0].entity)


def drop_axis(editor, element):
    editor.delete(element.representations.main("Axis").entity)


SIDE_EFFECTS = {
    drop_property_set: 'would lose its IfcRelDefinesByProperties to "Pset_WallCommon"',
    drop_property: '"Pset_WallCommon" would change',
    change_property: '"Pset_WallCommon" would change',
    move: "would move by 300 mm",
    drop_opening: '"Brick" would go from 1.15 to 1.288 m³',
    drop_axis: "would lose its Axis",
}


def shifted(solids, by):
    return [solid.moved(transform_at(by)) for solid in solids]


def shift_parts(plan):
    plan.parts = [replace(part, solids=shifted(part.solids, (0.01, 0, 0))) for part in plan.parts]


def drop_part(plan):
    del plan.parts[1]


def swap_materials(plan):
    first, *_, last = plan.parts
    plan.parts = [
        replace(first, material=last.material),
        plan.parts[1],
        replace(last, material=first.material),
    ]


def shift_body(plan):
    plan.body.solids = shifted(plan.body.solids, (0, 0, 0.01))


def drop_layer(plan):
    plan.body.layers[1:] = [replace(plan.body.layers[2], low=plan.body.layers[1].low)]


def break_plans(monkeypatch, plan_class, before=None, after=None):
    """Make the plan of the wall called Victim do more than it says."""
    sound = plan_class.apply

    def apply(plan, editor):
        is_victim = plan.element.name == "Victim"
        if before and is_victim and not hasattr(plan, "is_broken"):
            plan.is_broken = before(plan)
        sound(plan, editor)
        if after and is_victim:
            after(editor, plan.element)

    monkeypatch.setattr(plan_class, "apply", apply)


def assert_rolled_back(b, victim, to, says):
    before = statements(b.ifc)
    tried = wallwright.convert(b.ifc, to, dry_run=True)
    assert statements(b.ifc) == before
    own = [str(each) for each in (*b.ifc.traverse(victim), *parts_of(victim))]
    refused, converted = wallwright.convert(b.ifc, to)
    assert [refused, converted] == tried
    assert (refused.status, refused.cause, converted.status) == ("refused", "Not proved", "converted")
    assert says in refused.reason
    assert [str(each) for each in (*b.ifc.traverse(victim), *parts_of(victim))] == own


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(
    ("fault", "says"),
    [
        (shift_parts, '"Brick" would move by 10 mm'),
        (drop_part, '"Mineral wool" would go from 1.6 to 0 m³'),
        (swap_materials, '"Brick" would go from 1.15 to 0.25 m³'),
    ],
)
def test_parts_that_are_not_the_body_are_rolled_back(monkeypatch, fault, says, schema):
    b, victim, _ = model(schema)
    break_plans(monkeypatch, PartsPlan, before=fault)
    assert_rolled_back(b, victim, "elemented", says)


@pytest.mark.parametrize(
    ("fault", "says"),
    [(shift_body, '"Brick" would move by 10 mm'), (drop_layer, '"Mineral wool" would go from 1.6 to 0 m³')],
)
def test_a_body_that_is_not_the_parts_is_rolled_back(monkeypatch, fault, says):
    b, victim, _ = model()
    step_id = victim.id()
    wallwright.convert(b.ifc, "elemented")
    break_plans(monkeypatch, LayersPlan, before=fault)
    assert_rolled_back(b, b.ifc.by_id(step_id), "standard", says)


@pytest.mark.parametrize("to", ["elemented", "standard"])
@pytest.mark.parametrize("fault", SIDE_EFFECTS)
def test_a_converters_side_effect_is_rolled_back(monkeypatch, fault, to):
    b, victim, _ = model()
    step_id = victim.id()
    if to == "standard":
        wallwright.convert(b.ifc, "elemented")
    break_plans(monkeypatch, PartsPlan if to == "elemented" else LayersPlan, after=fault)
    assert_rolled_back(b, b.ifc.by_id(step_id), to, SIDE_EFFECTS[fault])


def test_a_file_whose_only_edit_is_rolled_back_is_saved_byte_for_byte(monkeypatch, tmp_path):
    b, victim, _ = model("IFC2X3")
    path = tmp_path / "walls.ifc"
    path.write_text(b.ifc.to_string().replace(",#", ", #"))
    opened = wallwright.open(path)
    break_plans(monkeypatch, PartsPlan, before=drop_part, after=drop_property_set)
    assert wallwright.convert(opened, "elemented", walls=[victim.id()])[0].status == "refused"
    assert not opened.modified
    assert opened.to_bytes() == path.read_bytes()


def shift_own_body(editor, element):
    position = element.representations.body.items[0].Position
    editor.set(position, "Location", editor.create("IfcCartesianPoint", (0.0, 0.0, 10.0)))


def drop_own_layer(editor, element):
    old = element.materials.usage
    layers = [
        editor.create("IfcMaterialLayer", each.Material, thickness)
        for each, thickness in zip(old.ForLayerSet.MaterialLayers[::2], (115.0, 185.0), strict=True)
    ]
    usage = editor.create(
        "IfcMaterialLayerSetUsage", editor.create("IfcMaterialLayerSet", layers), *list(old)[1:]
    )
    dissociate(editor, element)
    associate(editor, element.entity, usage)


FIX_FAULTS = SIDE_EFFECTS | {
    shift_own_body: '"Brick" would move by 10 mm',
    drop_own_layer: '"Mineral wool" would go from 1.6 to 0 m³',
}


@pytest.mark.parametrize("fault", FIX_FAULTS)
def test_a_fix_that_does_more_than_it_says_is_rolled_back(monkeypatch, fault):
    def broken(wall):
        sound = identity.make_plain(wall)
        return sound._replace(edit=lambda e: (sound.edit(e), wall.name == "Victim" and fault(e, wall)))

    b = Building()
    for name in ("Victim", "Bystander"):
        wall = b.wall(name, ifc_class="IfcWallElementedCase", at=b.aside())
        b.add_properties(wall, "Pset_WallCommon", FireRating="REI 90", Reference="W1")
        b.opening(wall, filling="IfcWindow")
    victim = b.ifc.by_type("IfcWall")[0]
    before = [str(each) for each in (*b.ifc.traverse(victim), *sorted(b.ifc.get_inverse(victim), key=str))]
    monkeypatch.setattr(decomposition, "make_plain", broken)
    tried, result = (wallwright.fix(b.ifc, dry_run=dry_run) for dry_run in (True, False))
    assert tried == result
    assert [change.finding.name for change in result.changes] == ["Bystander"]
    (left,) = result.remaining
    assert (left.name, left.fix) == ("Victim", None)
    assert FIX_FAULTS[fault] in left.message
    assert [str(e) for e in (*b.ifc.traverse(victim), *sorted(b.ifc.get_inverse(victim), key=str))] == before


# What no fix may take away


def test_a_body_that_its_parts_do_not_hold_is_never_dropped():
    b = Building()
    wall = b.wall(ifc_class="IfcWall", material=None)
    b.aggregate(
        wall, b.element("IfcBuildingElementPart", parent=wall, body=b.box((0, 0, 2800), (400, 300, 3000)))
    )
    result = wallwright.fix(b.ifc, unsafe=True)
    assert [each.fix for each in result.remaining if each.rule == "body-on-whole"] == [None]
    assert volume(wall) == pytest.approx(FACE * 300)
    assert wallwright.convert(b.ifc, "standard", allow_loss=True)[0].cause == "Body beside its parts"


@pytest.mark.parametrize(("middle", "is_dropped"), [("Air", True), ("Wool", False)])
def test_a_body_is_dropped_where_its_parts_lack_only_its_air(middle, is_dropped):
    b = Building()
    layers = [("Brick", 100), (None, 50), ("Block", 150)]
    usage = b.usage([(name or middle, thickness) for name, thickness in layers])
    wall = b.elemented_wall(layers=layers, body=b.box((0, 0, 0), (4000, 300, 2800)), material=usage)
    wallwright.fix(b.ifc, wallwright.Settings(select=("body-on-whole",)), unsafe=True)
    assert (shape_of(wall, "Body") is None) == is_dropped


def test_a_second_body_and_axis_that_bonsai_drew_go_again():
    import ifcopenshell.api.geometry

    b = Building()
    wall = b.wall()
    b.add_type(wall, material=b.layer_set())
    wallwright.convert(b.ifc, "elemented")
    (wall,) = b.ifc.by_type("IfcWall")
    parts = [bounds(part) for part in parts_of(wall)]
    ifcopenshell.api.geometry.regenerate_wall_representation(b.ifc, wall)
    assert {"body-on-whole", "duplicate-representation"} <= {each.rule for each in wallwright.check(b.ifc)}
    assert wallwright.fix(b.ifc, unsafe=True).remaining == ()
    assert [each.RepresentationIdentifier for each in wall.Representation.Representations] == ["Axis"]
    assert [bounds(part) for part in parts_of(wall)] == parts
    assert wallwright.convert(b.ifc, "standard")[0].status == "converted"


def with_unknown_class(b, entity, tmp_path):
    """Return the building as a model in which one entity is of a class that the schema lacks."""
    known = f"#{entity.id()}={entity.is_a().upper()}("
    path = tmp_path / "model.ifc"
    path.write_text(b.ifc.to_string().replace(known, f"#{entity.id()}=IFCUNHEARDOF("))
    return wallwright.open(path)


def test_a_link_to_what_could_not_be_read_is_no_broken_relationship(tmp_path):
    b = Building()
    opened = with_unknown_class(b, b.add_type(b.wall()), tmp_path)
    result = wallwright.fix(opened, unsafe=True)
    assert ([each.rule for each in result.remaining], opened.modified) == (["unreadable-data"], False)


def test_a_wall_of_which_an_item_could_not_be_read_is_neither_fixed_nor_converted(tmp_path):
    b = Building()
    items = [b.box((0, 0, z), (4000, 300, z + 1400)) for z in (0, 1400)]
    b.wall(body=items, axis=None)
    opened = with_unknown_class(b, items[1], tmp_path)
    assert wallwright.fix(opened, unsafe=True).changes == ()
    assert wallwright.convert(opened, "elemented")[0].cause == "Partly unreadable"
    assert not opened.modified
