"""Representation items as solids in metres, read from their parameters wherever they have them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from wallwright.geometry import curves, volumes
from wallwright.geometry.regions import Region
from wallwright.geometry.solids import Extrusion, HalfSpace, Solid
from wallwright.geometry.transforms import unit
from wallwright.ifc.curves import NoParameters, length_of, path_of, regions_of_profile
from wallwright.ifc.entities import Entity, Unmeasurable, is_a, ref, text, value
from wallwright.ifc.index import Index
from wallwright.ifc.mapping import Shown, opened
from wallwright.ifc.meshes import corner_mesh, faceted_mesh, kernel_mesh
from wallwright.ifc.placements import direction_of

# Only for mappings and second operands. A chain of first operands may be any length.
_DEEPEST = 12


def solids_of(index: Index, item: Entity | None, depth: int = 0, *, rough: bool = False) -> list[Solid]:
    """Return the solids of a representation item. Raise Unmeasurable where it holds none.

    Rough solids are quick to read, and are only good for sketching: they lack their cuts, and of a mesh they
    have only the corners.
    """
    if item is None:
        raise Unmeasurable("a Boolean operand is missing")
    if depth > _DEEPEST:
        raise Unmeasurable(f"{item.is_a()} #{item.id()} is a part of itself")
    base, operands = _first_operand(item)
    cuts = () if rough else tuple(cut for operand in operands for cut in _cuts(index, operand, depth + 1))
    solids = _uncut(index, base, depth + 1, rough)
    if len(solids) == 1 and item.is_a() != "IfcMappedItem":
        return [Solid(solids[0].base, solids[0].cuts + cuts, item.id())]
    return [replace(solid, cuts=solid.cuts + cuts) for solid in solids]


def unlike_extrusion(item: Entity) -> str | None:
    """Say what the item is, such as "an IfcFacetedBrep", unless it is a plain or clipped extrusion."""
    base, operands = _first_operand(ref(item, "TreeRootExpression") or item)
    if base.is_a() != "IfcExtrudedAreaSolid":
        return f"an {base.is_a()}"
    solids = [operand for operand in operands if operand and not operand.is_a("IfcHalfSpaceSolid")]
    return f"a Boolean difference with an {solids[0].is_a()}" if solids else None


def _first_operand(item: Entity) -> tuple[Entity, list[Entity | None]]:
    """Return what a chain of differences starts from, and what it subtracts, innermost first."""
    chain: dict[int, Entity] = {}
    while is_a(item, "IfcBooleanResult") and text(item, "Operator") == "DIFFERENCE":
        first = ref(item, "FirstOperand")
        if first is None or item.id() in chain:
            raise Unmeasurable(f"the Boolean result #{item.id()} {'loops' if first else 'lacks an operand'}")
        chain[item.id()], item = item, first
    return item, [ref(result, "SecondOperand") for result in reversed(chain.values())]


def _uncut(index: Index, item: Entity, depth: int, rough: bool) -> list[Solid]:
    if item.is_a() == "IfcMappedItem":
        return [solid for shown in opened([item]) for solid in solids_shown(index, shown, depth, rough)]
    if item.is_a() == "IfcCsgSolid":
        return solids_of(index, ref(item, "TreeRootExpression"), depth, rough=rough)
    if rough and item.is_a() != "IfcExtrudedAreaSolid":
        return [Solid(index.remembered(("corners", item.id()), lambda: corner_mesh(index, item)))]
    if is_a(item, "IfcBooleanResult"):
        return [_combined(index, item, depth)]
    try:
        if item.is_a() == "IfcExtrudedAreaSolid":
            return [Solid(extrusion) for extrusion in _extrusions(index, item)]
        if item.is_a("IfcBlock"):
            x, y, z = (length_of(index, item, f"{name}Length") for name in "XYZ")
            transform = index.placements.position(ref(item, "Position"))
            return [Solid(Extrusion(Region.within([(0, 0), (x, 0), (x, y), (0, y)]), transform, z))]
        return [Solid(faceted_mesh(index, item))]
    except NoParameters:
        if not is_a(
            item,
            "IfcSolidModel",
            "IfcCsgPrimitive3D",
            "IfcShellBasedSurfaceModel",
            "IfcFaceBasedSurfaceModel",
        ):
            raise Unmeasurable(f"{item.is_a()} #{item.id()} is no solid") from None
        return [Solid(kernel_mesh(index, item))]


def solids_shown(index: Index, shown: Shown, depth: int = 0, rough: bool = False) -> list[Solid]:
    """Return the solids of an item, where its mapped items put them."""
    if shown.item.is_a() == "IfcMappedItem":
        problem = "is a part of itself" if shown.item in shown.through else "has no source"
        raise Unmeasurable(f"the mapped item #{shown.item.id()} {problem}")
    transform, read = shown.transform(index), partial(solids_of, index, shown.item, depth, rough=rough)
    # A type's shape may be mapped thousands of times.
    solids = index.remembered(("mapped", shown.item.id(), rough), read) if shown.through else read()
    return [solid.moved(transform) for solid in solids]


def _extrusions(index: Index, item: Entity) -> list[Extrusion]:
    transform = index.placements.position(ref(item, "Position"))
    depth, ratios = length_of(index, item, "Depth"), direction_of(ref(item, "ExtrudedDirection"))
    if abs(ratios[2]) < 1e-9:
        raise Unmeasurable(f"the extrusion #{item.id()} runs within the plane of its profile")
    regions = regions_of_profile(index, ref(item, "SweptArea"))
    return [Extrusion(region, transform, depth, unit(ratios), item.id()) for region in regions]


def _cuts(index: Index, operand: Entity | None, depth: int) -> Sequence[HalfSpace | Solid]:
    if operand is None or not operand.is_a("IfcHalfSpaceSolid"):
        return solids_of(index, operand, depth)
    position = ref(ref(operand, "BaseSurface", "IfcPlane"), "Position")
    if position is None:
        raise Unmeasurable(f"the half space #{operand.id()} is not bounded by a plane")
    plane = index.placements.position(position)
    side = -1 if value(operand, "AgreementFlag") else 1
    boundary = None
    if operand.is_a("IfcPolygonalBoundedHalfSpace"):
        outline = curves.closed(path_of(index, ref(operand, "PolygonalBoundary")))
        boundary = Extrusion(Region(outline), index.placements.position(ref(operand, "Position")), 1.0)
    x, y, z = plane[:3, 3].tolist()
    return [HalfSpace((x, y, z), unit((side * plane[:3, 2]).tolist()), boundary, operand.id())]


def _combined(index: Index, result: Entity, depth: int) -> Solid:
    """Return a union or an intersection as a mesh, since nothing else can hold one."""
    operands: list[Entity | None] = [result]
    seen = set()
    while (union := operands[0]) and text(union, "Operator") == "UNION" and union.id() not in seen:
        seen.add(union.id())
        operands[:1] = [ref(union, "FirstOperand"), ref(union, "SecondOperand")]
    try:
        if seen:
            volume = volumes.union_of(solid for each in operands for solid in solids_of(index, each, depth))
        else:
            first = solids_of(index, ref(result, "FirstOperand"), depth)
            cuts = tuple(_cuts(index, ref(result, "SecondOperand"), depth))
            volume = volumes.union_of(first) - volumes.union_of(replace(s, cuts=s.cuts + cuts) for s in first)
    except volumes.NotClosed as error:
        raise Unmeasurable(f"in the Boolean result #{result.id()}, {error}") from None
    if not volumes.has_substance(volume):
        raise Unmeasurable(f"the Boolean result #{result.id()} is empty")
    return Solid(volumes.mesh_of(volume, curves.COARSE))
