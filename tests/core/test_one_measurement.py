"""The check, the converters and the take-off agree about a wall, since they share one measurement."""

import re

import ifcopenshell.util.element as element_util
import pytest

import wallwright
from building import LAYERS, Building
from converting import convert, layers_of, parts_of, statements
from rule_cases import CASES
from wallwright import Settings
from wallwright.rules.catalogue import RULES


def written_quantities(part):
    return element_util.get_psets(part, qtos_only=True)["BaseQuantities"]


def test_a_wall_that_aggregates_its_own_door_keeps_it_there_and_back():
    b = Building()
    wall = b.wall(ifc_class="IfcWall")
    [filling] = b.opening(wall, filling="IfcDoor").HasFillings
    door = filling.RelatedBuildingElement
    b.ifc.remove(door.ContainedInStructure[0])
    b.aggregate(wall, door)
    before = str(door), layers_of(b.ifc, wall)

    wall, result = convert(b.ifc, wall, "elemented")
    assert result.parts == len(LAYERS)
    assert sorted(part.is_a() for part in parts_of(wall)) == [*["IfcBuildingElementPart"] * 3, "IfcDoor"]

    wall, _ = convert(b.ifc, wall, "standard")
    [door] = parts_of(wall)
    assert (str(door), layers_of(b.ifc, wall)) == before
    assert door.FillsVoids[0].RelatingOpeningElement.VoidsElements[0].RelatingBuildingElement == wall


def test_the_takeoff_counts_by_layers_within_the_tolerance_of_the_settings():
    b = Building()
    b.wall(body=b.box((0, 0, 0), (4000, 303, 2800)))
    assert len(wallwright.takeoff(b.ifc).items) == 1

    found = wallwright.takeoff(b.ifc, Settings(tolerance_mm=5))
    assert not found.remarks
    assert {item.material: item.amounts.gross_volume for item in found.items} == pytest.approx(
        {"Brick": 11.2 * 0.115, "Mineral wool": 11.2 * 0.160, "Plaster": 11.2 * 0.028}
    )


def test_a_wall_along_y_without_an_axis_has_one_area():
    b = Building()
    wall = b.wall(
        ifc_class="IfcWall", axis=None, material="Concrete", body=b.box((0, 0, 0), (300, 4000, 2800))
    )
    assert wallwright.takeoff(b.ifc).total.amounts.gross_area == pytest.approx(4 * 2.8)

    [part] = parts_of(convert(b.ifc, wall, "elemented", quantities=True)[0])
    assert wallwright.takeoff(b.ifc).total.amounts.gross_area == pytest.approx(4 * 2.8)
    assert written_quantities(part)["GrossArea"] == pytest.approx(4 * 2.8)
    assert written_quantities(part)["Width"] == pytest.approx(300)


def test_the_opening_of_an_assembly_cuts_the_quantities_of_a_wall_within_it():
    b = Building()
    assembly = b.element("IfcElementAssembly", "Panel")
    b.contain(assembly)
    wall = b.wall(parent=assembly, at=(1500, 0, 0))
    b.ifc.remove(wall.ContainedInStructure[0])
    b.aggregate(assembly, wall)
    b.opening(assembly, (1000, -1000, 900), (2000, 1000, 2100))
    # The wall starts in the middle of the opening.
    net = [pytest.approx(4 * 2.8 - 0.5 * 1.2)] * len(LAYERS)
    assert [item.amounts.net_area for item in wallwright.takeoff(b.ifc).items] == net

    wall, _ = convert(b.ifc, wall, "elemented", quantities=True)
    assert [written_quantities(part)["NetArea"] for part in parts_of(wall)] == net
    assert [item.amounts.net_area for item in wallwright.takeoff(b.ifc).items] == net


def citations(ifc, settings):
    """Yield the step id of a wall and a rule id, for each that a converter or the take-off cites."""
    found = wallwright.takeoff(ifc, settings)
    said = [(each.step_id, each.note) for each in found.remarks]
    said += [(each.step_id, each.reason) for each in found.unmeasured]
    for to in ("elemented", "standard"):
        results = wallwright.convert(ifc, to, settings, dry_run=True)
        said += [(each.step_id, text) for each in results for text in (each.reason or "", *each.notes)]
    for step_id, text in said:
        yield from ((step_id, rule) for rule in re.findall(r"\(([a-z]+(?:-[a-z]+)+)\)", text))


def with_parts(whole):
    found = [whole]
    for each in found:
        found += [part for part in parts_of(each) if part not in found]
    return {each.id() for each in found}


def test_every_rule_that_is_cited_is_a_finding_of_that_wall_or_its_parts():
    cited, unfounded = set(), set()
    for case in (case for case in CASES if case.severity and "IFC4" in case.schemas):
        b, settings = Building("IFC4"), Settings(profile=case.profile)
        case.build(b)
        before, findings = statements(b.ifc), wallwright.check(b.ifc, settings)
        for step_id, rule in citations(b.ifc, settings):
            cited.add(rule)
            family = with_parts(b.ifc.by_id(step_id))
            if not any(each.rule == rule and each.step_id in family for each in findings):
                unfounded.add((case.build.__name__, rule))
        assert statements(b.ifc) == before
    assert unfounded == set()
    assert {"layer-offset-mismatch", "missing-body", "broken-placement"} <= cited <= set(RULES)
