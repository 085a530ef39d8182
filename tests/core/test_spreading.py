import os
import pickle
import signal
import sys
import time
from dataclasses import replace

import pytest

import example.house
import wallwright
from benchmark.tile_model import tile
from building import Building
from commands import run
from rule_cases import CASES
from wallwright.conversion.to_parts.plan import PartsPlan
from wallwright.files.grammar import past_in_pieces, plain_statements
from wallwright.rules.catalogue import RULES
from wallwright.spreading import helpers_for, on_all_cores, spread

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="work is spread only on Linux")


def process_in(marker):
    while not marker.is_symlink():
        time.sleep(0.01)
    return int(marker.readlink().name)


def until_the_helper_is_done(marker):
    """Return work that gives each step with its process. The first waits until a helper has done all."""
    parent = os.getpid()

    def work(step):
        if os.getpid() != parent and step == 0:
            marker.symlink_to(str(os.getpid()))
        elif step == 0:
            os.waitid(os.P_PID, process_in(marker), os.WEXITED | os.WNOWAIT)
        return step, os.getpid()

    return work


def test_a_helper_does_its_share_and_the_order_is_kept(tmp_path):
    results = spread(until_the_helper_is_done(tmp_path / "done"), range(9), 1, None)
    assert [step for step, _ in results] == list(range(9))
    assert {process for _, process in results[1:]} == {process_in(tmp_path / "done")}


@pytest.mark.parametrize(
    "fail", [lambda: os.kill(os.getpid(), signal.SIGKILL), lambda: 1 / 0, signal.pause, lambda: lambda: 0]
)
def test_a_helper_that_crashes_raises_hangs_or_cannot_send_costs_no_result(fail):
    parent = os.getpid()
    assert spread(lambda n: n * n if os.getpid() == parent else fail(), range(7), 3, None) == [
        n * n for n in range(7)
    ]


def test_a_helper_does_not_move_the_position_in_an_open_file(tmp_path):
    (tmp_path / "model").write_bytes(b"abcd")
    waiting = until_the_helper_is_done(tmp_path / "done")
    with (tmp_path / "model").open("rb", buffering=0) as stream:
        stream.read(1)
        results = spread(lambda step: waiting(step) and step and stream.read(1), range(4), 1, None)
        assert (results[1:], stream.read()) == ([b"d", b"c", b"b"], b"bcd")


def test_cancelling_ends_the_helpers(tmp_path):
    def work(step):
        if step:
            (tmp_path / "helper").symlink_to(str(os.getpid()))
            signal.pause()

    def cancel(done, total):
        process_in(tmp_path / "helper")
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        spread(work, range(2), 1, cancel)
    with pytest.raises(ProcessLookupError):
        os.kill(process_in(tmp_path / "helper"), 0)


def test_only_large_work_is_shared_and_only_when_asked(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(3))
    with on_all_cores():
        assert [helpers_for(count) for count in (0, 399, 400, 10_000)] == [0, 0, 1, 2]
    assert helpers_for(10_000) == 0


def as_if_by_a_helper(work, steps, *_):
    return [pickle.loads(pickle.dumps(work(step))) for step in steps[::-1]][::-1]


@pytest.fixture
def check_in_steps(monkeypatch):
    """Give a check that takes the steps of a large one, with an element in each, from the last one back."""

    def check(*arguments):
        with monkeypatch.context() as patch:
            patch.setattr("wallwright.checking.check.spread", as_if_by_a_helper)
            patch.setattr("wallwright.checking.check.helpers_for", lambda _: 1)
            patch.setattr("wallwright.checking.steps._ELEMENTS_IN_A_STEP", 1)
            return wallwright.check(*arguments)

    return check


def test_every_rule_finds_the_same_element_by_element_as_in_one_go(check_in_steps):
    for case in (each for each in CASES if each.severity and "IFC4" in each.schemas):
        building, settings = Building("IFC4"), wallwright.Settings(profile=case.profile)
        case.build(building)
        alone = wallwright.check(building.ifc, settings)
        in_steps = check_in_steps(building.ifc, settings)
        assert list(map(vars, in_steps)) == list(map(vars, alone)), case.build.__name__


@pytest.mark.parametrize("part", ["faults", "subjects"])
def test_a_rule_that_fails_in_many_steps_is_reported_once(check_in_steps, monkeypatch, part):
    building = Building()
    for number in range(3):
        building.wall(f"Wall {number}", at=(0, 1000 * number, 0))

    def fail(subject):
        raise KeyError(getattr(subject, "name", "Wall 0"))

    monkeypatch.setitem(RULES, "missing-axis", replace(RULES["missing-axis"], **{part: fail}))
    [failure] = check_in_steps(building.ifc)
    assert (failure.rule, failure.step_id) == ("missing-axis", None)
    assert "KeyError('Wall 0')" in failure.message


