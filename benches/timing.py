"""Times pieces of work that take turns, and reports medians with their ranges."""

from __future__ import annotations

import json
import math
import statistics
import subprocess
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BINARY = ROOT / "target" / "dist" / "dropwise"
README_BINARY = ROOT / "target" / "release" / "dropwise"
WORK = ROOT / "target" / "bench"


@dataclass
class Run:
    seconds: float
    megabytes: float = math.nan


def dropwise(arguments: str, binary: Path = BINARY) -> Run:
    """One run of the whole process, with its peak memory."""
    # A child of this large process would inherit its peak memory, so `time` stands between.
    command = ["time", "-f", "%M", str(binary), *arguments.split()]
    started = time.perf_counter()
    done = subprocess.run(
        command, cwd=WORK, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True
    )
    return Run(time.perf_counter() - started, int(done.stderr.split()[-1]) * 1024 / 1e6)


def short_run(arguments: str, binary: Path = BINARY) -> Run:
    """The same without the memory, as starting `time` would add a millisecond or two."""
    command, silent = [str(binary), *arguments.split()], subprocess.DEVNULL
    return timed(
        lambda: subprocess.run(command, cwd=WORK, stdout=silent, stderr=silent, check=True)
    )


def results(arguments: str) -> Any:
    command = [str(BINARY), *arguments.split(), "--format", "json"]
    return json.loads(subprocess.run(command, cwd=WORK, capture_output=True, check=True).stdout)


def timed(work: Callable[[], object], repeats: int = 1) -> Run:
    """The median of some calls in this process."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return Run(statistics.median(times))


def in_turns(rounds: int, *works: Callable[[], Run]) -> list[list[Run]]:
    """The runs of each work. They take turns, so that a busy spell slows none of them alone."""
    runs: list[list[Run]] = [[] for _ in works]
    for _ in range(rounds):
        for of_work, work in zip(runs, works, strict=True):
            of_work.append(work())
    return runs


def seconds(runs: Sequence[Run]) -> float:
    return statistics.median(run.seconds for run in runs)


def megabytes(runs: Sequence[Run]) -> list[float]:
    return [run.megabytes for run in runs]


def ratios(above: Sequence[Run], below: Sequence[Run], scale: float = 1) -> list[float]:
    """Of the times, round by round."""
    return [scale * a.seconds / b.seconds for a, b in zip(above, below, strict=True)]


def geometric_means(lists: Sequence[Sequence[float]]) -> list[float]:
    """Across the lists, round by round."""
    return [statistics.geometric_mean(of_round) for of_round in zip(*lists, strict=True)]


def report(
    what: str, values: Sequence[float], unit: str, low: float = 0, high: float = math.inf
) -> None:
    """Prints the median, and whether that is within the target's limits."""
    median = statistics.median(values)
    line = f"  {what:60}{median:10.4g} {unit}"
    if len(values) > 1:
        line += f" ({min(values):.4g} to {max(values):.4g} in {len(values)})"
    if low or high < math.inf:
        target = f"at least {low:g}" if low else f"at most {high:g}"
        line += f"; {target}: {'met' if low <= median <= high else 'MISSED'}"
    print(line, flush=True)
