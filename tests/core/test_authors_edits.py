"""Whatever an author does to what a conversion has made, the way back keeps it or names it as a loss."""

import json
import re
from functools import cache

import ifcopenshell
import ifcopenshell.guid
import pytest

import wallwright
from building import SCHEMAS, Building
from converting import convert, layers_of, material_of, parts_of, refusal, renumbered, shape_of, statements
from released import FILES

MARK = "MARK"
STUD_WALL = ("Plasterboard", 12.5), ("Timber studs", 140), ("OSB", 15)
FRAMED = {"framing": "metric-600", "quantities": True}
KINDS = {"plain": {"quantities": True, "surface": True}, "framed": FRAMED}


def converted(schema="IFC4", length=1300, **options):
    b = Building(schema)
    wall = b.wall(layers=STUD_WALL, length=length, height=1000)
    last = max(entity.id() for entity in b.ifc)
    wall, _ = convert(b.ifc, wall, "elemented", **options)
    return b, wall, last


@cache
def made(kind, schema):
    """Return a converted model's text, and the step id of one new entity of each kind."""
    b, _, last = converted(schema, **KINDS[kind])
    found = {}
    for entity in (each for each in b.ifc if each.id() > last):
        holders = sorted({each.is_a() for each in b.ifc.get_inverse(entity)})
        ends = entity.is_a("IfcRelationship") and [
            each.is_a() for each in list(entity)[4:6] if hasattr(each, "is_a")
        ]
        found.setdefault((entity.is_a(), str(holders[:1]), str(ends)), entity.id())
    return b.ifc.to_string(), sorted(found.values())


def outcome(ifc):
    """Return "named" if the way back is refused for a loss, or whether the mark is "kept" or "lost"."""
    (result,) = wallwright.convert(ifc, "standard")
    if result.status == "refused":
        return "named" if result.losses else result.reason
    return "kept" if MARK in ifc.to_string() else "lost"


def attributes_of(entity):
    """Yield the name and the kind of each attribute that an author can type a value into."""
    declaration = ifcopenshell.schema_by_name(entity.is_a(True).split(".")[0]).declaration_by_name(
        entity.is_a()
    )
    for position, attribute in enumerate(declaration.all_attributes()):
        if attribute.name() != "GlobalId":
            yield attribute, entity.attribute_type(position)


def marks_for(entity):
    """Yield each attribute with a new value for it. Other tests move and reshape the geometry."""
    for attribute, kind in attributes_of(entity):
        old = getattr(entity, attribute.name()) if kind != "DERIVED" else None
        if kind == "STRING":
            yield attribute.name(), MARK
        elif entity.is_a("IfcRepresentationItem") or entity.is_a("IfcProfileDef"):
            continue
        elif kind == "DOUBLE":
            yield attribute.name(), (old or 0.5) / 2
        elif kind == "ENUMERATION":
            items = attribute.type_of_attribute().declared_type().enumeration_items()
            yield attribute.name(), next(each for each in items if each not in (old, "NOTDEFINED"))


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
@pytest.mark.parametrize("kind", KINDS)
def test_each_attribute_of_each_new_entity_is_kept_or_named(kind, schema):
    text, step_ids = made(kind, schema)
    original, outcomes = ifcopenshell.file.from_string(text), {}
    for step_id in step_ids:
        for name, mark in marks_for(original.by_id(step_id)):
            ifc = ifcopenshell.file.from_string(text)
            setattr(ifc.by_id(step_id), name, mark)
            outcomes[original.by_id(step_id).is_a(), name, step_id] = outcome(ifc)
    assert len(outcomes) > 30
    assert {key: found for key, found in outcomes.items() if found not in ("kept", "named")} == {}


def rooted(ifc, ifc_class, **attributes):
    return ifc.create_entity(ifc_class, ifcopenshell.guid.new(), **attributes)


def a_property(ifc):
    return ifc.createIfcPropertySingleValue(MARK, None, ifc.createIfcLabel(MARK))


def a_colour(ifc):
    shading = ifc.createIfcSurfaceStyleShading(ifc.createIfcColourRgb(None, 1.0, 0.0, 0.0))
    return ifc.createIfcSurfaceStyle(MARK, "BOTH", [shading])


def relationship_classes(declaration=None):
    declaration = declaration or ifcopenshell.schema_by_name("IFC4").declaration_by_name("IfcRelationship")
    yield from [] if declaration.is_abstract() else [declaration]
    for each in declaration.subtypes():
        yield from relationship_classes(each)


