"""Times whole processes, and compares their costs and results."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from tools.workloads import FOLDER

Command = Sequence[object]

OURS, THEIRS = FOLDER / "namecli.out", FOLDER / "peer.out"
_ROUNDS = int(os.environ.get("ROUNDS", "3"))
_LONG_SECONDS = 20

# A process starts with its parent's peak memory, so a small go-between starts and times it.
_LAUNCHER = """
import os, sys, time
started = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
with open(sys.argv[1], "w") as report:
    cpu_seconds = usage.ru_utime + usage.ru_stime
    print(time.perf_counter() - started, usage.ru_maxrss, cpu_seconds, file=report)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    cpu_seconds: float = 0

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:,.0f} MB"


def namecli(*arguments: object) -> Command:
    return [Path(sys.executable).with_name("namecli"), *arguments]


def peer(script: str, *arguments: object) -> Command:
    return [sys.executable, Path(__file__).with_name("peers") / f"{script}.py", *arguments]


def once(command: Command) -> Cost:
    with tempfile.NamedTemporaryFile("r") as report:
        launch = [sys.executable, "-S", "-c", _LAUNCHER, report.name, *map(str, command)]
        subprocess.run(launch, check=True, stdout=subprocess.DEVNULL)
        seconds, peak, cpu_seconds = map(float, report.read().split())
    return Cost(seconds, peak / (1e6 if sys.platform == "darwin" else 1e6 / 1024), cpu_seconds)


def race(*commands: Command, rounds: int = _ROUNDS) -> list[Cost]:
    """Each command's best time and highest peak. They take turns, so noise falls on all alike."""
    runs = [[once(command)] for command in commands]
    for _ in range(rounds - 1):
        for command, costs in zip(commands, runs, strict=True):
            if costs[0].seconds < _LONG_SECONDS:
                costs.append(once(command))
    return [
        Cost(
            min(c.seconds for c in costs),
            max(c.megabytes for c in costs),
            min(c.cpu_seconds for c in costs),
        )
        for costs in runs
    ]


def ratio(numerator: float, denominator: float) -> str:
    return f"{numerator / denominator:.1f}x"


def require_same(ours: Iterable[object], theirs: Iterable[object], what: str) -> int:
    """Stop unless both give the same items in any order, and return how many."""
    left, right = sorted(map(hash, ours)), sorted(map(hash, theirs))
    if left != right:
        sys.exit(f"{what}: the results differ ({len(left):,} and {len(right):,} rows)")
    return len(left)
