"""What `check` does with its settings, and with models that are broken beyond any one rule."""

import random
import re
from dataclasses import replace

import ifcopenshell
import pytest

import wallwright
from building import SCHEMAS, Building
from rule_cases import CASES
from rule_cases.case import piece
from rule_cases.decomposition import nest
from tools import rule_reference
from wallwright.checking.check import RULE_FAILED
from wallwright.rules.catalogue import RULES, find_rule
from wallwright.settings import Settings


def rules_of(model, **settings):
    return [finding.rule for finding in wallwright.check(model, Settings(**settings))]


@pytest.fixture
def faulty():
    b = Building()
    b.wall("No axis", axis=None)
    b.wall("Thin", body=b.box((0, 0, 0), (4000, 296, 2800)), at=b.aside())
    return b


def test_finding_names_the_element_its_storey_and_the_others_involved():
    b = Building()
    wall = b.elemented_wall()
    part = wall.IsDecomposedBy[0].RelatedObjects[0]
    b.contain(part)
    assert wallwright.check(b.ifc) == [
        wallwright.Finding(
            "part-in-spatial-structure",
            "error",
            part.GlobalId,
            part.id(),
            "IfcBuildingElementPart",
            "Brick",
            "Ground floor",
            'It is a part of IfcWallElementedCase "Wall", '
            'and is also contained in IfcBuildingStorey "Ground floor".',
            (wall.GlobalId, b.storey.GlobalId),
            "safe",
        )
    ]


def test_select_and_ignore(faulty):
    both = "layer-thickness-mismatch", "missing-axis"
    assert rules_of(faulty.ifc) == list(both)
    assert rules_of(faulty.ifc, select=both[1:]) == ["missing-axis"]
    assert rules_of(faulty.ifc, select=both, ignore=both[1:]) == ["layer-thickness-mismatch"]


def test_severities_and_ignored_elements(faulty):
    thin = faulty.ifc.by_type("IfcWall")[1]
    settings = Settings(severities={"missing-axis": "info"}, ignored_elements=(thin.GlobalId,))
    assert [(f.name, f.severity) for f in wallwright.check(faulty.ifc, settings)] == [("No axis", "info")]


def test_tolerances_and_nesting_limit():
    b = Building()
    b.wall(body=b.box((0, 0, 0), (4000, 296, 2800)))
    b.wall(axis=b.polyline([(0, 0), (100, 0.5)]), length=100, at=b.aside())
    nest(b, 3)
    assert rules_of(b.ifc) == ["layer-thickness-mismatch", "axis-not-along-x"]
    assert rules_of(b.ifc, tolerance_mm=4, tolerance_degrees=0.3, max_nesting=2) == ["nesting-too-deep"]


@pytest.mark.parametrize(("unit", "body"), [("m", "0.2985 m"), ("in", "11.752 in"), ("ft", "0.9793 ft")])
def test_tolerance_is_a_millimetre_in_any_unit(unit, body):
    b = Building(unit=unit)
    for thickness in (299.1, 298.5):
        b.wall(body=b.box((0, 0, 0), (4000, thickness, 2800)), at=b.aside())
    [finding] = wallwright.check(b.ifc)
    assert f"the body is {body} thick" in finding.message


@pytest.mark.parametrize("field", ["select", "ignore"])
def test_unknown_id_suggests_the_nearest(faulty, field):
    with pytest.raises(wallwright.WallwrightError, match=r'"mising_axis"\. Did you mean "missing-axis"'):
        rules_of(faulty.ifc, **{field: ("mising_axis",)})


def test_rule_that_raises_is_reported_and_stops_nothing(faulty, monkeypatch):
    original = find_rule("layer-thickness-mismatch")

    def fragile(wall):
        if wall.entity.Name == "No axis":
            raise KeyError("oops")
        return original.faults(wall)

    monkeypatch.setitem(RULES, original.id, replace(original, faults=fragile))
    failure, thin, other = wallwright.check(faulty.ifc)
    assert (thin.name, other.rule) == ("Thin", "missing-axis")
    assert (failure.rule, failure.severity, failure.step_id) == (original.id, "error", None)
    assert failure.message.startswith(RULE_FAILED)
    assert "oops" in failure.message


