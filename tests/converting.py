"""What the tests of conversions share. All measuring is done by IfcOpenShell's kernel, in millimetres."""

import re
from collections import Counter

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.element
import ifcopenshell.util.unit
import ifcopenshell.validate
import numpy as np
import shapely

import wallwright


def triangles(element, openings=True):
    """The element's Body in its own frame, which for our parts is the wall's."""
    settings = ifcopenshell.geom.settings()
    settings.set("disable-opening-subtractions", not openings)
    shape = ifcopenshell.geom.create_shape(settings, element, shape_of(element, "Body"))
    points = np.array(shape.geometry.verts).reshape(-1, 3) * 1000
    return points[np.array(shape.geometry.faces, dtype=int).reshape(-1, 3)]


def volume(element, openings=True):
    a, b, c = triangles(element, openings).transpose(1, 0, 2)
    return float((a * np.cross(b, c)).sum() / 6)


def bounds(element):
    """Lowest x, y and z, then highest."""
    points = triangles(element).reshape(-1, 3)
    return [*points.min(axis=0), *points.max(axis=0)]


def shape_of(element, identifier):
    shapes = element.Representation.Representations if element.Representation else ()
    return next((each for each in shapes if each.RepresentationIdentifier == identifier), None)


def parts_of(wall):
    return [part for relationship in wall.IsDecomposedBy for part in relationship.RelatedObjects]


def material_of(element):
    return ifcopenshell.util.element.get_material(element, should_inherit=False)


def layers_of(ifc, wall):
    """(material, from, to) for each layer, by the standard's formula."""
    usage, scale = material_of(wall), 1000 * ifcopenshell.util.unit.calculate_unit_scale(ifc)
    edge, sense = usage.OffsetFromReferenceLine, 1 if usage.DirectionSense == "POSITIVE" else -1
    layers = []
    for layer in usage.ForLayerSet.MaterialLayers:
        far = edge + sense * layer.LayerThickness
        layers.append((layer.Material and layer.Material.Name, round(edge * scale, 3), round(far * scale, 3)))
        edge = far
    return layers


def paint(b, target, red):
    """Colours an item or a material."""
    shading = b.new("IfcSurfaceStyleShading", b.new("IfcColourRgb", None, red, 0.0, 0.0))
    style = b.new("IfcSurfaceStyle", f"Red {red}", "BOTH", [shading])
    styles = [b.new("IfcPresentationStyleAssignment", [style]) if b.schema == "IFC2X3" else style]
    styled = b.new("IfcStyledItem", None if target.is_a("IfcMaterial") else target, styles)
    if target.is_a("IfcMaterial"):
        shown = b.new("IfcStyledRepresentation", b.contexts["Body"], "Style", "Material", [styled])
        b.new("IfcMaterialDefinitionRepresentation", None, None, [shown], target)


def colours(element):
    items = shape_of(element, "Body").Items
    return [style.Name for item in items for styled in item.StyledByItem for style in styled.Styles]


def statements(ifc):
    return sorted(map(str, ifc))


def schema_errors(ifc, express=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifc, log, express_rules=express)
    return Counter(str(entry.get("attribute") or entry["message"]) for entry in log.statements)


def unsound_outlines(ifc, after):
    """Return the straight outlines of profiles, past a step id, that are open or touch themselves."""
    unsound = []
    for profile in (each for each in ifc.by_type("IfcArbitraryClosedProfileDef") if each.id() > after):
        for curve in (profile.OuterCurve, *getattr(profile, "InnerCurves", ())):
            if curve.is_a("IfcPolyline"):
                corners = [point.Coordinates for point in curve.Points]
            elif curve.is_a("IfcIndexedPolyCurve") and len(curve.Segments or ()) == 1:
                corners = [curve.Points.CoordList[n - 1] for n in curve.Segments[0].wrappedValue]
            else:
                continue
            if not shapely.LineString(corners).is_ring:
                unsound.append(corners)
    return unsound


def errors(model, profile="default"):
    findings = wallwright.check(model, wallwright.Settings(profile=profile))
    return Counter((finding.rule, finding.step_id) for finding in findings if finding.severity == "error")


def convert(ifc, wall, to, settings=None, **options):
    """Converts one wall, which must succeed and add no error. Gives the wall anew, and the result."""
    step_id, schema_before, ours_before = wall.id(), schema_errors(ifc), errors(ifc)
    results = wallwright.convert(ifc, to, settings, walls=[step_id], **options)
    result = next(each for each in results if each.step_id == step_id)
    assert result.status == "converted", result.reason
    assert not schema_errors(ifc) - schema_before
    assert not errors(ifc) - ours_before
    return ifc.by_id(step_id), result


def refusal(ifc, wall, to, **options):
    """Converts one wall, which must be refused and change nothing. Gives the reason."""
    before = statements(ifc)
    results = wallwright.convert(ifc, to, walls=[wall], **options)
    result = next(each for each in results if each.step_id == wall.id())
    assert result.status == "refused"
    assert statements(ifc) == before
    return result.reason


def renumbered(ifc):
    """As another program might save it: other step ids, in another order."""
    top = max(entity.id() for entity in ifc) + 1000
    text = re.sub(r"'[^']*'|#(\d+)", lambda m: f"#{top - int(m[1])}" if m[1] else m[0], ifc.to_string())
    return ifcopenshell.file.from_string(text)
