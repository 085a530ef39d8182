"""Running the command in this process, and models with known faults to run it on."""

import contextlib
import io
import json
from pathlib import Path
from typing import NamedTuple

from building import Building
from wallwright import cli

HOSTILE = '\x1b[31m[bold red]</script><img src=x onerror=alert(1)> & "q" {{7*7}}\u202e\x9b\nnext'


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def found(self):
        return [(each["rule"], each["name"]) for file in self.json["files"] for each in file["findings"]]


def run(*words):
    out, err = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", newline=""), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = cli.run([str(word) for word in words])
    out.flush()
    return Result(status, out.buffer.getvalue().decode(), err.getvalue())


def assert_refused(result, *causes):
    """Exit 2, and one message that names the causes."""
    assert result.status == 2
    [message] = [line for line in result.err.splitlines() if line.startswith("Error")]
    assert "Traceback" not in result.err
    assert "failed with" not in message
    for cause in causes:
        assert cause in message


def shifted_wall(building, name, **given):
    """Its layers span 0 to 300 mm and its body -150 to 150: an error with an unsafe fix."""
    return building.wall(name, body=building.box((0, -150, 0), (4000, 150, 2800)), **given)


def faulty(schema="IFC4", unit="mm"):
    building = Building(schema, unit)
    building.wall("Sound", at=(0, 6000, 0))
    shifted_wall(building, "Außenwand Süd")
    building.wall("No axis", axis=None, at=(0, 2000, 0))
    building.wall("Bare", ifc_class="IfcWall", material=building.layer_set(), at=(0, 4000, 0))
    return building


FAULTS = [
    ("layers-without-usage", "Bare"),
    ("layer-offset-mismatch", "Außenwand Süd"),
    ("missing-axis", "No axis"),
]


def save(building, path="model.ifc"):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(building.ifc.to_string().encode())
    return path
