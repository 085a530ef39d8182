"""Every case of every rule, and one harness for every fix."""

import ifcopenshell
import ifcopenshell.validate
import pytest

import wallwright
from building import SCHEMAS, Building
from rule_cases import CASES
from rule_cases.case import LAYERED
from wallwright.checking.fix import FIX_FAILED
from wallwright.rules.catalogue import RULES
from wallwright.settings import Settings

# Where the schema lacks the class, or the catalogue says so. The last needs a file: see test_check.py.
NEVER_FIRES = {
    "elemented-case-without-parts": {"IFC2X3", "IFC4X3"},
    "type-and-case-disagree": {"IFC4X3"},
    "deprecated-wall-class": {"IFC2X3", "IFC4"},
    "unreadable-data": set(SCHEMAS),
}


def each(cases):
    return pytest.mark.parametrize(
        ("case", "schema"),
        [
            pytest.param(case, schema, id=f"{case.rule}-{case.build.__name__}-{case.profile}-{schema}")
            for case in cases
            for schema in case.schemas
        ],
    )


def built(case, schema):
    building = Building(schema)
    element = case.build(building)
    return building.ifc, element and element.id(), Settings(profile=case.profile)


def errors(findings):
    return {(finding.rule, finding.step_id) for finding in findings if finding.severity == "error"}


def schema_errors(ifc):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifc, log)
    return {
        (entry["instance"].id(), entry.get("attribute")) for entry in log.statements if "instance" in entry
    }


@pytest.mark.parametrize("rule", RULES)
def test_rule_has_both_kinds_of_case_wherever_it_applies(rule):
    applies = set(SCHEMAS) - NEVER_FIRES.get(rule, set())
    own = [case for case in CASES if case.rule == rule]
    assert {schema for case in own if case.severity for schema in case.schemas} == applies
    assert {schema for case in own if not case.severity for schema in case.schemas} >= applies


@each(case for case in CASES if not case.severity)
def test_valid(case, schema):
    ifc, _, settings = built(case, schema)
    assert {finding.rule for finding in wallwright.check(ifc, settings)} == set(case.also)


@each(case for case in CASES if case.severity)
def test_invalid(case, schema):
    ifc, step_id, settings = built(case, schema)
    before = ifc.to_string()
    findings = wallwright.check(ifc, settings)

    assert {finding.rule for finding in findings} == {case.rule, *case.also}
    [finding] = [finding for finding in findings if finding.rule == case.rule]
    layered = "warning" if schema == "IFC4X3" else "error"
    assert finding.severity == (layered if case.severity == LAYERED else case.severity)
    assert (finding.step_id, finding.fix) == (step_id, case.fix)
    assert case.says in finding.message
    assert ifc.to_string() == before
    # Ignoring the cause does not bring out its consequences.
    assert not wallwright.check(ifc, Settings(profile=case.profile, ignore=(case.rule, *case.also)))


@each(case for case in CASES if case.fix)
def test_fix(case, schema):
    ifc, _, settings = built(case, schema)
    before, invalid = wallwright.check(ifc, settings), schema_errors(ifc)
    [finding] = [finding for finding in before if finding.rule == case.rule]
    if case.fix == "unsafe":
        assert not wallwright.fix(ifc, settings, only=[finding]).changes

    result = wallwright.fix(ifc, settings, unsafe=case.fix == "unsafe", only=[finding])

    after = wallwright.check(ifc, settings)
    assert not [each.message for each in result.remaining if FIX_FAILED in each.message]
    assert [change.finding for change in result.changes] == [finding]
    assert list(result.remaining) == after
    assert (case.rule, finding.severity) not in {(each.rule, each.severity) for each in after}
    assert errors(after) <= errors(before)
    assert schema_errors(ifc) <= invalid

    wallwright.fix(ifc, settings, unsafe=True)
    settled = ifc.to_string()
    assert not wallwright.fix(ifc, settings, unsafe=True).changes
    assert ifc.to_string() == settled
