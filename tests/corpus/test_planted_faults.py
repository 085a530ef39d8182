"""A fault that is planted in a real wall is found on the right element, and no other error with it."""

import ifcopenshell.guid
import ifcopenshell.util.element
import ifcopenshell.util.unit
import pytest
from ifcopenshell.util.element import copy, copy_deep

import wallwright
from rule_cases.case import add_shape, parts_of, shape_of

MODELS = {
    "Revit, IFC2X3": "ifc-roundtrip/Revit_2014_Wall_Attach_Top_Roof_--IFCExporter_2_9_0_CV_2_0_.ifc.ifc",
    "Revit, IFC4": "ibpsa/RE19-Sandwich-wall-with-windows.ifc",
    "Archicad, IFC2X3, curved": "ifcopenshell-files/487.ifc",
    "Archicad, IFC4": "ibpsa/AC22-Space-suspended-ceiling-raised-floor-01.ifc",
    "Vectorworks, IFC2X3": "hypar/wall_with_window_vectorworks.ifc",
    "AutoCAD, IFC2X3": "ifcopenshell-files/acad2010_walls.ifc",
    "Bonsai, IFC4": "ifcopenshell/project0-walls.ifc",
    "buildingSMART, IFC4X3": "bsi-ifc43-samples/wall-extruded-solid.ifc",
}


class Site:
    """A real wall, with a usage and a shape of its own. A fault that lies elsewhere returns its element."""

    def __init__(self, ifc):
        self.ifc, self.wall = ifc, ifc.by_type("IfcWall")[0]
        self.mm = 0.001 / ifcopenshell.util.unit.calculate_unit_scale(ifc)
        [old] = [each for each in self.wall.HasAssociations if each.is_a("IfcRelAssociatesMaterial")]
        self.usage = copy_deep(ifc, old.RelatingMaterial, exclude=["IfcMaterial"])
        self.leave(old, "RelatedObjects")
        self.associate(self.usage, self.wall)
        self.wall.Representation = copy_deep(
            ifc, self.wall.Representation, exclude=["IfcRepresentationContext"]
        )
        self.body, self.axis = shape_of(self.wall, "Body"), shape_of(self.wall, "Axis")

    def rooted(self, ifc_class, **attributes):
        return self.ifc.create_entity(
            ifc_class, ifcopenshell.guid.new(), self.wall.OwnerHistory, **attributes
        )

    def associate(self, material, element):
        self.rooted("IfcRelAssociatesMaterial", RelatingMaterial=material, RelatedObjects=[element])

    def leave(self, relationship, attribute):
        if others := [each for each in getattr(relationship, attribute) if each != self.wall]:
            setattr(relationship, attribute, others)
        else:
            self.ifc.remove(relationship)

    def point(self, *millimetres):
        return self.ifc.createIfcCartesianPoint([each * self.mm for each in millimetres])

    def draw_axis(self, *points):
        self.axis.Items = [self.ifc.createIfcPolyline([self.point(*each) for each in points])]

    def keep_only(self, shape):
        self.wall.Representation.Representations = [shape]

    def retype(self, ifc_class):
        wall_type = self.rooted(ifc_class, Name="Planted", PredefinedType="NOTDEFINED")
        for relationship in self.ifc.by_type("IfcRelDefinesByType"):
            self.leave(relationship, "RelatedObjects")
        self.rooted("IfcRelDefinesByType", RelatingType=wall_type, RelatedObjects=[self.wall])
        return wall_type

    def extrusion(self):
        item = self.body.Items[0]
        while item.is_a("IfcBooleanResult"):
            item = item.FirstOperand
        return item

    def shift(self, product, *millimetres):
        position = self.ifc.createIfcAxis2Placement3D(self.point(*millimetres))
        product.ObjectPlacement = self.ifc.createIfcLocalPlacement(product.ObjectPlacement, position)
        return product

    def void(self, low, high):
        """Void the wall by a box, in millimetres."""
        (x0, y0, z0), (x1, y1, z1) = low, high
        corners = [self.point(*each) for each in ((x0, y0), (x1, y0), (x1, y1), (x0, y1))]
        outline = self.ifc.createIfcPolyline(corners + corners[:1])
        box = self.ifc.createIfcExtrudedAreaSolid(
            self.ifc.createIfcArbitraryClosedProfileDef("AREA", None, outline),
            self.ifc.createIfcAxis2Placement3D(self.point(0, 0, z0)),
            self.ifc.createIfcDirection((0.0, 0.0, 1.0)),
            (z1 - z0) * self.mm,
        )
        body = self.ifc.createIfcShapeRepresentation(self.body.ContextOfItems, "Body", "SweptSolid", [box])
        shape = self.ifc.createIfcProductDefinitionShape(Representations=[body])
        opening = self.rooted(
            "IfcOpeningElement", ObjectPlacement=self.wall.ObjectPlacement, Representation=shape
        )
        self.rooted("IfcRelVoidsElement", RelatingBuildingElement=self.wall, RelatedOpeningElement=opening)
        return self.shift(opening, 0, 0, 0)

    def convert(self, **options):
        """Make the wall an elemented case, and return its parts."""
        step_id = self.wall.id()
        wallwright.convert(self.ifc, "elemented", walls=[step_id], **options)
        self.wall = self.ifc.by_id(step_id)
        return parts_of(self.wall)


