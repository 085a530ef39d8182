"""Write the example house: valid IFC4 with four deliberate faults, and the same bytes every time.

python scripts/dev.py house house.ifc
"""

import argparse
import math
import uuid
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import ifcopenshell
import ifcopenshell.guid
from ifcopenshell.api import context, material, style, unit

from example import plan

Entity = Any
Vector = Sequence[float]
FRAME = 70
RAFTERS, RAFTER_WIDTH, RAFTER_DEPTH, OVERHANG = 9, 70, 180, 250


class House:
    def __init__(self) -> None:
        self.ifc = ifcopenshell.file(schema="IFC4")
        self.new = self.ifc.create_entity
        self.related: dict[tuple[str, Entity], list[Entity]] = {}
        project = self.new("IfcProject", Name="Example house")
        kinds = (("LENGTHUNIT", "MILLI"), ("AREAUNIT", None), ("VOLUMEUNIT", None), ("PLANEANGLEUNIT", None))
        units = [unit.add_si_unit(self.ifc, kind, prefix) for kind, prefix in kinds]
        project.UnitsInContext = self.new("IfcUnitAssignment", units)
        model = context.add_context(self.ifc, "Model")
        self.body = context.add_context(self.ifc, "Model", "Body", "MODEL_VIEW", parent=model)
        self.axis = context.add_context(self.ifc, "Model", "Axis", "GRAPH_VIEW", parent=model)
        building = self.part("IfcBuilding", "House", self.part("IfcSite", "Plot", project))
        self.storeys = {
            name: self.part("IfcBuildingStorey", name, building, at=(0, 0, z), Elevation=float(z))
            for name, z in plan.ELEVATIONS.items()
        }
        self.styles, self.materials = {}, {}
        for name in plan.COLOURS:
            self.styles[name] = self.style(name)
            self.materials[name] = material.add_material(self.ifc, name)
            style.assign_material_style(self.ifc, self.materials[name], self.styles[name], self.body)
        self.layer_sets, self.types = {}, {}
        for ifc_class, types in ("IfcWallType", plan.WALL_TYPES), ("IfcSlabType", plan.SLAB_TYPES):
            for name, layers in types.items():
                self.layer_sets[name] = self.layer_set(name, layers)
                self.types[name] = self.new(ifc_class, Name=name, PredefinedType="NOTDEFINED")
                self.relate("IfcRelAssociatesMaterial", self.layer_sets[name], self.types[name])

    def style(self, name: str) -> Entity:
        colour = self.new("IfcColourRgb", None, *plan.COLOURS[name])
        return self.new("IfcSurfaceStyle", name, "BOTH", [self.new("IfcSurfaceStyleShading", colour, 0.0)])

    def layer_set(self, name: str, layers: plan.Layers) -> Entity:
        made = [self.new("IfcMaterialLayer", self.materials[m], float(t), Name=m) for m, t in layers]
        return self.new("IfcMaterialLayerSet", made, name)

    def relate(self, ifc_class: str, relating: Entity, related: Entity) -> None:
        self.related.setdefault((ifc_class, relating), []).append(related)

    def point(self, coordinates: Vector, ifc_class: str = "IfcCartesianPoint") -> Entity:
        # Rounded, since sines differ in their last digit from platform to platform.
        return self.new(ifc_class, [round(float(each), 9) for each in coordinates])

    def direction(self, ratios: Vector) -> Entity:
        return self.point(ratios, "IfcDirection")

    def position(self, at: Vector = (0, 0, 0), z: Vector = (0, 0, 1), x: Vector = (1, 0, 0)) -> Entity:
        return self.new("IfcAxis2Placement3D", self.point(at), self.direction(z), self.direction(x))

    def prism(self, outline: Sequence[Vector], depth: float, position: Entity = None) -> Entity:
        corners = [self.point(corner) for corner in outline]
        curve = self.new("IfcPolyline", [*corners, corners[0]])
        profile, up = self.new("IfcArbitraryClosedProfileDef", "AREA", None, curve), self.direction((0, 0, 1))
        return self.new("IfcExtrudedAreaSolid", profile, position or self.position(), up, float(depth))

    def box(self, low: Vector, high: Vector) -> Entity:
        (x0, y0, z0), (x1, y1, z1) = low, high
        return self.prism([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], z1 - z0, self.position((0, 0, z0)))

    def painted(self, item: Entity, name: str) -> Entity:
        self.new("IfcStyledItem", item, [self.styles[name]])
        return item

    def product(
        self,
        ifc_class: str,
        name: str,
        parent: Entity,
        body: Sequence[Entity] = (),
        at: Vector = (0, 0, 0),
        x: Vector = (1, 0, 0),
        **attributes: Any,
    ) -> Entity:
        above = getattr(parent, "ObjectPlacement", None)
        placement = self.new("IfcLocalPlacement", above, self.position(at, x=x))
        product = self.new(ifc_class, Name=name, ObjectPlacement=placement, **attributes)
        if body:
            kind = "Clipping" if body[0].is_a("IfcBooleanClippingResult") else "SweptSolid"
            shape = self.new("IfcShapeRepresentation", self.body, "Body", kind, body)
            product.Representation = self.new("IfcProductDefinitionShape", None, None, [shape])
        return product

    def part(self, ifc_class: str, name: str, whole: Entity, *body: Entity, **attributes: Any) -> Entity:
        part = self.product(ifc_class, name, whole, body, **attributes)
        self.relate("IfcRelAggregates", whole, part)
        return part

    def element(self, ifc_class: str, name: str, storey: str, *body: Entity, **attributes: Any) -> Entity:
        element = self.product(ifc_class, name, self.storeys[storey], body, **attributes)
        self.relate("IfcRelContainedInSpatialStructure", self.storeys[storey], element)
        return element

    def made_of(self, name: str, element: Entity) -> None:
        self.relate("IfcRelAssociatesMaterial", self.materials[name], element)

    def finish(self) -> None:
        """Write the relationships, and replace every value that would differ from run to run."""
        for (ifc_class, relating), related in self.related.items():
            relationship = self.new(ifc_class)
            relationship[4], relationship[5] = (
                (relating, related) if ifc_class == "IfcRelAggregates" else (related, relating)
            )
        for each in self.ifc.by_type("IfcRoot"):
            seed = uuid.uuid5(uuid.NAMESPACE_OID, f"wallwright example {each.id()}")
            each.GlobalId = ifcopenshell.guid.compress(seed.hex)
        self.ifc.header.file_description.description = ("ViewDefinition [DesignTransferView]",)
        header = self.ifc.header.file_name
        header.name, header.time_stamp = "house.ifc", "2026-01-01T00:00:00"
        header.preprocessor_version, header.originating_system = "IfcOpenShell", "wallwright example"


