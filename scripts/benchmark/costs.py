"""Measure the time and memory that a process takes, and compare such costs in a table."""

import math
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

Command = Sequence[str | int | Path]


class Cost(NamedTuple):
    seconds: float
    cpu: float
    megabytes: float = math.nan

    def then(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, self.cpu + other.cpu, max(self.megabytes, other.megabytes))

    def per(self, count: int) -> "Cost":
        return Cost(self.seconds / count, self.cpu / count)


def run(command: Command) -> tuple[Cost, str]:
    """Run Python with these arguments. Return its cost, with that of its children, and its output."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, *map(str, command)], stdout=output, stderr=errors)
        if sys.platform == "win32":
            process.wait()
            cpu = megabytes = math.nan
        else:
            _, status, usage = os.wait4(process.pid, 0)
            process.returncode = os.waitstatus_to_exitcode(status)
            cpu = usage.ru_utime + usage.ru_stime
            megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
        cost = Cost(time.perf_counter() - start, cpu, megabytes)
        output.seek(0)
        errors.seek(0)
        complaint = errors.read().decode(errors="replace")
        # Status 1 stands for findings or refused walls, but also for an exception.
        if process.returncode not in (0, 1) or "Traceback (most recent" in complaint:
            sys.exit(f"{' '.join(map(str, command))} failed with {process.returncode}:\n{complaint[-2000:]}")
        return cost, output.read().decode(errors="replace")


class Row(NamedTuple):
    job: str
    beside: str
    ours: Cost
    theirs: Cost
    limit: float
    """Our time may be at most this many times theirs."""
    memory_limit: float = math.inf

    @property
    def ratios(self) -> list[float]:
        return [ours / theirs for ours, theirs in zip(self.ours, self.theirs, strict=True)]

    @property
    def met(self) -> bool:
        seconds, _, memory = self.ratios
        return seconds <= self.limit and not memory > self.memory_limit


def table(rows: Iterable[Row]) -> str:
    lines = [["Job", "Takes", "Beside", "Which takes", "Time", "CPU time", "Memory", "Limit", "Met"]]
    lines.append(["---"] * len(lines[0]))
    for row in rows:
        limit = _ratio(row.limit)
        if math.isfinite(row.memory_limit):
            limit += f", memory {_ratio(row.memory_limit)}"
        costs = [row.job, _cost(row.ours), row.beside, _cost(row.theirs)]
        lines.append([*costs, *map(_ratio, row.ratios), limit, "yes" if row.met else "**no**"])
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _cost(cost: Cost) -> str:
    taken = f"{cost.seconds:.1f} s" if cost.seconds >= 1 else f"{cost.seconds * 1000:.3g} ms"
    return taken if math.isnan(cost.megabytes) else f"{taken}, {cost.megabytes:.0f} MB"


def _ratio(ratio: float) -> str:
    if not math.isfinite(ratio):
        return ""
    return f"1/{1 / ratio:.0f}" if 0 < ratio < 0.1 else f"{round(ratio, 2):g}×"