def classes_in(kind):
    """Return the entity classes that an attribute of this kind admits."""
    if aggregate := kind.as_aggregation_type():
        return classes_in(aggregate.type_of_element())
    declared = kind.as_named_type() and kind.as_named_type().declared_type()
    choices = declared.select_list() if declared and declared.as_select_type() else [declared]
    return [each for each in choices if each and each.as_entity()]


def concrete(declaration):
    preferred = {"IfcObjectDefinition": "IfcGroup", "IfcObject": "IfcGroup", "IfcProduct": "IfcColumn"}
    preferred |= {"IfcElement": "IfcColumn", "IfcMaterialDefinition": "IfcMaterial"}
    if declaration.name() in preferred:
        return preferred[declaration.name()]
    return concrete(declaration.subtypes()[0]) if declaration.is_abstract() else declaration.name()


def relationships_on(entity):
    """Yield a function for each end of each class of relationship at which the entity may stand."""
    for declaration in relationship_classes():
        ends = [each for each in declaration.all_attributes() if each.name().startswith("Relat")]
        ends = [each for each in ends if classes_in(each.type_of_attribute())]
        for own in ends:
            if any(entity.is_a(each.name()) for each in classes_in(own.type_of_attribute())):

                def hang(ifc, target, declaration=declaration, ends=ends, own=own):
                    relationship = rooted(ifc, declaration.name())
                    for end in ends:
                        kind = end.type_of_attribute()
                        other = target if end is own else marked(ifc, concrete(classes_in(kind)[0]))
                        setattr(relationship, end.name(), [other] if kind.as_aggregation_type() else other)

                yield f"{declaration.name()}.{own.name()}", hang


def marked(ifc, ifc_class):
    entity = ifc.create_entity(ifc_class)
    if entity.is_a("IfcRoot"):
        entity.GlobalId = ifcopenshell.guid.new()
    if "Name" in entity.get_info():
        entity.Name = MARK
    return entity


# Programs declare every type to the project as they save, so that is no author's work.
NOT_DATA = {"IfcRelDeclares.RelatedDefinitions"}


@pytest.mark.parametrize("kind", KINDS)
def test_each_relationship_on_each_new_object_is_named(kind):
    text, step_ids = made(kind, "IFC4")
    original, outcomes = ifcopenshell.file.from_string(text), {}
    entities = {original.by_id(n).is_a(): original.by_id(n) for n in step_ids}
    wanted = "IfcBuildingElementPart", "IfcMember", "IfcMemberType", "IfcPropertySet", "IfcElementQuantity"
    for entity in filter(None, map(entities.get, wanted)):
        for title, hang in relationships_on(entity):
            ifc = ifcopenshell.file.from_string(text)
            hang(ifc, ifc.by_id(entity.id()))
            (result,) = wallwright.convert(ifc, "standard")
            ends = (each for rel in ifc.by_type("IfcRelationship") for each in ifc.traverse(rel, 1))
            is_kept = any(getattr(each, "Name", None) == MARK for each in ends)
            outcomes[entity.is_a(), title] = result.status == "refused" or is_kept or title in NOT_DATA
    assert len(outcomes) > 40
    assert [key for key, is_safe in outcomes.items() if not is_safe] == []


def first(ifc, ifc_class):
    return ifc.by_type(ifc_class)[0]


def last_part(ifc):
    return parts_of(first(ifc, "IfcWall"))[-1]


def add_to(entity, attribute, member):
    setattr(entity, attribute, [*(getattr(entity, attribute) or ()), member])


def add_shape(ifc, part):
    body = shape_of(part, "Body")
    shape = ifc.createIfcShapeRepresentation(body.ContextOfItems, "FootPrint", "SweptSolid", body.Items)
    add_to(part.Representation, "Representations", shape)


ADDITIONS = {
    "colour": lambda f: f.createIfcStyledItem(shape_of(last_part(f), "Body").Items[0], [a_colour(f)]),
    "CAD layer": lambda f: f.createIfcPresentationLayerAssignment(
        MARK, None, [shape_of(last_part(f), "Body")]
    ),
    "aspect": lambda f: f.createIfcShapeAspect([], MARK, None, True, last_part(f).Representation),
    "shape": lambda f: add_shape(f, last_part(f)),
    "property of the record": lambda f: add_to(first(f, "IfcPropertySet"), "HasProperties", a_property(f)),
    "quantity": lambda f: add_to(
        first(f, "IfcElementQuantity"), "Quantities", f.createIfcQuantityLength(MARK, None, None, 1.0)
    ),
    "property of a type": lambda f: add_to(
        first(f, "IfcMemberType"),
        "HasPropertySets",
        rooted(f, "IfcPropertySet", Name=MARK, HasProperties=[a_property(f)]),
    ),
    "property of a material": lambda f: f.createIfcMaterialProperties(
        MARK, None, [a_property(f)], material_of(first(f, "IfcBuildingElementPart"))
    ),
}


