"""What docs/architecture.md says of the code, held to the code."""

import ast
import inspect
import re

import pytest

import wallwright
from building import Building
from tools.environments import ROOT
from wallwright.editing.editor import Editor
from wallwright.elements.element import Element, Wall, element_of
from wallwright.elements.survey import Survey
from wallwright.fixes.fix import Fix
from wallwright.ifc.entities import text
from wallwright.rules import rule, subjects
from wallwright.rules.catalogue import RULES

CORE = ROOT / "core" / "wallwright"
GUIDE = (ROOT / "docs" / "architecture.md").read_text("utf-8")
ABOVE = "checking", "cli", "conversion", "editing", "fixes", "quantities", "reports", "rules", "session"
# What leads from an element to its representations, its materials or its parts.
TABLES = {"aggregation", "material_association"}
ATTRIBUTES = {
    *("Representation", "Representations", "RepresentationIdentifier", "RepresentationMaps", "Items"),
    *("MappingSource", "MappedRepresentation", "ContextOfItems"),
    *("RelatingMaterial", "HasAssociations", "ForLayerSet", "MaterialLayers", "MaterialConstituents"),
    *("RelatingObject", "IsDecomposedBy", "Decomposes"),
}


def readings_in(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Attribute) and node.attr in TABLES | ATTRIBUTES:
            yield node.attr
        elif isinstance(node, ast.Call) and getattr(node.func, "id", None) in (
            "ref",
            "refs",
            "text",
            "value",
        ):
            yield from ATTRIBUTES.intersection(getattr(each, "value", None) for each in node.args[1:2])


@pytest.mark.parametrize("package", ABOVE)
def test_nothing_above_the_measurement_reads_a_shape_a_material_or_an_aggregation(package):
    paths = list((CORE / package).rglob("*.py"))
    assert paths
    assert {path.name: found for path in paths if (found := set(readings_in(path.read_bytes())))} == {}


@pytest.mark.parametrize(
    "source", ['refs(body, "Items")', "wall.Representation", "survey.aggregation.below(x)"]
)
def test_each_kind_of_reading_is_noticed(source):
    assert list(readings_in(source))


def test_an_element_is_measured_once_and_cannot_be_changed():
    b = Building()
    survey, entity = Survey(b.ifc, wallwright.Settings()), b.wall()
    wall = element_of(survey, entity)
    assert wall is element_of(survey, entity)
    assert wall.layers is wall.layers
    with pytest.raises(AttributeError):
        wall.body = ()


def test_the_guide_lists_all_that_a_rule_can_be_of():
    own = (
        name
        for name, each in inspect.getmembers(subjects, inspect.isfunction)
        if "survey" in str(inspect.signature(each))
    )
    lists = {
        name for name in own if getattr(subjects, name).__module__ == subjects.__name__ and name[0] != "_"
    }
    table = GUIDE.partition("| `of=subjects.`")[2].partition("\n\n")[0]
    assert {
        name for row in table.splitlines()[2:] for name in re.findall(r"`(\w+)`", row.split("|")[1])
    } == lists


def test_the_rule_of_the_guide_finds_and_fixes_its_cases(monkeypatch):
    cases = {}

    def case(rule_id, severity=None, says=None, fix=None):
        return lambda build: cases.setdefault(build, (severity, says, fix))

    names = {**vars(rule), "subjects": subjects, "valid": case, "invalid": case, "text": text}
    names |= {"Iterator": list, "Element": Element, "Wall": Wall, "Fix": Fix, "Editor": Editor}
    for block in re.findall(r"```python\n(.*?)```", GUIDE.partition("## Adding a rule")[2], re.DOTALL):
        exec(inspect.cleandoc("\n" + block), names)
    monkeypatch.setitem(RULES, "wall-without-name", names["wall_without_name"])
    assert len(cases) == 2
    for build, (severity, says, fix) in cases.items():
        b = Building()
        build(b)
        found = [(each.severity, says in each.message, each.fix) for each in wallwright.check(b.ifc)]
        assert found == ([(severity, True, fix)] if severity else [])
        assert not wallwright.fix(b.ifc, unsafe=True).remaining