def wall_body(house: House, wall: plan.Wall) -> Entity:
    length, thickness = wall.length, wall.thickness
    start, end = (thickness * mitred for mitred in wall.mitred)
    body = house.prism([(0, 0), (length, 0), (length - end, thickness), (start, thickness)], wall.height)
    for side in (-1, 1) if wall.gable else ():
        normal = (side * math.sin(plan.PITCH), 0, math.cos(plan.PITCH))
        slope = house.new("IfcPlane", house.position((length / 2, 0, plan.RIDGE), normal, (0, 1, 0)))
        above = house.new("IfcHalfSpaceSolid", slope, False)
        body = house.new("IfcBooleanClippingResult", "DIFFERENCE", body, above)
    return house.painted(body, plan.WALL_TYPES[wall.type_name][0][0])


def wall_material(house: House, wall: plan.Wall, fault: str | None) -> Entity:
    layer_set = house.layer_sets[wall.type_name]
    if fault == "layers-without-usage":
        return layer_set
    if fault == "layers-differ-from-type":
        layer_set = house.layer_set("Timber frame 250, cedar", (("Cedar cladding", 25), *plan.FRAME_CORE))
    offset = -wall.thickness / 2 if fault == "layer-offset-mismatch" else 0.0
    return house.new("IfcMaterialLayerSetUsage", layer_set, "AXIS2", "POSITIVE", offset)


def add_wall(house: House, wall: plan.Wall) -> Entity:
    fault = plan.FAULTS.get(wall.name)
    ifc_class = "IfcWall" if fault == "layers-without-usage" else "IfcWallStandardCase"
    along = [(end - start) / wall.length for start, end in zip(wall.start, wall.end, strict=True)]
    body = wall_body(house, wall)
    element = house.element(ifc_class, wall.name, wall.storey, body, at=(*wall.start, 0), x=(*along, 0))
    if fault != "missing-axis":
        line = house.new("IfcPolyline", [house.point((0, 0)), house.point((wall.length, 0))])
        axis = house.new("IfcShapeRepresentation", house.axis, "Axis", "Curve2D", [line])
        element.Representation.Representations = (axis, *element.Representation.Representations)
    house.relate("IfcRelAssociatesMaterial", wall_material(house, wall, fault), element)
    house.relate("IfcRelDefinesByType", house.types[wall.type_name], element)
    for opening in wall.openings:
        add_opening(house, wall, element, opening)
    return element