@pytest.mark.parametrize("addition", ADDITIONS)
def test_what_is_added_without_a_relationship_is_kept_or_named(addition):
    ifc = ifcopenshell.file.from_string(made("framed", "IFC4")[0])
    ADDITIONS[addition](ifc)
    assert outcome(ifc) == ("kept" if addition == "property of a material" else "named")


@pytest.mark.parametrize("name", ["frame.ifc", "parts-IFC4.ifc"])
@pytest.mark.parametrize("attribute", ["Description", "Tag"])
def test_an_edit_of_the_releases_parts_is_named_too(name, attribute):
    ifc = ifcopenshell.open(FILES / name)
    wall = next(each for each in ifc.by_type("IfcWall") if parts_of(each))
    setattr(parts_of(wall)[0], attribute, MARK)
    assert f'cannot be kept: "{MARK}"' in refusal(ifc, wall, "standard")


def test_a_loss_is_named_with_its_value_and_goes_with_allow_loss():
    b, wall, _ = converted()
    parts_of(wall)[0].Description = "Fire taped"
    loss = 'The descriptions of its parts cannot be kept: "Fire taped".'
    assert loss in refusal(b.ifc, wall, "standard")
    assert convert(b.ifc, wall, "standard", allow_loss=True)[1].losses == (loss,)


def test_a_type_that_was_edited_before_it_was_used_again_is_not_taken_for_ours():
    b, _, _ = converted(**FRAMED)
    first(b.ifc, "IfcMemberType").Description = MARK
    second = b.wall(layers=STUD_WALL[1:2], length=1300, height=1000)
    second, _ = convert(b.ifc, second, "elemented", **FRAMED)
    assert MARK in refusal(b.ifc, second, "standard")


def test_what_the_wall_itself_also_has_is_no_loss():
    b, wall, _ = converted()
    reference = b.new("IfcClassificationReference", None, "21.22")
    b.rooted(
        "IfcRelAssociatesClassification",
        RelatingClassification=reference,
        RelatedObjects=[wall, *parts_of(wall)],
    )
    assert convert(b.ifc, wall, "standard")[1].losses == ()


@pytest.mark.parametrize("is_painted", [False, True])
def test_a_wall_of_one_part_gets_its_own_colour_back_unless_the_part_was_painted(is_painted):
    b = Building()
    wall = b.wall(layers=[("Brick", 100), ("Air", 50)])
    red, grey = (b.new("IfcSurfaceStyle", name, "BOTH", a_colour(b.ifc).Styles) for name in ("Red", "Grey"))
    b.new("IfcStyledItem", shape_of(wall, "Body").Items[0], [grey])
    look = b.new(
        "IfcStyledRepresentation", b.contexts["Body"], None, None, [b.new("IfcStyledItem", None, [red])]
    )
    b.new("IfcMaterialDefinitionRepresentation", None, None, [look], b.material("Brick"))
    wall, _ = convert(b.ifc, wall, "elemented")
    if is_painted:
        shape_of(parts_of(wall)[0], "Body").Items[0].StyledByItem[0].Styles = [a_colour(b.ifc)]
    (item,) = shape_of(convert(b.ifc, wall, "standard")[0], "Body").Items
    assert item.StyledByItem[0].Styles[0].Name == (MARK if is_painted else "Grey")


@pytest.mark.parametrize("version", [1, 2])
def test_the_colours_that_parts_have_from_the_bodys_items_are_noted_and_no_loss(version):
    b = Building()
    wall = b.reference_view_wall()
    for item, name in zip(shape_of(wall, "Body").Items, "ABC", strict=True):
        b.new("IfcStyledItem", item, [b.new("IfcSurfaceStyle", name, "BOTH", a_colour(b.ifc).Styles)])
    wall, _ = convert(b.ifc, wall, "elemented")
    if version == 1:
        as_version_1(b)
    _, result = convert(b.ifc, wall, "standard")
    assert result.losses == ()
    assert re.fullmatch('The colours of its parts cannot be kept: .*"B" and "C".', result.notes[-1])


def as_version_1(b):
    """Rewrite the record of plain parts as version 1, in which a layer has the signature of its one piece."""
    version, text = first(b.ifc, "IfcPropertySet").HasProperties
    record = json.loads(text.NominalValue.wrappedValue)
    for layer in record["layers"]:
        layer["signature"] = layer.pop("pieces")[0]["signature"]
    for key in ("facts", "common_facts", "outside", "own_items", "span", "schema"):
        del record[key]
    version.NominalValue, text.NominalValue = b.new("IfcInteger", 1), b.new("IfcText", json.dumps(record))