FAULTS = []


def plants(rule):
    return lambda plant: FAULTS.append(pytest.param(rule, plant, id=plant.__name__))


@plants("layer-thickness-mismatch")
def layers_4_mm_thicker(site):
    site.usage.ForLayerSet.MaterialLayers[-1].LayerThickness += 4 * site.mm


@plants("layer-thickness-mismatch")
def layers_2_mm_thinner(site):
    site.usage.ForLayerSet.MaterialLayers[0].LayerThickness -= 2 * site.mm


@plants("layer-offset-mismatch")
def layers_2_mm_aside(site):
    site.usage.OffsetFromReferenceLine += 2 * site.mm


@plants("layer-offset-mismatch")
def other_sense(site):
    site.usage.DirectionSense = "NEGATIVE" if site.usage.DirectionSense == "POSITIVE" else "POSITIVE"


@plants("wrong-layer-direction")
def layers_of_a_slab(site):
    site.usage.LayerSetDirection = "AXIS3"


@plants("invalid-layer-thickness")
def negative_layer(site):
    site.usage.ForLayerSet.MaterialLayers[0].LayerThickness *= -1


@plants("multiple-materials")
def second_material(site):
    site.associate(site.ifc.createIfcMaterial("Planted"), site.wall)


@plants("missing-axis")
def no_axis(site):
    site.keep_only(site.body)


@plants("missing-body")
def no_body(site):
    site.keep_only(site.axis)


@plants("body-not-extruded")
def mapped_body(site):
    origin = site.ifc.createIfcAxis2Placement3D(site.point(0, 0, 0))
    source = site.ifc.createIfcRepresentationMap(origin, copy(site.ifc, site.body))
    target = site.ifc.createIfcCartesianTransformationOperator3D(LocalOrigin=origin.Location)
    site.body.Items = [site.ifc.createIfcMappedItem(source, target)]
    site.body.RepresentationType = "MappedRepresentation"


@plants("extrusion-not-vertical")
def leaning_by_a_degree(site):
    site.extrusion().ExtrudedDirection = site.ifc.createIfcDirection((0.0, 0.0175, 1.0))


@plants("axis-not-along-x")
def axis_along_y(site):
    site.draw_axis((0, 0), (0, 3000))


@plants("axis-not-line-or-arc")
def kinked_axis(site):
    site.draw_axis((0, 0), (1500, 10), (3000, 0))


@plants("invalid-axis")
def closed_axis(site):
    site.draw_axis((0, 0), (3000, 0), (0, 100), (0, 0))


@plants("duplicate-representation")
def second_body(site):
    add_shape(site.wall, copy(site.ifc, site.body))


@plants("items-do-not-match-type")
def body_called_a_brep(site):
    site.body.RepresentationType = "Brep"


@plants("broken-placement")
def placement_loops(site):
    site.wall.ObjectPlacement.PlacementRelTo = site.wall.ObjectPlacement


@plants("aggregation-cycle")
def part_of_itself(site):
    site.rooted("IfcRelAggregates", RelatingObject=site.wall, RelatedObjects=[site.wall])


@plants("element-without-location")
def no_storey(site):
    site.leave(site.wall.ContainedInStructure[0], "RelatedElements")


@plants("wrong-type-class")
def slab_type(site):
    site.retype("IfcSlabType")


@plants("usage-on-type")
def usage_on_type(site):
    wall_type = site.retype("IfcWallType")
    site.associate(site.usage, wall_type)
    return wall_type