@pytest.mark.parametrize(
    "odd",
    [b"", b"#900=IFCMATERIALLIST((#901));", b"#900=IFCNOTHING();#901=IFCMATERIALLIST((#900));", b"repeated"],
)
def test_a_model_that_is_parsed_while_its_step_ids_are_checked_is_the_same(tmp_path, monkeypatch, odd):
    building = Building()
    wall = building.wall("Wänd")
    odd = odd.replace(b"repeated", b"#%d=IFCMATERIAL('Late',$,$);" % wall.id())
    head, end, tail = building.ifc.to_string().encode().rpartition(b"ENDSEC;")
    (tmp_path / "wall.ifc").write_bytes(head + odd + end + tail)
    monkeypatch.setattr("wallwright.files.source.IN_MEMORY", 0)
    monkeypatch.setattr("wallwright.files.plain.BLOCK", 50)
    monkeypatch.setattr("wallwright.files.scanner._BYTES_FOR_A_PROCESS", 100)
    outcomes = []
    for cores in 1, 2:
        monkeypatch.setattr(os, "sched_getaffinity", lambda _, cores=cores: range(cores))
        with on_all_cores():
            model = wallwright.open(tmp_path / "wall.ifc", lazy=True)
        assert [each.Name for each in model.ifc.by_type("IfcWall")] == ["Wänd"]
        assert model.ifc.by_id(wall.id()).is_a("IfcWall")
        model.ifc.by_id(wall.id()).Name = "Renamed"
        model.ifc.create_entity("IfcMaterial", "New")
        outcomes.append((model.skipped, model.to_bytes()))
    assert len(outcomes[0][0]) == bool(odd)
    assert outcomes[1] == outcomes[0]


@pytest.mark.parametrize("command", ["check", "takeoff"])
def test_a_large_lazy_model_gives_the_same_on_all_cores_as_on_one(tmp_path, monkeypatch, command):
    tile(example.house.write(tmp_path / "house.ifc"), 6, tmp_path / "town.ifc")
    monkeypatch.setattr("wallwright.files.source.IN_MEMORY", 0)
    monkeypatch.setattr("wallwright.spreading._ELEMENTS_FOR_A_PROCESS", 10)
    outputs = []
    for cores in 1, 4:
        monkeypatch.setattr(os, "sched_getaffinity", lambda _, cores=cores: range(cores))
        outputs.append(run(command, tmp_path / "town.ifc", "--format", "json").out)
    assert outputs[0].count("Garage side") >= 6
    assert outputs[1] == outputs[0]


def test_the_proof_on_all_cores_rolls_back_just_the_broken_walls(monkeypatch):
    building = Building()
    for number in range(40):
        building.wall(f"Wall {number}", at=(0, 1000 * number, 0))
    apply = PartsPlan.apply

    def move_every_seventh(plan, editor):
        apply(plan, editor)
        if int(plan.element.name.split()[1]) % 7 == 0:
            position = plan.element.entity.ObjectPlacement.RelativePlacement
            editor.set(position, "Location", editor.create("IfcCartesianPoint", (5.0, 5.0, 500.0)))

    monkeypatch.setattr(PartsPlan, "apply", move_every_seventh)
    monkeypatch.setattr("wallwright.editing.proof.helpers_for", lambda _: 3)
    refused = [
        each.name for each in wallwright.convert(building.ifc, "elemented") if each.status == "refused"
    ]
    assert refused == [f"Wall {number}" for number in range(0, 40, 7)]


@pytest.mark.parametrize("odd", [b"", b"#7=IFCNOTHING();", b"/* a comment */"])
def test_a_text_is_scanned_in_pieces_as_it_is_whole(monkeypatch, odd):
    monkeypatch.setattr("wallwright.files.grammar._PIECE", 50)
    monkeypatch.setattr("wallwright.files.grammar.helpers_for", lambda *_, **__: 1)
    plain = b"".join(b"#%d=IFCMATERIAL('Brick',$,$);" % n for n in range(1, 20))
    misleading = b"#5=IFCMATERIAL('%b',$,$);" % (b"x;#1=IFCMATERIAL($,$,$);" * 9)
    pattern = plain_statements("IFC4", spaced=False)
    for before in plain, plain + misleading + plain:
        text = before + odd + plain + b"ENDSEC;"
        assert past_in_pieces(pattern, text, 0) == len(before if odd else before + plain)
