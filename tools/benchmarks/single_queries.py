"""A prepared search beside `namecli.match` called once a query, today and in the first release."""

import subprocess
import sys
import tempfile
from pathlib import Path

from tools import workloads
from tools.benchmarks.measure import peer, ratio
from tools.printing import heading, row

_RELEASE = "66c30c7"  # the last commit of 0.1.0 with its first scorer and API
_ROUNDS = 3


def _released_python() -> Path:
    """Built from the history of this checkout, on first use."""
    folder = workloads.FOLDER / f"release-{_RELEASE}"
    python = folder / "bin" / "python"
    if not (folder / "bin" / "namecli").exists():
        with tempfile.TemporaryDirectory() as scratch:
            archive = Path(scratch) / "namecli.tar"
            export = ["git", "archive", "--prefix=namecli/", "-o", archive, _RELEASE]
            subprocess.run(export, check=True, cwd=Path(__file__).parents[2])
            subprocess.run([sys.executable, "-m", "venv", folder], check=True)
            subprocess.run([python, "-m", "pip", "install", "--quiet", archive], check=True)
    return python


def _seconds(python: object, call: str, *inputs: Path) -> float:
    _, *script = peer("single_queries", call, *inputs)
    return float(subprocess.check_output([*map(str, [python, *script])]))


def run() -> None:
    calls = [(sys.executable, "Searcher"), (sys.executable, "match"), (_released_python(), "match")]
    heading("One query at a time", "Names", "Searcher", "match", "match in 0.1.0", "Speed-up")
    for count in (30_000, 1_000_000):
        inputs = workloads.people(count), workloads.queries(300)
        rounds = [[_seconds(*call, *inputs) for call in calls] for _ in range(_ROUNDS)]
        best = [*map(min, zip(*rounds, strict=True))]
        row(f"{count:,}", *(f"{1000 * each:.2f} ms" for each in best), ratio(best[-1], best[0]))