def add_opening(house: House, wall: plan.Wall, host: Entity, opening: plan.Opening) -> None:
    width, height = float(opening.width), float(opening.height)
    hole = house.box((0, -50, 0), (width, wall.thickness + 50, height))
    void = house.product("IfcOpeningElement", "Opening", host, [hole], (opening.start, 0, opening.sill))
    house.new("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=void)
    size: dict[str, Any] = {"OverallWidth": width, "OverallHeight": height}
    name = f"{opening.kind} {opening.width} × {opening.height}"
    filling = house.product(f"Ifc{opening.kind}", name, void, joinery(house, opening), **size)
    house.new("IfcRelFillsElement", RelatingOpeningElement=void, RelatedBuildingElement=filling)
    house.relate("IfcRelContainedInSpatialStructure", house.storeys[wall.storey], filling)


def joinery(house: House, opening: plan.Opening) -> list[Entity]:
    """Model a window or door as a frame around glass or a leaf, with a mullion about every 900 mm."""
    width, height, glazed = opening.width, opening.height, opening.kind == "Window"
    lights = math.ceil(width / 900) if glazed else 1
    posts = [n * (width - FRAME) / lights for n in range(lights + 1)]
    foot = FRAME * glazed
    bars = [house.box((x, 50, foot), (x + FRAME, 120, height - FRAME)) for x in posts]
    bars += [house.box((0, 50, z), (width, 120, z + FRAME)) for z in [height - FRAME] + [0] * glazed]
    infill = house.box((FRAME, 75, foot), (width - FRAME, 100, height - FRAME))
    return [
        *(house.painted(bar, "Painted timber") for bar in bars),
        house.painted(infill, "Glass" if glazed else "Zinc"),
    ]


def slab_body(house: House, type_name: str, size: Vector, top: Entity) -> Entity:
    """Extrude a rectangle down from the plane of its top face."""
    (x, y), layers = size, plan.SLAB_TYPES[type_name]
    body = house.prism([(0, 0), (x, 0), (x, y), (0, y)], sum(thickness for _, thickness in layers), top)
    body.ExtrudedDirection.DirectionRatios = 0.0, 0.0, -1.0
    return house.painted(body, layers[0][0])


def give_layers(house: House, slab: Entity, type_name: str) -> None:
    usage = house.new("IfcMaterialLayerSetUsage", house.layer_sets[type_name], "AXIS3", "NEGATIVE", 0.0)
    house.relate("IfcRelAssociatesMaterial", usage, slab)
    house.relate("IfcRelDefinesByType", house.types[type_name], slab)


def add_floors(house: House) -> None:
    for name, storey, low, high in plan.SLABS:
        house.made_of("Concrete", house.element("IfcSlab", name, storey, house.box(low, high)))
    body = slab_body(house, plan.FLOOR, (plan.WIDTH, plan.DEPTH), house.position())
    floor = house.element("IfcSlab", "Upper slab", plan.UPPER, body, PredefinedType="FLOOR")
    give_layers(house, floor, plan.FLOOR)


def add_roof(house: House) -> None:
    """Add the roof. Only its north pitch is covered, so that pictures show the walls under the rafters."""
    rafter = RAFTER_DEPTH / math.cos(plan.PITCH)
    foot = plan.EAVES - OVERHANG * math.tan(plan.PITCH)

    def rafter_body(eaves: float, x: float) -> Entity:
        ridge = plan.DEPTH / 2
        outline = [(eaves, foot), (ridge, plan.RIDGE), (ridge, plan.RIDGE + rafter), (eaves, foot + rafter)]
        return house.prism(outline, RAFTER_WIDTH, house.position((x, 0, 0), z=(1, 0, 0), x=(0, 1, 0)))

    rafters = house.element("IfcElementAssembly", "Rafters", plan.UPPER, PredefinedType="RIGID_FRAME")
    for n in range(RAFTERS):
        for eaves in (-OVERHANG, plan.DEPTH + OVERHANG):
            body = rafter_body(eaves, n * (plan.WIDTH - RAFTER_WIDTH) / (RAFTERS - 1))
            house.made_of("Glulam", house.part("IfcMember", "Rafter", rafters, body, PredefinedType="RAFTER"))
    roof = house.element("IfcRoof", "Roof", plan.UPPER, PredefinedType="GABLE_ROOF")
    sine, cosine = math.sin(plan.PITCH), math.cos(plan.PITCH)
    depth = sum(thickness for _, thickness in plan.SLAB_TYPES[plan.ROOF])
    ridge = -100, plan.DEPTH / 2 + depth * sine, plan.RIDGE + rafter + depth * cosine
    size = plan.WIDTH + 200, (plan.DEPTH / 2 + OVERHANG) / cosine
    body = slab_body(house, plan.ROOF, size, house.position(ridge, z=(0, sine, cosine)))
    give_layers(house, house.part("IfcSlab", "North pitch", roof, body, PredefinedType="ROOF"), plan.ROOF)


def build() -> ifcopenshell.file:
    house = House()
    walls = {wall.name: add_wall(house, wall) for wall in plan.WALLS}
    for through, met_at, ending, end in plan.JOINS:
        house.new(
            "IfcRelConnectsPathElements",
            RelatingElement=walls[through],
            RelatingConnectionType=met_at,
            RelatingPriorities=(),
            RelatedElement=walls[ending],
            RelatedConnectionType=end,
            RelatedPriorities=(),
        )
    add_floors(house)
    add_roof(house)
    house.finish()
    return house.ifc


def write(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(build().to_string().encode("ascii"))
    return path


if __name__ == "__main__":
    parser = argparse.ArgumentParser("dev.py house", description="Write the example house.")
    parser.add_argument("output", type=Path)
    print(write(parser.parse_args().output))
