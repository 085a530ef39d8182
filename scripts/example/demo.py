"""Check, convert and frame the example house with the add-on's operators, and render what they show."""

import argparse
import importlib
import sys
from collections import Counter
from pathlib import Path
from typing import Any

import bpy
from ifcopenshell.util.element import get_material

import example.house
import example.plan
import wallwright
from example import figures
from example.figures import Entry
from example.studio import Photo
from tools.environments import ROOT
from wallwright.session.colours import PLAIN, SEVERITY_COLOURS

ops: Any = bpy.ops
VIEW = (1100, 760)
FRONT_WALL = "Außenwand Süd"
OUT_OF_THE_WAY = ("Rafter", "North pitch", "Terrace", "Garden wall")
SLABS = ("Upper slab", "The upper floor", example.plan.FLOOR), ("North pitch", "The roof", example.plan.ROOF)
MEMBERS = (
    ("Studs", (0.81, 0.54, 0.24), ("Common stud", "End stud", "Backer stud", "Cripple stud")),
    ("Plates", (0.22, 0.09, 0.03), ("Sole plate", "Top plate", "Raked plate")),
    ("Around openings", (0.02, 0.2, 0.55), ("King stud", "Jack stud", "Sill")),
    ("Lintels", (0.85, 0.12, 0.0), ("Lintel",)),
    ("Noggins", (0.1, 0.45, 0.25), ("Noggin",)),
)


def objects() -> list[Any]:
    return [each for each in bpy.data.objects if each.get("ifc_step_id") and each.data]


def showing(*step_ids: int | None) -> list[Any]:
    """Return the Blender objects that show these elements, in the same order."""
    by_step_id = {each["ifc_step_id"]: each for each in objects()}
    return [by_step_id[each] for each in step_ids if each in by_step_id]


def parts_of(wall: Any) -> list[Any]:
    return [part for relationship in wall.IsDecomposedBy for part in relationship.RelatedObjects]


def saved(path: Path) -> wallwright.Model:
    """Save the model and open the file, so that the legends show what another program would get."""
    ops.wallwright.save(filepath=str(path))
    return wallwright.open(path)


def show_findings(house: Path) -> None:
    ops.wallwright.check()
    ops.wallwright.highlight()
    findings = sorted(wallwright.check(wallwright.open(house)), key=lambda each: each.severity)
    for each in findings:
        print(f"  {each.severity}: {each.name}: {each.message} [{each.rule}]")
    legend = [
        Entry(
            SEVERITY_COLOURS[each.severity],
            f"{each.severity.capitalize()}: {each.name}",
            f"{each.rule}\n{each.message}",
            showing(each.step_id),
        )
        for each in findings
    ]
    figures.write(
        house.with_name("findings.png"),
        f"Checked: {len(findings)} walls are at fault",
        "Errors are orange and warnings yellow. Everything else is ghosted.",
        {"": Photo(objects(), VIEW, turn=38, tilt=20)},
        [*legend, Entry(PLAIN, "No finding")],
    )
    ops.wallwright.clear_highlight()


def show_parts(house: Path) -> None:
    whole = bpy.data.objects[f"IfcWallStandardCase/{FRONT_WALL}"]
    step_id, before = whole["ifc_step_id"], Photo([whole], (440, 520), turn=60, tilt=24, zoom=0.92)
    ops.wallwright.fix_safe()
    ops.wallwright.convert(to="ELEMENTED", scope="ALL")
    model = saved(house.with_name("house-parts.ifc"))
    for each in wallwright.convert(model, "elemented", dry_run=True):
        if each.status == "refused":
            print(f"  refused: {each.name}: {each.reason}")
    parts = showing(*(part.id() for part in parts_of(model.ifc.by_id(step_id))))
    ops.wallwright.explode(amount=2.0, scope="ALL")
    after = Photo(parts, (660, 520), turn=60, tilt=24)
    figures.write(
        house.with_name("parts.png"),
        f"Converted: one wall has become {len(parts)} parts",
        "The front wall of the house. Its parts are pulled apart for viewing only.",
        {"Before: one body": before, "After: a part for each layer": after},
        [
            Entry(part.color, name, f"{part['ifc_class']}, {thickness} mm", [part])
            for part, (name, thickness) in zip(
                parts, example.plan.WALL_TYPES[example.plan.CAVITY], strict=True
            )
        ],
    )


