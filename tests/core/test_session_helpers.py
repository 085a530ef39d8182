"""Work in slices, the sidebar's words, and the quick engine."""

import re
import threading

import numpy as np
import pytest

from building import Building
from tools.environments import ROOT
from wallwright.session import Cancelled, Document, Sliced, engines, in_sidebar_words


def test_sliced_work_pauses_where_it_reports_and_starts_no_thread():
    done, threads = [], threading.active_count()

    def work(progress):
        for number in range(1, 5):
            done.append((number, threading.active_count()))
            progress(number, 4)
        return "result"

    sliced = Sliced(work)
    assert (sliced.advance(0), sliced.share, done) == (False, 0.25, [(1, threads)])
    assert (sliced.advance(1000), sliced.result, len(done)) == (True, "result", 4)


def test_a_conversion_that_is_cancelled_between_slices_is_taken_back(tmp_path):
    b = Building()
    b.wall(), b.wall(at=(0, 1000, 0))
    b.ifc.write(str(tmp_path / "m.ifc"))
    document = Document.open(tmp_path / "m.ifc")
    sliced = Sliced(lambda progress: document.convert("elemented", progress=progress))
    while not document.model.modified:
        assert not sliced.advance(0)
    with pytest.raises(Cancelled):
        sliced.cancel()
    assert document.model.to_bytes() == (tmp_path / "m.ifc").read_bytes()


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        ("No studs. `--frame-layer` chooses one.", "No studs. Layer, under Options, chooses one."),
        ("`wallwright fix --unsafe` moves them.", "Fix (Unsafe) moves them."),
        ("If they are equal run `wallwright fix`.", "If they are equal press Fix."),
        ("Try `--allow-guess`.", "Try Allow Guess, under Options."),
        ('It has no layer "a--b".', 'It has no layer "a--b".'),
    ],
)
def test_flags_become_controls(said, shown):
    assert in_sidebar_words(said) == shown


def test_no_reason_of_the_core_names_a_flag_that_the_sidebar_has_no_word_for():
    packages = "conversion", "editing", "elements", "files", "framing", "quantities", "rules"
    paths = [path for each in packages for path in (ROOT / "core" / "wallwright" / each).rglob("*.py")]
    named = {
        each for path in paths for each in re.findall(r"`(?:--|wallwright )[^`]+`", path.read_text("utf-8"))
    }
    assert "`--allow-loss`" in named
    assert [each for each in named if in_sidebar_words(each) == each] == []


def painted(b, item, *colour):
    shading = b.new("IfcSurfaceStyleShading", b.new("IfcColourRgb", None, *colour))
    b.new("IfcStyledItem", item, [b.new("IfcSurfaceStyle", None, "BOTH", [shading])])
    return item


def test_the_kernel_draws_what_ifclite_cannot_colour_or_would_draw_twice(tmp_path, monkeypatch):
    b, box = Building(), ((0, 0, 0), (1000, 300, 2800))
    b.wall("Clipped", body=b.clipped(painted(b, b.box(*box), 1.0, 0.0, 0.0), (0, 0, 2000), (0, 0, 1)))
    two = b.wall("Two colours", body=painted(b, b.box(*box), 0.0, 1.0, 0.0)).Representation.Representations[1]
    two.Items += (painted(b, b.box((1000, 0, 0), (2000, 300, 2800)), 0.0, 0.0, 1.0),)
    b.wall("Two bodies").Representation.Representations += (b.representation("Body", b.box(*box)),)
    b.ifc.write(str(tmp_path / "m.ifc"))
    left, by_cgal = [], engines.by_cgal
    monkeypatch.setattr(engines, "BATCH", 0)
    monkeypatch.setattr(engines, "by_cgal", lambda s, products: left.extend(products) or by_cgal(s, products))
    surfaces = {shape.element.name: shape.surface for shape in Document.open(tmp_path / "m.ifc").draw()}
    assert [each.Name for each in left] == ["Two colours", "Two bodies"]
    assert surfaces["Clipped"].colours == ((1, 0, 0, 1),)
    assert np.ptp(surfaces["Clipped"].points, axis=0) == pytest.approx([1, 0.3, 2], abs=1e-5)
    assert set(surfaces["Two colours"].colours) == {(0, 1, 0, 1), (0, 0, 1, 1)}
    assert len(surfaces["Two bodies"].triangles) == 12