@plants("opening-misses-wall")
def opening_far_above(site):
    position = site.ifc.createIfcAxis2Placement3D(site.point(0, 0, 50_000))
    opening = site.rooted(
        "IfcOpeningElement",
        ObjectPlacement=site.ifc.createIfcLocalPlacement(site.wall.ObjectPlacement, position),
        Representation=site.ifc.createIfcProductDefinitionShape(Representations=[copy(site.ifc, site.body)]),
    )
    site.rooted("IfcRelVoidsElement", RelatingBuildingElement=site.wall, RelatedOpeningElement=opening)
    return opening


@plants("unmeasurable-body")
def no_depth(site):
    site.extrusion().Depth = 0.0


@plants("missing-material")
def layers_of_no_material(site):
    for layer in site.usage.ForLayerSet.MaterialLayers:
        layer.Material = None


@plants("opening-not-through")
def hatch_half_way_through(site):
    total = sum(layer.LayerThickness for layer in site.usage.ForLayerSet.MaterialLayers)
    sense = 1 if site.usage.DirectionSense == "POSITIVE" else -1
    middle = (site.usage.OffsetFromReferenceLine + sense * total / 2) / site.mm
    opening = site.void((350, middle, 100), (450, middle + 1000, 300))
    site.rooted(
        "IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=site.rooted("IfcDoor")
    )
    return opening


@plants("quantity-mismatch")
def width_of_a_thicker_wall(site):
    total = sum(layer.LayerThickness for layer in site.usage.ForLayerSet.MaterialLayers)
    width = site.ifc.createIfcQuantityLength("NominalWidth", LengthValue=1.1 * total)
    quantities = site.rooted("IfcElementQuantity", Name="BaseQuantities", Quantities=[width])
    site.rooted(
        "IfcRelDefinesByProperties", RelatedObjects=[site.wall], RelatingPropertyDefinition=quantities
    )


@plants("wrong-storey")
def listed_in_a_storey_far_above(site):
    """The storeys are new, since some of these walls stand in none."""
    building = site.rooted("IfcBuilding")
    storeys = [site.rooted("IfcBuildingStorey", ObjectPlacement=site.wall.ObjectPlacement) for _ in range(2)]
    for n, storey in enumerate(storeys):
        site.shift(storey, 0, 0, 25_000 * n)
    site.rooted("IfcRelAggregates", RelatingObject=building, RelatedObjects=storeys)
    site.leave(site.wall.ContainedInStructure[0], "RelatedElements")
    site.rooted(
        "IfcRelContainedInSpatialStructure", RelatingStructure=storeys[1], RelatedElements=[site.wall]
    )


@plants("overlapping-parts")
def part_drawn_twice(site):
    part = site.convert()[0]
    twin = copy(site.ifc, part)
    twin.GlobalId, twin.Representation = "3" + "z" * 21, copy(site.ifc, part.Representation)
    site.wall.IsDecomposedBy[0].RelatedObjects += (twin,)
    return twin


@plants("stray-part")
def wall_moved_without_its_parts(site):
    for part in site.convert():
        part.ObjectPlacement.RelativePlacement = site.ifc.createIfcAxis2Placement3D(site.point(0, 30_000, 0))


@plants("parts-differ-from-type")
def type_thicker_than_the_parts(site):
    layer_set = copy_deep(site.ifc, site.usage.ForLayerSet, exclude=["IfcMaterial"])
    layer_set.MaterialLayers[0].LayerThickness += 3 * site.mm
    site.convert()
    site.associate(layer_set, site.retype("IfcWallType"))


@plants("member-in-opening")
def opening_made_after_the_frame(site):
    parts = site.convert(framing="metric-600", frame_layer="thickest")
    if not any(part.is_a("IfcMember") for part in parts):
        pytest.skip("this wall cannot be framed")
    site.void((-100, -2000, 300), (1400, 2000, 600))


@pytest.mark.parametrize(("rule", "plant"), FAULTS)
@pytest.mark.parametrize("source", MODELS)
def test_planted_fault(shared, source, rule, plant):
    model = wallwright.open(shared / "corpus" / MODELS[source])
    site = Site(model.ifc)
    before = {(finding.rule, finding.step_id) for finding in wallwright.check(model)}
    culprit = rule, (plant(site) or site.wall).id()

    new = {(f.rule, f.step_id): f for f in wallwright.check(model) if (f.rule, f.step_id) not in before}

    assert culprit in new
    assert [finding for key, finding in new.items() if key != culprit and finding.severity == "error"] == []
    if new[culprit].fix:
        assert wallwright.fix(model, unsafe=True, only=[new[culprit]]).changes
