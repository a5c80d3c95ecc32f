"""Checks `namecli evaluate` against ir_measures, and against the output that trec_eval ships.

ir_measures runs the code of trec_eval 9, which rounds recall levels otherwise than version 10 and
holds scores in single precision. So those levels are checked against the shipped output alone.
"""

import csv
import random
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import ir_measures

SEEDS = range(20)
TOLERANCE = 0.00005 + 1e-9
"""What rounding to four decimals may change."""

CURVE = {f"iprec_at_recall_{tenth / 10:.2f}": f"iprec@{tenth / 10}" for tenth in range(11)}
CURVE["11pt_avg"] = "11-point"
THEIR_NAMES = {
    "map": "AP",
    "mrr": "RR",
    "r-precision": "Rprec",
    "relevant-retrieved": "NumRet(rel=1)",
    **{
        f"{ours}@{k}": f"{theirs}@{k}"
        for ours, theirs in [("p", "P"), ("recall", "R"), ("ndcg", "nDCG")]
        for k in (1, 5, 10, 100)
    },
}


def _ours(qrels: Path, results: Path, *flags: str) -> dict[tuple[str, str], float]:
    chosen = [f"--measure={name}" for name in [*THEIR_NAMES, *CURVE.values()]]
    command = [sys.executable, "-m", "namecli", "evaluate", str(qrels), str(results)]
    table = subprocess.check_output([*command, *chosen, *flags], text=True)
    return {
        (row.get("query_id", ""), row["measure"]): float(row["value"])
        for row in csv.DictReader(table.splitlines())
    }


def _theirs(qrels: Path, results: Path) -> dict[tuple[str, str], float]:
    """Values by query and measure. Totals have an empty query."""
    names = {ir_measures.parse_measure(theirs): ours for ours, theirs in THEIR_NAMES.items()}
    gold = list(ir_measures.read_trec_qrels(str(qrels)))
    found = list(ir_measures.read_trec_run(str(results)))
    values = {
        (each.query_id, names[each.measure]): each.value
        for each in ir_measures.iter_calc(names, gold, found)
    }
    for measure, value in ir_measures.calc_aggregate(names, gold, found).items():
        values["", names[measure]] = value
    return values


def _shipped_curve(output: Path) -> dict[tuple[str, str], float]:
    return {
        ("" if query == "all" else query, CURVE[measure]): float(value)
        for measure, query, value in map(str.split, output.read_text().splitlines())
        if measure in CURVE
    }


def _compare(label: str, qrels: Path, results: Path, output: Path | None = None) -> int:
    """The number of values compared. Exits at the first that differs."""
    ours = _ours(qrels, results) | _ours(qrels, results, "--per-query")
    theirs = _theirs(qrels, results) | (_shipped_curve(output) if output else {})
    for key, value in theirs.items():
        if not abs(ours[key] - value) <= TOLERANCE:
            sys.exit(f"{label}: {key} is {ours[key]}, where trec_eval has {value}")
    return len(theirs)


def _write_random(seed: int, qrels: Path, results: Path) -> None:
    """Graded judgements, and a shuffled run with ties, unanswered and unjudged queries."""
    rng = random.Random(seed)
    judgements, lines = [], []
    for query in range(60):
        if rng.random() < 0.9:
            for match in rng.sample(range(40), rng.randint(1, 20)):
                judgements.append(f"q{query} 0 d{match} {rng.choice([0, 0, 1, 1, 2, 3])}\n")
        if rng.random() < 0.8:
            for rank, match in enumerate(rng.sample(range(40), rng.randint(1, 40)), 1):
                score = rng.randint(-2, 8) / 8 + rng.choice([0, 0, 1e-5])
                lines.append(f"q{query} Q0 d{match} {rank} {score} random\n")
    rng.shuffle(lines)
    qrels.write_text("".join(judgements))
    results.write_text("".join(lines))


def run(data: Path | None) -> None:
    print("Values that agree with trec_eval to four decimals, per query and in total")
    with TemporaryDirectory() as folder:
        qrels, results = Path(folder, "qrels"), Path(folder, "run")
        agreed = 0
        for seed in SEEDS:
            _write_random(seed, qrels, results)
            agreed += _compare(f"seed {seed}", qrels, results)
    print(f"  {len(SEEDS)} random runs: all {agreed:,}")
    if data:
        files = (data / "trec" / name for name in ("qrels.test", "results.test", "out.test.aq"))
        agreed = _compare("trec", *files)
        print(f"  trec_eval's test run: all {agreed:,}")
