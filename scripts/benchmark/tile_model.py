"""Make a large model out of a real one: COPIES of it side by side, in one project.

    tile_model.py SOURCE.ifc COPIES OUT.ifc

Each copy has its own ids, GlobalIds, types and relationships.
"""

import re
import sys
import uuid
from pathlib import Path

import ifcopenshell.guid
import ifcopenshell.util.unit

import wallwright

STRING_OR_REFERENCE = re.compile(r"'(?:[^']|'')*'|#(\d+)")
SPACING_METRES = 100
COPIES_PER_ROW = 10


def tile(source: str, copies: int, out_path: str) -> None:
    model = wallwright.open(source).ifc
    shared = {e.id() for e in model.traverse(model.by_type("IfcProject")[0])}
    rooted = {e.id(): e.GlobalId for e in model.by_type("IfcRoot")}
    roots = {p.id() for p in model.by_type("IfcLocalPlacement") if not p.PlacementRelTo}
    spacing = SPACING_METRES / ifcopenshell.util.unit.calculate_unit_scale(model)
    head, data = model.to_string().replace("\r", "").split("\nDATA;\n")
    lines = {int(x[1 : x.index("=")]): x for x in data.splitlines() if x.startswith("#")}
    stride = max(lines) + 3

    with Path(out_path).open("w", encoding="ascii") as out:
        print(head, "DATA;", *lines.values(), sep="\n", file=out)
        for copy in range(1, copies):
            base = copy * stride

            def shifted(match: re.Match[str], base: int = base) -> str:
                own = match[1] and int(match[1]) not in shared
                return f"#{int(match[1]) + base}" if own else match[0]

            y, x = (float(n * spacing) for n in divmod(copy, COPIES_PER_ROW))
            origin = base + stride
            print(f"#{origin - 2}=IFCCARTESIANPOINT(({x},{y},0.));", file=out)
            print(f"#{origin - 1}=IFCAXIS2PLACEMENT3D(#{origin - 2},$,$);", file=out)
            print(f"#{origin}=IFCLOCALPLACEMENT($,#{origin - 1});", file=out)
            for step_id, line in lines.items():
                if step_id in shared:
                    continue
                line = STRING_OR_REFERENCE.sub(shifted, line)
                if step_id in rooted:
                    fresh = uuid.uuid5(uuid.NAMESPACE_OID, f"{copy}/{step_id}").hex
                    line = line.replace(rooted[step_id], ifcopenshell.guid.compress(fresh), 1)
                if step_id in roots:
                    line = line.replace("($,", f"(#{origin},", 1)
                print(line, file=out)
        print("ENDSEC;", "END-ISO-10303-21;", sep="\n", file=out)


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    tile(sys.argv[1], int(sys.argv[2]), sys.argv[3])
