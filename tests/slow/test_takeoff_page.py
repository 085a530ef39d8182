"""The take-off's page in headless Chromium, on the screen and in print."""

import re
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import example.house
import wallwright
from building import Building
from commands import HOSTILE
from frames import foreign_frame, framed, gable, stud_wall

# This lists each pair of labels that overlap, and each label that its drawing crops.
CLASHES = """() => [...document.querySelectorAll("svg")].flatMap((svg) => {
  const paper = svg.getBoundingClientRect();
  const labels = [...svg.querySelectorAll("text")]
    .map((text) => [text.textContent, text.getBoundingClientRect()]);
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const fits = (a) => a.width > 0 && paper.left <= a.left && a.right <= paper.right
    && paper.top <= a.top && a.bottom <= paper.bottom;
  return labels.flatMap(([text, a], n) => [
    ...labels.slice(0, n).filter(([, b]) => meet(a, b)).map(([other]) => `${text} on ${other}`),
    ...(fits(a) ? [] : [`${text} is cropped`]),
  ]);
})"""
LINES = "cell => { const r = new Range(); r.selectNodeContents(cell); return r.getClientRects().length }"
OVERFLOWS = (
    "sheet => sheet.scrollHeight > sheet.clientHeight + 1 || sheet.scrollWidth > sheet.clientWidth + 1"
)
# The width of a Letter page within its margins, in CSS pixels.
LETTER = {"width": 965, "height": 725}


@pytest.fixture
def visit(open_page, tmp_path):
    def open_takeoff(model, takeoff=None, units=None, **options):
        path = tmp_path / "takeoff.html"
        wallwright.export(path, model, takeoff or wallwright.takeoff(model, drawings=True), units=units)
        return open_page(path, **options)

    return open_takeoff


def pages_in(pdf):
    return len(re.findall(rb"/Type\s*/Page\b", pdf))


def assert_prints_well(page, least_lettering_px=8):
    """Assert that each frame fills one sheet, on which all can be read."""
    page.emulate_media(media="print")
    assert page.evaluate(CLASHES) == []
    sheets = page.locator(".sheet").all()
    assert sheets
    for sheet in sheets:
        assert not sheet.evaluate(OVERFLOWS)
        assert sheet.locator(".figures > text").first.bounding_box()["height"] >= least_lettering_px
    with_sheets = [pages_in(page.pdf(format=paper, prefer_css_page_size=True)) for paper in ("A4", "Letter")]
    page.evaluate("document.querySelectorAll('.sheet').forEach((sheet) => sheet.remove())")
    without = [pages_in(page.pdf(format=paper, prefer_css_page_size=True)) for paper in ("A4", "Letter")]
    assert with_sheets == [count + len(sheets) for count in without]


def test_the_example_house_in_feet_prints_a_sheet_for_each_frame(visit, tmp_path):
    model = wallwright.open(example.house.write(tmp_path / "house.ifc"))
    wallwright.convert(model, "elemented", framing="us-16")
    page = visit(model, units="imperial", viewport=LETTER)
    expect(page.locator("#buy")).to_contain_text("4 × 8 ft")
    assert_prints_well(page)


def test_the_duplex_prints_a_sheet_for_each_frame(visit, shared):
    model = wallwright.open(shared / "corpus" / "web-ifc" / "duplex.ifc")
    wallwright.convert(model, "elemented", framing="metric-600")
    assert_prints_well(visit(model, viewport=LETTER))


def test_the_totals_fit_a_small_window_and_no_word_is_broken(visit, shared):
    model = wallwright.open(shared / "corpus" / "web-ifc" / "duplex.ifc")
    table = visit(model, viewport={"width": 1000, "height": 900}).locator("#totals .list").first
    table.scroll_into_view_if_needed()
    assert table.evaluate("list => list.scrollWidth <= list.clientWidth")
    word = table.get_by_role("cell", name="IfcWallStandardCase", exact=True).first
    assert word.evaluate(LINES) == 1


def test_the_longest_tallest_and_shortest_walls_still_fit_their_sheets(visit):
    building = Building()
    gable(building, "W" * 300, length=14_000)
    stud_wall(building, length=45_000, at=(0, 1000, 0))
    stud_wall(building, length=100, at=(0, 2000, 0))
    assert_prints_well(visit(framed(building, "metric-400").ifc, viewport=LETTER), least_lettering_px=3)


def test_totals_sort_by_their_numbers_and_the_sum_stays_last(visit):
    building = Building()
    building.wall(length=100_000, layers=(("Brick", 30), ("Adobe", 400), ("Cork", 4000)))
    table = visit(building.ifc).get_by_role("table", name="By material", exact=True)
    names = table.locator("td:first-child")
    expect(names).to_have_text(["Adobe", "Brick", "Cork", "Total"])
    table.get_by_role("button", name="Net m³").click()
    expect(names).to_have_text(["Cork", "Adobe", "Brick", "Total"])
    table.get_by_role("button", name="Net m³").click()
    expect(names).to_have_text(["Brick", "Adobe", "Cork", "Total"])
    table.get_by_role("button", name="Material").click()
    expect(names).to_have_text(["Adobe", "Brick", "Cork", "Total"])


def test_names_stay_text_and_a_phone_needs_no_sideways_scrolling(visit):
    building, name = Building(), HOSTILE + "W" * 200
    building.storey.Name = name
    building.add_type(building.wall(name, layers=((name, 100), ("Brick", 100)))).Name = name
    building.wall(name, body=None)
    foreign_frame(building, [(name, "<img>", (0, 0, 0), (50, 100, 2400))], name)
    page = visit(building.ifc, viewport={"width": 360, "height": 700})
    for place in ("#unmeasured", "#totals", "#sections", "#cuts", "#register"):
        expect(page.locator(place)).to_contain_text("</script><img src=x onerror=alert(1)>")
    expect(page.locator(".sheet .marks")).to_have_text("<img>")
    expect(page.locator("img")).to_have_count(0)
    page.locator(".sheet").scroll_into_view_if_needed()
    assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_of_a_thousand_sheets_only_those_in_view_are_laid_out(visit):
    building = Building()
    stud_wall(building)
    takeoff = wallwright.takeoff(framed(building).ifc, drawings=True)
    drawings = replace(takeoff.drawings, frames=takeoff.drawings.frames * 1000)
    page = visit(building.ifc, replace(takeoff, drawings=drawings))
    page.locator('#register a[href="#W900"]').click()
    expect(page.locator("#W900 svg")).to_be_in_viewport()
    laid_out = (
        "drawings => drawings.filter((each) => each.checkVisibility({contentVisibilityAuto: true})).length"
    )
    assert 0 < page.locator(".sheet svg").evaluate_all(laid_out) < 20
