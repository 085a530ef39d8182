from pathlib import Path

import pytest

from building import Building
from commands import FAULTS, assert_refused, faulty, run, save
from wallwright import WallwrightError
from wallwright.settings import Settings
from wallwright.settings_file import read_settings, settings_for

EVERYTHING = """# Geprüft
version = 1
profile = "strict"
select = ["missing-axis", "missing-body"]
ignore = ["missing-body"]
fail_on = "warning"
tolerance_mm = 2
tolerance_degrees = 0.5
max_nesting = 3
ignored_elements = ["0fZUO9Q$PJBxFMI3tpXXRf"]

[severities]
missing-axis = "info"

[framing]
preset = "us-16"
top_plates = 1
layer = "Ständer"
"""


@pytest.fixture(autouse=True)
def _folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def settle(text, path="wallwright.toml"):
    Path(path).write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_every_key_however_the_file_is_saved(encoding, newline):
    Path("s.toml").write_text(EVERYTHING, encoding=encoding, newline=newline)
    settings = read_settings("s.toml")
    assert (settings.framing.spacing_mm, settings.framing.top_plates) == (406.4, 1)
    assert settings == Settings(
        profile="strict",
        select=("missing-axis", "missing-body"),
        ignore=("missing-body",),
        fail_on="warning",
        tolerance_mm=2,
        tolerance_degrees=0.5,
        max_nesting=3,
        ignored_elements=("0fZUO9Q$PJBxFMI3tpXXRf",),
        severities={"missing-axis": "info"},
        framing=settings.framing,
        frame_layer="Ständer",
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('profil = "strict"', 'unknown key "profil". Did you mean "profile"'),
        ('fail-on = "never"', 'Did you mean "fail_on"'),
        ('profile = "strikt"', 'profile: .* Did you mean "strict"'),
        ("profile = [1]", "profile: "),
        ('select = "missing-axis"', "select: must be a list"),
        ('ignore = ["missing-axle"]', 'ignore: .*"missing-axis"'),
        ("tolerance_mm = -1", "tolerance_mm: must be a number above 0"),
        ("tolerance_mm = nan", "tolerance_mm: "),
        ("tolerance_degrees = true", "tolerance_degrees: "),
        ("max_nesting = 2.5", "max_nesting: must be a whole number"),
        ('ignored_elements = ["Garden wall"]', "ignored_elements: .* not a GlobalId"),
        ('[severities]\nmissing-axis = "fatal"', "severities: missing-axis cannot be"),
        ('[severities]\nmissing_axis = "info"', 'severities: .*"missing-axis"'),
        ('[severities]\nprofile = "strict"', "belongs at the top"),
        ('framing = "us-16"', "framing: must be a table"),
        ("[framing]\nspacing = 600", 'framing: .*"spacing_mm"'),
        ("[framing]\nspacing_mm = 10", "framing: .*spacing_mm"),
        ("[framing]\nlayer = 0", "framing: layer must be"),
        ("version = 2\nnovelty = 1", "version 2 needs a later wallwright"),
        ("\nprofile = strict", "not valid TOML.*line 2"),
    ],
)
def test_a_fault_names_its_file_and_key(text, message):
    with pytest.raises(WallwrightError, match=f"^wallwright.toml: .*{message}"):
        read_settings(settle(text))


def test_a_legacy_code_page_is_not_guessed():
    Path("s.toml").write_text('[framing]\nlayer = "Ständer"', encoding="cp1252")
    with pytest.raises(WallwrightError, match="line 2 is not UTF-8"):
        read_settings("s.toml")


def test_beside_the_model_goes_before_the_working_folder():
    model = save(faulty(), "job/m.ifc")
    assert settings_for(model) == Settings()
    settle("max_nesting = 1")
    assert settings_for(model).max_nesting == 1
    settle("max_nesting = 2", "job/wallwright.toml")
    assert settings_for(model).max_nesting == 2


def test_each_model_has_its_own_settings_unless_config_names_one():
    models = save(faulty(), "a/m.ifc"), save(faulty(), "b/m.ifc")
    settle('select = ["missing-axis"]', "a/wallwright.toml")
    result = run("check", *models, "--format", "json")
    assert result.found == FAULTS[2:] + FAULTS
    assert str(Path("a/wallwright.toml")) in result.err
    config = settle('select = ["layers-without-usage"]', "other.toml")
    assert run("check", *models, "--format", "json", "--config", config).found == FAULTS[:1] * 2
    assert_refused(run("check", *models, "--config", "gone.toml"), "gone.toml")


def test_flags_override_the_file():
    model = save(faulty())
    settle('profile = "strict"\nignore = ["missing-axis"]\nfail_on = "never"')
    words = "check", model, "--format", "json", "--profile", "default"
    assert (run(*words).status, run(*words).found) == (0, FAULTS[:2])
    assert run(*words, "--fail-on", "error").status == 1
    assert run(*words, "--select", "missing-axis").found == FAULTS[2:]
    assert run(*words, "--ignore", "").found == FAULTS


def test_severities_tolerance_and_ignored_elements_reach_the_check():
    building = Building()
    building.wall("Thick", body=building.box((0, 0, 0), (4000, 304, 2800)))
    ignored = building.wall("Ignored", axis=None)
    model = save(building)
    quiet = f'ignored_elements = ["{ignored.GlobalId}"]\n'
    settle(quiet + '[severities]\nlayer-thickness-mismatch = "info"')
    result = run("check", model, "--format", "json")
    assert (result.status, result.found) == (0, [("layer-thickness-mismatch", "Thick")])
    settle(quiet + "tolerance_mm = 5")
    assert run("check", model, "--format", "json").found == []


@pytest.mark.parametrize(
    ("typed", "kinds"),
    [
        ('["slabs", "walls", "slabs"]', ("walls", "slabs")),
        ('"Roofs, coverings"', ("roofs", "coverings")),
        ('"all"', ("walls", "slabs", "roofs", "coverings")),
        ('["all"]', ("walls", "slabs", "roofs", "coverings")),
    ],
)
def test_the_kinds_of_element_are_a_list_or_a_text(typed, kinds):
    assert read_settings(settle(f"elements = {typed}\njoin = true")) == Settings(elements=kinds, join=True)


@pytest.mark.parametrize(
    ("typed", "message"), [('["slab"]', 'Did you mean "slabs"'), ("[]", "must be"), ("true", "must be")]
)
def test_a_wrong_kind_of_element_is_named(typed, message):
    with pytest.raises(WallwrightError, match=f"elements: .*{message}"):
        read_settings(settle(f"elements = {typed}"))
