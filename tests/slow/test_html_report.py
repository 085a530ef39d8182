"""The HTML report in headless Chromium."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

import wallwright
from building import Building
from commands import HOSTILE, faulty, shifted_wall
from wallwright.reports.export import export


@pytest.fixture
def visit(open_page, tmp_path):
    def open_report(building, findings=None, **options):
        export(tmp_path / "report.html", building.ifc, findings or wallwright.check(building.ifc))
        return open_page(tmp_path / "report.html", **options)

    return open_report


def names(page):
    return page.locator("tbody tr:not([hidden]) .name b")


def mark(page, name):
    return page.locator(".plan a", has_text=name)


def test_filter_search_and_sort(visit):
    page = visit(faulty())
    expect(names(page)).to_have_text(["Außenwand Süd", "No axis", "Bare"])
    page.get_by_role("combobox", name="Severity").select_option("error")
    expect(names(page)).to_have_text(["Außenwand Süd", "No axis"])
    expect(page.locator(".plan a.muted")).to_contain_text(["Bare"])
    page.get_by_role("searchbox").fill("SUD aussen")
    expect(names(page)).to_have_text(["Außenwand Süd"])
    page.get_by_role("searchbox").fill("show on plan")
    expect(page.get_by_text("No finding matches.")).to_be_visible()
    page.get_by_role("button", name="Clear").click()
    page.get_by_role("button", name="Element").click()
    expect(names(page)).to_have_text(["Außenwand Süd", "Bare", "No axis"])
    page.get_by_role("button", name="Element").click()
    expect(names(page)).to_have_text(["No axis", "Bare", "Außenwand Süd"])
    page.locator("#summary").get_by_text("missing-axis").click()
    expect(names(page)).to_have_text(["No axis"])


def test_from_the_plan_to_a_row_that_a_filter_hides_and_back(visit):
    page = visit(faulty(), viewport={"width": 1100, "height": 500})
    page.get_by_role("combobox", name="Severity").select_option("error")
    mark(page, "Bare").click()
    row = page.locator("tr.picked")
    expect(row).to_contain_text("layers-without-usage")
    expect(row).to_be_in_viewport()
    expect(mark(page, "Bare")).not_to_be_in_viewport()
    row.get_by_text("Show on plan").click()
    expect(mark(page, "Bare")).to_be_in_viewport()


def test_zoom(visit):
    page = visit(faulty())
    before = page.locator(".walls").bounding_box()["width"]
    page.get_by_role("button", name="Zoom in").click()
    assert page.locator(".walls").bounding_box()["width"] == pytest.approx(2 * before, rel=0.05)


def test_a_phone_needs_no_sideways_scrolling_and_names_stay_text(visit):
    building = faulty()
    shifted_wall(building, HOSTILE + "W" * 200, at=(0, 8000, 0))
    building.storey.Name = HOSTILE + "W" * 200
    page = visit(building, viewport={"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_role("combobox", name="Storey").select_option(index=1)
    page.get_by_role("searchbox").fill("onerror WWW")
    expect(names(page)).to_have_count(4)
    expect(page.locator("img")).to_have_count(0)


def test_ten_thousand_findings(visit):
    building = faulty()
    *_, axis = findings = wallwright.check(building.ifc)
    page = visit(building, findings + [replace(axis, name=f"Copy {n}x") for n in range(9997)])
    expect(page.get_by_role("status")).to_have_text("1 to 100 of 10,000")
    mark(page, "Bare").click()
    expect(page.locator("tr.picked")).to_be_in_viewport()
    expect(page.get_by_role("status")).to_have_text("9,901 to 10,000 of 10,000")
    page.locator("#search").fill("7777x")
    expect(names(page)).to_have_text(["Copy 7777x"])


def test_all_rows_print_and_show_without_scripts(visit):
    building = Building()
    for number in range(120):
        building.wall(axis=None, at=(0, 500 * number, 0))
    page = visit(building)
    expect(page.locator("tbody tr:visible")).to_have_count(100)
    page.evaluate(
        "addEventListener('beforeprint', () => window.printed = all('tbody tr:not([hidden])').length)"
    )
    page.pdf()
    assert page.evaluate("printed") == 120
    expect(page.locator("tbody tr:visible")).to_have_count(100)
    expect(visit(building, java_script_enabled=False).locator("tbody tr:visible")).to_have_count(120)


def test_a_report_without_findings(visit):
    building = Building()
    building.wall()
    page = visit(building)
    expect(page.get_by_text("No findings")).to_be_visible()
    expect(page.locator(".walls path")).to_have_count(1)


def test_a_pair_is_picked_together_and_a_heap_is_one_row_that_finds_each_copy(visit):
    building = Building()
    building.wall("Long"), building.wall("Short", length=2000, at=(3000, 0, 0))
    for name in "ABCD":
        building.wall(f"Copy {name}", at=(0, 3000, 0)).GlobalId = name * 22
    page = visit(building)
    expect(names(page)).to_have_text(["Copy B and 2 more", "Short"])
    page.locator("tr", has_text="overlapping-elements").get_by_text("Show on plan").click()
    expect(page.locator(".plan a.picked")).to_contain_text(["Long", "Short"])
    page.locator("#search").fill("D" * 22)
    expect(names(page)).to_have_text(["Copy B and 2 more"])
    page.get_by_text("These 3 findings").click()
    expect(page.locator("td li", has_text="Copy D")).to_be_visible()