def show_slabs(house: Path) -> None:
    ops.wallwright.convert(to="ELEMENTED", scope="ALL", elements={"SLABS"})
    model = saved(house.with_name("house-slabs.ifc"))
    slabs = {each.Name: each for each in model.ifc.by_type("IfcSlab")}
    ops.wallwright.explode(amount=0.8, scope="ALL")
    photos, legend = {}, []
    for name, title, type_name in SLABS:
        parts = showing(*(part.id() for part in parts_of(slabs[name])))
        photos[title] = Photo(parts, (550, 460), turn=125, tilt=20)
        legend += [
            Entry(part.color, f"{material}, {thickness} mm", objects=[part])
            for part, (material, thickness) in zip(parts, example.plan.SLAB_TYPES[type_name], strict=True)
        ]
    figures.write(
        house.with_name("slabs.png"),
        f"Converted: a floor and a roof have become {len(legend)} parts",
        "The layers of the roof are measured square to its slope. All are pulled apart for viewing only.",
        photos,
        legend,
    )


def show_framing(house: Path) -> None:
    ops.wallwright.convert(to="ELEMENTED", scope="ALL", framing="metric-600")
    model = saved(house.with_name("house-framed.ifc"))
    sheets = model.ifc.by_type("IfcPlate")
    walls = {sheet.Decomposes[0].RelatingObject for sheet in sheets}
    parts = [part for wall in walls for part in parts_of(wall)]
    covering = [part for part in parts if part.is_a("IfcBuildingElementPart")]
    others = [each for each in model.ifc.by_type("IfcElement") if each.Name in OUT_OF_THE_WAY]
    shown = set(objects()) - set(showing(*(each.id() for each in covering + others)))
    figures.write(
        house.with_name("sheets.png"),
        f"Framed: {len(walls)} timber walls have become {len(parts)} parts",
        "Each sheet is a part of its wall. The cladding and the roof are hidden.",
        {"": Photo(shown, VIEW, turn=38, tilt=24)},
        [sheet_entry(name, sheets) for name in ("OSB sheathing", "Plasterboard")],
    )
    shown -= set(showing(*(sheet.id() for sheet in sheets)))
    legend = [member_entry(title, colour, roles, parts) for title, colour, roles in MEMBERS]
    figures.write(
        house.with_name("frame.png"),
        "Framed: the same house without its sheets",
        "Studs at 600 mm centres, coloured here by their role. This is not a structural design.",
        {"": Photo(shown, VIEW, turn=38, tilt=24)},
        legend,
    )


def sheet_entry(material: str, sheets: list[Any]) -> Entry:
    found = showing(*(each.id() for each in sheets if get_material(each).Name == material))
    return Entry(found[0].color, material, f"{len(found)} sheets, each an IfcPlate", found)


def member_entry(title: str, colour: tuple[float, ...], roles: tuple[str, ...], parts: list[Any]) -> Entry:
    """Colour the members that have these roles, and return their entry in the legend."""
    members = [part for part in parts if part.ObjectType in roles]
    material = bpy.data.materials.new(title)
    material.diffuse_color = (*colour, 1.0)
    for each in showing(*(member.id() for member in members)):
        each.material_slots[0].link = "OBJECT"
        each.material_slots[0].material = material
    counts = Counter(member.ObjectType.lower() for member in members)
    return Entry(colour, title, "\n".join(f"{count} {role}s" for role, count in counts.most_common()))


def main() -> None:
    parser = argparse.ArgumentParser("dev.py demo", description=__doc__)
    parser.add_argument("-o", "--output", type=Path, default=ROOT / "build" / "demo", help="a folder")
    folder = parser.parse_args().output.resolve()
    try:
        house = example.house.write(folder / "house.ifc")
    except OSError as error:
        parser.error(f"cannot write to {folder}: {error.strerror}")
    ops.wm.read_homefile(use_empty=True)
    sys.path.insert(0, str(ROOT))
    addon = importlib.import_module("addon")
    addon.register()
    try:
        for show in show_findings, show_parts, show_slabs, show_framing:
            ops.wallwright.open(filepath=str(house))
            show(house)
    finally:
        addon.unregister()
    print("The pictures, and the house before and after:")
    print(
        *(f"  {path}" for suffix in ("png", "ifc") for path in sorted(folder.glob(f"*.{suffix}"))), sep="\n"
    )


if __name__ == "__main__":
    main()