def test_progress_reaches_its_total(faulty):
    calls = []
    wallwright.check(faulty.ifc, progress=lambda *call: calls.append(call))
    assert calls == [(done, len(RULES)) for done in range(1, len(RULES) + 1)]


@pytest.mark.parametrize("schema", SCHEMAS)
@pytest.mark.parametrize(
    "statement", ["#900=IFCTELEPORTER($);", "#900=IFCMATERIALLIST((#901));", "#1=IFCMATERIALLIST((#2));"]
)
def test_unreadable_data(tmp_path, schema, statement):
    b = Building(schema)
    b.wall()
    path = tmp_path / "model.ifc"
    head, end, tail = b.ifc.to_string().rpartition("ENDSEC;")
    path.write_text(f"{head}{statement}\n{end}{tail}")
    [finding] = wallwright.check(wallwright.open(path))
    assert (finding.rule, finding.severity) == ("unreadable-data", "error")
    assert statement.split("=")[0] in finding.message


@pytest.mark.parametrize("is_cycle", [False, True])
def test_wholes_nested_deeper_than_python_recurses(is_cycle):
    b = Building()
    wholes = [b.rooted("IfcElementAssembly") for _ in range(3000)]
    b.contain(wholes[0])
    for outer, inner in zip(
        wholes, [*wholes[1:], wholes[0] if is_cycle else piece(b, "IfcMember")], strict=True
    ):
        b.aggregate(outer, inner)
    [finding] = wallwright.check(b.ifc, Settings(ignore=("part-not-placed-relative",)))
    assert finding.step_id == wholes[0].id()
    if is_cycle:
        assert finding.related == tuple(whole.GlobalId for whole in wholes[1:])
    else:
        assert "3000 levels" in finding.message


def damaged(text, rng):
    """With statements deleted, attributes unset, and references that lead elsewhere."""
    lines = text.splitlines()
    statements = [n for n, line in enumerate(lines) if line.startswith("#")]
    for n in rng.sample(statements, rng.choice([1, 3, len(statements) // 25, len(statements) // 8])):
        head, _, rest = lines[n].partition("(")
        values = list(re.finditer(r"#\d+|'[^']*'|\.[A-Z0-9_]+\.|-?\d+\.[\dE-]*", rest))
        if not values or rng.random() < 0.25:
            lines[n] = ""
            continue
        start, end = rng.choice(values).span()
        other = rng.choice(
            ["$", "$", "0.", "'text'", head.split("=")[0], *[f"#{rng.randint(1, len(statements))}"] * 3]
        )
        lines[n] = f"{head}({rest[:start]}{other}{rest[end:]}"
    return "\n".join(lines)


def check_and_fix_damaged(seed):
    rng = random.Random(seed)
    b = Building(rng.choice(SCHEMAS))
    for case in rng.sample([case for case in CASES if b.schema in case.schemas], 4):
        case.build(b)
    ifc = ifcopenshell.file.from_string(damaged(b.ifc.to_string(), rng))
    settings = Settings(profile=rng.choice(["default", "strict"]))
    findings = wallwright.check(ifc, settings)
    left = wallwright.fix(ifc, settings, unsafe=True).remaining
    assert [each for each in (*findings, *left) if each.message.startswith(RULE_FAILED)] == []
    before, after = (
        {(f.rule, f.step_id) for f in each if f.severity == "error"} for each in (findings, left)
    )
    assert after <= before
    assert not any(finding.fix for finding in left)


@pytest.mark.parametrize("seed", [*range(50), 528])
def test_random_damage_ends_in_findings_and_never_in_an_exception(seed):
    check_and_fix_damaged(seed)


def test_rule_reference_is_up_to_date():
    assert rule_reference.PAGE.read_text(encoding="utf-8") == rule_reference.page(), (
        "run: python scripts/dev.py rules"
    )
