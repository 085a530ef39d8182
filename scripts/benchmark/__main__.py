"""Time wallwright beside IfcOpenShell alone, and print the table of docs/performance.md."""

import argparse
import compileall
import json
import os
import platform
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cached_property
from importlib.metadata import version
from pathlib import Path

from benchmark.costs import Command, Cost, Row, run, table
from tools.environments import ROOT

WALLWRIGHT = "-m", "wallwright"
OPEN = "-c", "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1])"
OPEN_AND_WRITE = "-c", "import sys, ifcopenshell; ifcopenshell.open(sys.argv[1]).write(sys.argv[2])"
HOUSES = 100
FRAMED = "--framing", "metric-600", "--frame-layer", "thickest"


class Bench:
    """A bench makes the models and runs the commands in other processes, so that its own stays small."""

    def __init__(self, folder: Path, options: argparse.Namespace) -> None:
        self.folder, self.options = folder, options
        self._results: dict[Command, list[tuple[Cost, str]]] = {}

    @cached_property
    def model(self) -> Path:
        if not self.options.model:
            run(["-m", "example.house", self.folder / "house.ifc"])
        return Path(self.options.model or self.folder / "house.ifc")

    @cached_property
    def copies(self) -> int:
        if self.options.copies or not self.options.model:
            return int(self.options.copies or HOUSES)
        return max(round(100e6 / self.tiled(1).stat().st_size), 1)

    @property
    def large(self) -> Path:
        return self.tiled(self.copies)

    @property
    def medium(self) -> Path:
        return self.tiled(max(self.copies // 4, 1))

    def tiled(self, copies: int) -> Path:
        return self._made(f"tiled-{copies}.ifc", ["-m", "benchmark.tile_model", self.model, copies])

    def field(self, walls: int) -> Path:
        return self._made(f"field-{walls}.ifc", ["-m", "benchmark.wall_field", walls])

    def detailed(self, detail: str, count: int) -> Path:
        return self._made(f"{detail}-{count}.ifc", ["-m", "benchmark.detailed_wall", detail, count])

    def _made(self, name: str, command: Command) -> Path:
        if not (self.folder / name).exists():
            run([*command, self.folder / name])
        return self.folder / name

    def check(self, model: Path, suffix: str = "json") -> Command:
        return *WALLWRIGHT, "check", model, "--format", suffix, "-o", self.folder / f"report.{suffix}"

    def convert(self, model: Path, *more: str) -> Command:
        target = self.folder / "converted.ifc"
        return *WALLWRIGHT, "convert", model, "--to", "elemented", "-o", target, "--format", "json", *more

    def takeoff(self, model: Path, suffix: str = "json") -> Command:
        return *WALLWRIGHT, "takeoff", model, "-o", self.folder / f"takeoff.{suffix}"

    def costs(self, *commands: Command, runs: int = 0) -> list[Cost]:
        """Return the cost of each command's quickest run. The commands take turns, to share any load."""
        # An earlier job's times were taken under another load, so they are not used again.
        self._results.update((command, []) for command in commands)
        for _ in range(runs or self.options.runs):
            for command in commands:
                self._results[command].append(result := run(command))
                words = (word.name if isinstance(word, Path) else str(word) for word in command)
                print(f"{result[0].seconds:7.1f} s  {' '.join(words)}", file=sys.stderr)
        return [min(cost for cost, _ in self._results[command]) for command in commands]

    def outputs(self, command: Command) -> list[str]:
        return [output for _, output in self._results[command]]

    def parts(self, conversion: Command) -> int:
        walls = json.loads(self.outputs(conversion)[0])["walls"]
        count = sum(wall["parts"] for wall in walls if wall["status"] == "converted")
        return int(count) or sys.exit("No wall of the model could be converted.")


def size(model: Path) -> str:
    return f"{model.stat().st_size / 1e6:.3g} MB"


def check(bench: Bench) -> Iterator[Row]:
    ours, theirs = bench.costs(bench.check(bench.large), (*OPEN, bench.large))
    yield Row(f"Check {size(bench.large)}", "`ifcopenshell.open`", ours, theirs, 1.5, memory_limit=1.5)


def validate(bench: Bench) -> Iterator[Row]:
    [ours] = bench.costs(bench.check(bench.medium))
    # It takes minutes.
    [theirs] = bench.costs(("-m", "ifcopenshell.validate", "--rules", bench.medium), runs=1)
    yield Row(f"Check {size(bench.medium)}", "`ifcopenshell.validate --rules`", ours, theirs, 1 / 15)


def convert(bench: Bench) -> Iterator[Row]:
    large, command = bench.large, bench.convert(bench.large)
    ours, writing, opening = bench.costs(
        command, (*OPEN_AND_WRITE, large, bench.folder / "written.ifc"), (*OPEN, large)
    )
    job = f"Convert {size(large)} into {bench.parts(command):,} parts and save"
    theirs = writing._replace(megabytes=opening.megabytes)
    yield Row(job, "`open` and `write`; the memory of `open`", ours, theirs, 1.0, memory_limit=1.5)


def takeoff(bench: Bench) -> Iterator[Row]:
    large = bench.large
    ours, page, theirs = bench.costs(bench.takeoff(large), bench.takeoff(large, "html"), (*OPEN, large))
    yield Row(f"Take off {size(large)}", "`ifcopenshell.open`", ours, theirs, 2)
    yield Row(f"Take off {size(large)} to HTML", "to JSON", page, ours, 2)


def growth(bench: Bench) -> Iterator[Row]:
    few, many = bench.field(1000), bench.field(10_000)
    a, b, c, d = bench.costs(bench.check(many), bench.convert(many), bench.check(few), bench.convert(few))
    yield Row("Check and convert 10,000 walls", "1,000 walls", a.then(b), c.then(d), 12)


def detail(bench: Bench) -> Iterator[Row]:
    for kind, count in (("facets", 2500), ("planes", 2000), ("notches", 2000)):
        walls = bench.detailed(kind, count), bench.detailed(kind, count // 10)
        for job, command in (("Check", bench.check), ("Take off", bench.takeoff), ("Convert", bench.convert)):
            ours, theirs = bench.costs(*map(command, walls))
            yield Row(f"{job} a wall of {count:,} {kind}", f"{count // 10}", ours, theirs, 12)


def formats(bench: Bench) -> Iterator[Row]:
    names = {"text": "text", "csv": "CSV", "html": "HTML", "bcf": "BCF"}
    theirs, *costs = bench.costs(*(bench.check(bench.large, suffix) for suffix in ("json", *names)))
    for name, ours in zip(names.values(), costs, strict=True):
        yield Row(f"Check {size(bench.large)} to {name}", "to JSON", ours, theirs, 2)


def framing(bench: Bench) -> Iterator[Row]:
    few, many = (bench.convert(bench.field(walls), *FRAMED) for walls in (100, 1000))
    plain = bench.convert(bench.field(10_000))
    of_few, of_many, of_plain = bench.costs(few, many, plain)
    each = of_many.per(bench.parts(many)), of_plain.per(bench.parts(plain))
    yield Row("A framed part", "a plain part", *each, 2)
    # The walls of a field grow longer with their number.
    job = f"Frame 1,000 walls into {bench.parts(many):,} parts"
    yield Row(job, f"100 walls into {bench.parts(few):,}", of_many, of_few, 12)


def joining(bench: Bench) -> Iterator[Row]:
    tenth = max(bench.copies // 10, 1)
    few, many = bench.tiled(tenth), bench.tiled(10 * tenth)
    of_few, of_many, plain = bench.costs(
        bench.convert(few, "--join"), bench.convert(many, "--join"), bench.convert(many)
    )
    job = f"Convert {size(many)} with `--join`"
    yield Row(job, "without it", of_many, plain, 2)
    yield Row(job, "a tenth of the walls", of_many, of_few, 12)


def blender(bench: Bench) -> Iterator[Row]:
    def quickest(command: Command, step: str) -> Cost:
        return min(Cost(*json.loads(output.splitlines()[-1])[step]) for output in bench.outputs(command))

    addon, kernel = (("-m", "benchmark.blender", side, bench.medium) for side in ("addon", "kernel"))
    bench.costs(addon, kernel)
    opening, job = quickest(addon, "open"), f"Open {size(bench.medium)} in Blender"
    beside, plain = "`open` and tessellation", quickest(kernel, "open")
    yield Row(job, beside, opening, plain, 1 / 3)
    yield Row("Highlight in Blender", "opening it", quickest(addon, "highlight"), opening, 1 / 20)
    yield Row("Convert one wall in Blender", beside, quickest(addon, "convert"), plain, 1 / 20)


JOBS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    job.__name__: job
    for job in (check, validate, convert, takeoff, growth, detail, formats, framing, joining, blender)
}


def machine() -> str:
    return (
        f"{platform.system()} on {platform.machine()}, {os.cpu_count()} cores, "
        f"Python {platform.python_version()}, IfcOpenShell {version('ifcopenshell')}"
    )


def main() -> int:
    parser = argparse.ArgumentParser(prog="dev.py bench", description=__doc__)
    parser.add_argument("model", nargs="?", type=Path, help="the model to tile (default: the example house)")
    parser.add_argument("--copies", type=int, help="in the large model (default: 100 MB, or 100 houses)")
    parser.add_argument("--only", default=",".join(JOBS), metavar="JOB,...", help=f"of {', '.join(JOBS)}")
    parser.add_argument(
        "--runs", type=int, default=3, help="of each command; the quickest counts (default: 3)"
    )
    parser.add_argument("--enforce", action="store_true", help="exit with 1 where a limit is not met")
    options = parser.parse_args()
    if unknown := [name for name in options.only.split(",") if name not in JOBS]:
        parser.error(f"there is no job {unknown[0]!r}; choose from {', '.join(JOBS)}")
    if options.model and not options.model.is_file():
        parser.error(f"{options.model} is not a file")
    if options.runs < 1 or (options.copies is not None and options.copies < 1):
        parser.error("--runs and --copies must be at least 1")
    # pip has compiled IfcOpenShell, but not a package that is installed in editable form.
    compileall.compile_dir(ROOT / "core", quiet=1)
    with tempfile.TemporaryDirectory(prefix="wallwright-bench-") as folder:
        bench = Bench(Path(folder), options)
        rows = [row for name in options.only.split(",") for row in JOBS[name](bench)]
    print(table(rows), f"{machine()}.", sep="\n\n")
    return int(options.enforce and not all(row.met for row in rows))


if __name__ == "__main__":
    sys.exit(main())