def test_a_type_made_for_the_strict_profile_is_compared_too():
    b = Building()
    wall = b.wall()
    b.add_type(wall, material=b.layer_set())
    wall, _ = convert(b.ifc, wall, "elemented", wallwright.Settings(profile="strict"))
    wall.IsTypedBy[0].RelatingType.Description = MARK
    assert f'The descriptions of its type cannot be kept: "{MARK}"' in refusal(b.ifc, wall, "standard")


# Frames, piece by piece


def studs_of(wall):
    return [part for part in parts_of(wall) if part.Name == "Common stud"]


def move(b, part, x=0, y=0):
    position = part.ObjectPlacement.RelativePlacement
    old = position.Location.Coordinates
    position.Location = b.point(old[0] + x, old[1] + y, old[2])


def test_two_moves_that_cancel_are_an_edit():
    b, wall, _ = converted(length=3000, **FRAMED)
    for stud, x in zip(studs_of(wall), (-100, 100), strict=False):
        move(b, stud, x)
    assert "Layer 2 is made of" in refusal(b.ifc, wall, "standard")


def test_two_moves_that_cancel_are_an_edit_of_the_releases_frame_too():
    b, b.ifc = Building(), ifcopenshell.open(FILES / "frame.ifc")
    wall = first(b.ifc, "IfcWall")
    studs = [part for part in parts_of(wall) if part.Name.endswith("stud")]
    for stud, x in zip(studs, (20.0, -20.0), strict=False):
        point = stud.ObjectPlacement.RelativePlacement.Location
        point.Coordinates = (point.Coordinates[0] + x, *point.Coordinates[1:])
    assert "is made of" in refusal(b.ifc, wall, "standard")


def with_new_global_ids(ifc):
    for entity in ifc.by_type("IfcRoot"):
        entity.GlobalId = ifcopenshell.guid.new()
    return ifc


def rounded(ifc):
    """As a program that writes six significant digits would save it. Texts stay as they are."""

    def shorter(match):
        return match[0] if match[0][0] == "'" else f"{float(match[0]):.5E}"

    return ifcopenshell.file.from_string(re.sub(r"'[^']*'|\d+\.\d*(?:E[-+]?\d+)?", shorter, ifc.to_string()))


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize("saved", [renumbered, with_new_global_ids, rounded])
def test_another_programs_saving_is_no_edit(saved, schema):
    b, _, _ = converted(schema, length=2345.6789, **FRAMED)
    ifc = saved(b.ifc)
    wall, result = convert(ifc, first(ifc, "IfcWall"), "standard")
    assert result.notes == ()
    assert layers_of(ifc, wall) == [
        ("Plasterboard", 0, 12.5),
        ("Timber studs", 12.5, 152.5),
        ("OSB", 152.5, 167.5),
    ]
    assert not ifc.by_type("IfcTypeObject")


def test_sheets_of_another_material_give_it_to_their_layer():
    b, wall, _ = converted(**FRAMED)
    sheets = [part for part in parts_of(wall) if material_of(part).Name == "OSB"]
    sheets[0].HasAssociations[0].RelatingMaterial = plywood = b.material("Plywood")
    wall, _ = convert(b.ifc, wall, "standard")
    assert material_of(wall).ForLayerSet.MaterialLayers[2].Material == plywood


def test_one_sheet_of_another_material_is_a_loss():
    b, wall, _ = converted(**FRAMED)
    sheet = parts_of(wall)[-1]
    association = sheet.HasAssociations[0]
    association.RelatedObjects = [each for each in association.RelatedObjects if each != sheet]
    b.associate("Plywood", sheet)
    assert 'materials of its parts cannot be kept: "Plywood"' in refusal(b.ifc, wall, "standard")


def test_an_edit_beside_a_frame_leaves_the_frame_ours():
    b = Building()
    wall, _ = convert(b.ifc, b.wall(layers=[("Brick", 100), ("Timber studs", 140)]), "elemented", **FRAMED)
    move(b, parts_of(wall)[0], y=-40)
    wall, _ = convert(b.ifc, wall, "standard")
    assert layers_of(b.ifc, wall) == [("Brick", -40, 60), (None, 60, 100), ("Timber studs", 100, 240)]


@pytest.mark.parametrize("shift", [{"y": 30_000}, {"y": -1200}, {"x": 30_000}])
def test_a_part_far_from_the_rest_is_refused_whatever_is_allowed(shift):
    b, wall, _ = converted()
    move(b, parts_of(wall)[0], **shift)
    before = statements(b.ifc)
    assert 'between "Plasterboard" and the rest' in refusal(b.ifc, wall, "standard", allow_loss=True)
    assert statements(b.ifc) == before
