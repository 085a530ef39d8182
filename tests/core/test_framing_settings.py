"""Presets, and the files that change them."""

import pytest

from wallwright import FramingSettings, WallwrightError
from wallwright.settings.framing import PRESETS, Lintel
from wallwright.settings.framing_file import framing_settings


def read(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "frame.toml"
    path.write_bytes(text.encode(encoding))
    return framing_settings(path)


def test_us_presets_are_in_inches():
    for name, inches in (("us-16", 16), ("us-24", 24)):
        preset = framing_settings(name)
        assert preset.spacing_mm == pytest.approx(inches * 25.4)
        assert preset.thickness_mm == pytest.approx(1.5 * 25.4)
        assert preset.sheet_width == pytest.approx(48 * 0.0254)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("heading", ["", "[framing]\r\n"])
def test_a_file_changes_a_preset_however_it_was_saved(tmp_path, encoding, heading):
    text = f'version = 1\r\n{heading}preset = "us-24"\r\ninsulation = false\r\nstock_lengths_mm = [3000]\r\n'
    settings = read(tmp_path, text, encoding)
    assert (settings.spacing_mm, settings.insulation, settings.stock_lengths_mm) == (609.6, False, (3000,))


def test_an_empty_file_is_the_default_preset(tmp_path):
    assert read(tmp_path, "") == PRESETS["metric-600"]


def test_lintels_may_be_listed_in_any_order(tmp_path):
    rows = "{ span_mm = 2000, depth_mm = 220, jacks = 2 }, { span_mm = 900, depth_mm = 95, jacks = 1 }"
    settings = read(tmp_path, f"lintels = [{rows}]")
    assert [settings.lintel_over(span)[1:] for span in (0.9, 1.0, 2.1)] == [(95, 1), (220, 2), (220, 3)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("spacing = 400", 'unknown key "spacing". Did you mean "spacing_mm"'),
        ("spacing_mm = 30", "spacing_mm must be at least 90"),
        ("spacing_mm = nan", "spacing_mm must be a number"),
        ('spacing_mm = "600"', "spacing_mm must be a number"),
        ("spacing_mm = true", "spacing_mm must be a number"),
        ("spacing_mm = 1300", r"sheet_width_mm must be at least 1300 \(spacing_mm\)"),
        ("thickness_mm = 0.045", "thickness_mm must be from 10"),
        ("top_plates = 1.5", "top_plates must be a whole number"),
        ("noggin_spacing_mm = -1", "noggin_spacing_mm must be at least"),
        ("steel_gauge_mm = 20", "steel_gauge_mm must be from 0 to 4.5"),
        ('insulation = "no"', "insulation must be true or false"),
        ("stock_lengths_mm = []", "stock_lengths_mm must be a list"),
        ("stock_lengths_mm = 3000", "stock_lengths_mm must be a list"),
        ("lintels = [1200]", "each of lintels must be like"),
        ("lintels = [{ span_mm = 1, depth_mm = 145, jack = 1 }]", 'in lintels. Did you mean "jacks"'),
        ("lintels = [{ span_mm = 1, depth_mm = 10, jacks = 1 }]", "depth_mm of lintels must be at least 45"),
        ('preset = "us-12"', 'preset "us-12" does not exist'),
        ("version = 2", "version is 2"),
        ("spacing_mm =", "not valid TOML"),
    ],
)
def test_a_bad_file_is_refused_by_its_name_and_key(tmp_path, text, message):
    with pytest.raises(WallwrightError, match=f"frame.toml: .*{message}"):
        read(tmp_path, text)


def test_a_mistyped_preset_and_a_missing_file():
    with pytest.raises(WallwrightError, match='Did you mean "metric-600"'):
        framing_settings("metric600")
    with pytest.raises(WallwrightError, match=r"missing\.toml: cannot be read"):
        framing_settings("missing.toml")


def test_settings_made_in_code_are_checked_too():
    with pytest.raises(WallwrightError, match="jacks of lintels"):
        FramingSettings(lintels=(Lintel(1200, 145, 0),))
