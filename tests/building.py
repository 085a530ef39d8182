"""Small valid models for tests, written with plain IfcOpenShell. Lengths are given in millimetres."""

import math
import uuid

import ifcopenshell
import ifcopenshell.guid

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3")
UNITS = {"mm": 1.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
LAYERS = (("Brick", 115), ("Mineral wool", 160), ("Plaster", 25))


class Building:
    """A project with one storey. `Building().wall()` is a standard case with nothing wrong."""

    def __init__(self, schema="IFC4", unit="mm"):
        self.schema, self.unit = schema, UNITS[unit]
        self.ifc = ifcopenshell.file(schema=schema)
        self.new = new = self.ifc.create_entity
        self._count, self._materials, self._layer_sets = 0, {}, {}
        maker = new("IfcOrganization", Name="Tests")
        user = new("IfcPersonAndOrganization", new("IfcPerson", FamilyName="Tests"), maker)
        application = new("IfcApplication", maker, "1", "Tests", "tests")
        self.history = new("IfcOwnerHistory", user, application, ChangeAction="NOCHANGE", CreationDate=0)
        model = new("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.position())
        self.contexts = {
            name: new(
                "IfcGeometricRepresentationSubContext", name, "Model", ParentContext=model, TargetView=view
            )
            for name, view in (("Body", "MODEL_VIEW"), ("Axis", "GRAPH_VIEW"))
        }
        units = new(
            "IfcUnitAssignment",
            [self._length_unit(unit), new("IfcSIUnit", UnitType="PLANEANGLEUNIT", Name="RADIAN")],
        )
        self.project = self.rooted(
            "IfcProject", Name="Test", RepresentationContexts=[model], UnitsInContext=units
        )
        self.building = self.rooted(
            "IfcBuilding", ObjectPlacement=self.placement(), CompositionType="ELEMENT"
        )
        self.aggregate(self.project, self.building)
        self.storey = self.add_storey("Ground floor", 0)

    def _length_unit(self, unit):
        metre = self.new(
            "IfcSIUnit", UnitType="LENGTHUNIT", Prefix="MILLI" if unit == "mm" else None, Name="METRE"
        )
        if unit in ("mm", "m"):
            return metre
        factor = self.new("IfcMeasureWithUnit", self.new("IfcLengthMeasure", self.unit / 1000), metre)
        dimensions = self.new("IfcDimensionalExponents", 1, 0, 0, 0, 0, 0, 0)
        return self.new(
            "IfcConversionBasedUnit", dimensions, "LENGTHUNIT", {"in": "inch", "ft": "foot"}[unit], factor
        )

    def rooted(self, ifc_class, **attributes):
        self._count += 1
        global_id = ifcopenshell.guid.compress(uuid.uuid5(uuid.NAMESPACE_OID, str(self._count)).hex)
        return self.new(ifc_class, global_id, self.history, **attributes)

    def add_storey(self, name, elevation):
        placement = self.placement(self.building, (0, 0, elevation))
        storey = self.rooted(
            "IfcBuildingStorey",
            Name=name,
            ObjectPlacement=placement,
            CompositionType="ELEMENT",
            Elevation=elevation / self.unit,
        )
        self.aggregate(self.building, storey)
        return storey

    def aside(self):
        """Return a place for `at` where no other wall stands."""
        return 0, 20_000 * len(self.ifc.by_type("IfcWall")), 0

    # Geometry

    def point(self, *coordinates):
        return self.new("IfcCartesianPoint", [float(each) / self.unit for each in coordinates])

    def direction(self, *ratios):
        return self.new("IfcDirection", [float(each) for each in ratios])

    def position(self, at=(0, 0, 0), z=(0, 0, 1), x=(1, 0, 0)):
        return self.new("IfcAxis2Placement3D", self.point(*at), self.direction(*z), self.direction(*x))

    def placement(self, parent=None, at=(0, 0, 0), degrees=0):
        x = math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0
        return self.new("IfcLocalPlacement", parent and parent.ObjectPlacement, self.position(at, x=x))

    def polyline(self, points, closed=False):
        points = [self.point(*each) for each in points]
        return self.new("IfcPolyline", points + points[:1] * closed)

    def arc(self, centre, radius, start, end):
        """From one angle to another, in radians. Clockwise where the end is the smaller."""
        circle = self.new(
            "IfcCircle", self.new("IfcAxis2Placement2D", self.point(*centre)), radius / self.unit
        )
        trims = ([self.new("IfcParameterValue", angle % math.tau)] for angle in (start, end))
        return self.new("IfcTrimmedCurve", circle, *trims, end > start, "PARAMETER")

    def composite(self, *curves):
        return self.new(
            "IfcCompositeCurve",
            [self.new("IfcCompositeCurveSegment", "CONTINUOUS", True, c) for c in curves],
            False,
        )

    def extrusion(self, outline, depth, position=None, direction=(0, 0, 1)):
        """Of a list of corners, or of a closed curve."""
        curve = (
            outline
            if isinstance(outline, ifcopenshell.entity_instance)
            else self.polyline(outline, closed=True)
        )
        profile = self.new("IfcArbitraryClosedProfileDef", "AREA", None, curve)
        return self.new(
            "IfcExtrudedAreaSolid",
            profile,
            position or self.position(),
            self.direction(*direction),
            depth / self.unit,
        )

    def box(self, low, high):
        (x0, y0, z0), (x1, y1, z1) = low, high
        return self.extrusion([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], z1 - z0, self.position((0, 0, z0)))

    def clipped(self, solid, at, normal):
        """Without all that lies on the side to which the normal points."""
        plane = self.new(
            "IfcPlane", self.position(at, normal, x=(1, 0, 0) if normal[1] or normal[2] else (0, 1, 0))
        )
        return self.new(
            "IfcBooleanClippingResult", "DIFFERENCE", solid, self.new("IfcHalfSpaceSolid", plane, False)
        )

    def mesh_box(self, low, high, tessellated=False, inside_out=False):
        corners = [(x, y, z) for z in (low[2], high[2]) for y in (low[1], high[1]) for x in (low[0], high[0])]
        faces = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]
        faces = [face[::-1] for face in faces] if inside_out else faces
        if tessellated:
            points = self.new("IfcCartesianPointList3D", [[each / self.unit for each in c] for c in corners])
            triangles = [[n + 1 for n in t] for a, b, c, d in faces for t in ((a, b, c), (a, c, d))]
            return self.new("IfcTriangulatedFaceSet", Coordinates=points, CoordIndex=triangles)
        points = [self.point(*corner) for corner in corners]
        bounds = [
            self.new("IfcFaceOuterBound", self.new("IfcPolyLoop", [points[n] for n in f]), True)
            for f in faces
        ]
        return self.new(
            "IfcFacetedBrep", self.new("IfcClosedShell", [self.new("IfcFace", [b]) for b in bounds])
        )

    def representation(self, identifier, *items, kind=None):
        kinds = {
            "IfcExtrudedAreaSolid": "SweptSolid",
            "IfcBooleanClippingResult": "Clipping",
            "IfcBooleanResult": "CSG",
            "IfcFacetedBrep": "Brep",
            "IfcTriangulatedFaceSet": "Tessellation",
            "IfcMappedItem": "MappedRepresentation",
        }
        context = self.contexts.get(identifier, self.contexts["Body"])
        return self.new(
            "IfcShapeRepresentation",
            context,
            identifier,
            kind or kinds.get(items[0].is_a(), "Curve2D"),
            items,
        )

    def mapped(self, item, at=(0, 0, 0), **operator):
        source = self.new("IfcRepresentationMap", self.position(), self.representation("Body", item))
        target = self.new("IfcCartesianTransformationOperator3D", LocalOrigin=self.point(*at), **operator)
        return self.new("IfcMappedItem", source, target)

    # Materials

    def material(self, name):
        if name not in self._materials:
            self._materials[name] = self.new("IfcMaterial", name)
        return self._materials[name]

    def layer_set(self, layers=LAYERS):
        """Of (material name or None, thickness) pairs. Equal lists give the same set."""
        key = tuple(layers)
        if key not in self._layer_sets:
            entities = [
                self.new("IfcMaterialLayer", name and self.material(name), t / self.unit)
                for name, t in layers
            ]
            self._layer_sets[key] = self.new("IfcMaterialLayerSet", entities, "Layers")
        return self._layer_sets[key]

    def usage(self, layers=LAYERS, sense="POSITIVE", offset=0):
        return self.new(
            "IfcMaterialLayerSetUsage", self.layer_set(layers), "AXIS2", sense, offset / self.unit
        )

    # Relationships

    def aggregate(self, whole, *parts):
        return self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)

    def contain(self, *elements, storey=None):
        return self.rooted(
            "IfcRelContainedInSpatialStructure",
            RelatingStructure=storey or self.storey,
            RelatedElements=elements,
        )

    def associate(self, material, *objects):
        material = self.material(material) if isinstance(material, str) else material
        return self.rooted("IfcRelAssociatesMaterial", RelatingMaterial=material, RelatedObjects=objects)

    def add_type(self, *elements, material=None, ifc_class="IfcWallType"):
        element_type = self.rooted(ifc_class, Name="Type", PredefinedType="NOTDEFINED")
        if elements:
            self.rooted("IfcRelDefinesByType", RelatingType=element_type, RelatedObjects=elements)
        if material:
            self.associate(material, element_type)
        return element_type

    def add_properties(self, element, name, **values):
        properties = [
            self.new("IfcPropertySingleValue", key, None, self.new("IfcLabel", v))
            for key, v in values.items()
        ]
        pset = self.rooted("IfcPropertySet", Name=name, HasProperties=properties)
        self.rooted("IfcRelDefinesByProperties", RelatingPropertyDefinition=pset, RelatedObjects=[element])
        return pset

    # Elements

    def element(
        self,
        ifc_class,
        name=None,
        *,
        parent=None,
        body=None,
        axis=None,
        material=None,
        at=(0, 0, 0),
        degrees=0,
    ):
        """Placed relative to its parent, and related to nothing. `body` is an item or a list of them."""
        shapes = [self.representation("Axis", axis)] if axis else []
        if body:
            shapes.append(self.representation("Body", *(body if isinstance(body, list) else [body])))
        shape = self.new("IfcProductDefinitionShape", None, None, shapes) if shapes else None
        placement = self.placement(parent or self.storey, at, degrees)
        element = self.rooted(ifc_class, Name=name, ObjectPlacement=placement, Representation=shape)
        if material:
            self.associate(material, element)
        return element

    def wall(
        self,
        name="Wall",
        *,
        ifc_class=None,
        length=4000,
        height=2800,
        layers=LAYERS,
        sense="POSITIVE",
        offset=0,
        radius=None,
        **given,
    ):
        """A layered wall in the storey. Give `body`, `axis` or `material` to replace one, or None to omit it.

        With a radius it is an arc that turns left, or right where the radius is negative.
        """
        low, high = sorted((offset, offset + sum(t for _, t in layers) * (1 if sense == "POSITIVE" else -1)))
        if "body" not in given:
            given["body"] = (
                self.ring(radius, length, low, high, height)
                if radius
                else self.box((0, low, 0), (length, high, height))
            )
        if "axis" not in given:
            given["axis"] = self._bend(radius, length, 0) if radius else self.polyline([(0, 0), (length, 0)])
        if "material" not in given:
            given["material"] = self.usage(layers, sense, offset)
        wall = self.element(
            ifc_class or ("IfcWall" if self.schema == "IFC4X3" else "IfcWallStandardCase"), name, **given
        )
        self.contain(wall)
        return wall

    def _bend(self, radius, length, across, backwards=False):
        start = -math.copysign(math.pi / 2, radius)
        angles = start, start + length / radius
        return self.arc((0, radius), abs(radius - across), *(angles[::-1] if backwards else angles))

    def ring(self, radius, length, low, high, height):
        """The body between two distances from the axis of a curved wall."""
        turn = length / radius
        end = [((radius - t) * math.sin(turn), radius - (radius - t) * math.cos(turn)) for t in (low, high)]
        sides = self._bend(radius, length, low), self._bend(radius, length, high, backwards=True)
        return self.extrusion(
            self.composite(sides[0], self.polyline(end), sides[1], self.polyline([(0, high), (0, low)])),
            height,
        )

    def elemented_wall(
        self, name="Wall", *, ifc_class=None, length=4000, height=2800, layers=LAYERS, **given
    ):
        """A wall with a box-shaped part for each layer that has a material."""
        ifc_class = ifc_class or ("IfcWallElementedCase" if self.schema == "IFC4" else "IfcWall")
        wall = self.wall(
            name, ifc_class=ifc_class, length=length, **{"body": None, "material": None, **given}
        )
        edge, parts = 0, []
        for material, thickness in layers:
            if material:
                body = self.box((0, edge, 0), (length, edge + thickness, height))
                parts.append(
                    self.element(
                        "IfcBuildingElementPart", material, parent=wall, body=body, material=material
                    )
                )
            edge += thickness
        self.aggregate(wall, *parts)
        return wall

    def opening(self, host, low=(1000, -1000, 900), high=(2000, 1000, 2100), filling=None):
        """A box-shaped void, filled by an element of the given class."""
        opening = self.element("IfcOpeningElement", "Opening", parent=host, body=self.box(low, high))
        self.rooted("IfcRelVoidsElement", RelatingBuildingElement=host, RelatedOpeningElement=opening)
        if filling:
            element = self.element(
                filling, "Filling", parent=opening, body=self.box((low[0], 0, low[2]), (high[0], 50, high[2]))
            )
            self.rooted("IfcRelFillsElement", RelatingOpeningElement=opening, RelatedBuildingElement=element)
            self.contain(element)
        return opening

    def reference_view_wall(self):
        """As Revit writes one: no usage, but constituents, and an item for each that an aspect names."""
        layers = ("Board", "Board", 280, 300), ("Board (2)", "Board", 260, 280), ("Stud", "Stud", 0, 260)
        constituents = [
            self.new("IfcMaterialConstituent", name, None, self.material(m)) for name, m, *_ in layers
        ]
        items = [self.box((0, low, 0), (4000, high, 2800)) for *_, low, high in layers]
        material = self.new("IfcMaterialConstituentSet", "Partition", None, constituents)
        wall = self.wall(ifc_class="IfcWall", body=items[::-1], material=material)
        for (_, name, *_), item in zip(layers, items, strict=True):
            self.new(
                "IfcShapeAspect", [self.representation("Body", item)], name, None, False, wall.Representation
            )
        return wall
