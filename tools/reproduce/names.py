"""The accuracy of the default scorer, on rows that it was not fitted to."""

import csv
import io
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from tools.data import is_fitted, rows
from tools.printing import heading, row

SAMPLE = 300
"""Queries that are also compared with every one of 65,000 names; more for a shorter list."""


def _namecli(*arguments: object, stdin: str = "") -> str:
    command = [sys.executable, "-m", "namecli", *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, stdout=subprocess.PIPE, encoding="utf-8", check=True
    ).stdout


def _table(header: str, body: list[list[str]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([header.split(","), *body])
    return text.getvalue()


def _measure(name: str, gold: object, run: str) -> str:
    return _namecli("evaluate", gold, "-m", name, stdin=run).split(",")[-1].strip()


def _pairs(names: Path, queries: list[list[str]], *options: object) -> list[tuple[str, str, float]]:
    found = _namecli("match", names, *options, stdin=_table("id,name", queries))
    return [
        (r["query_id"], r["match_id"], float(r["score"]))
        for r in csv.DictReader(io.StringIO(found))
    ]


def labelled_pairs(data: Path) -> None:
    heading("The name scorer on labelled pairs", "Data", "Measure", "Value")
    for name in ("surname-dev", "given-dev", "screening"):
        pairs = [pair[:3] for pair in rows(data / "pairs" / f"{name}.csv")]
        pairs = [pair for pair in pairs if name != "screening" or not is_fitted(pair[0])]
        scored = _namecli("score", stdin=_table("left,right,match", pairs))
        row(f"{name}, {len(pairs):,} pairs", "AUC", _measure("auc", "-", scored))
    folder = data / "surnames"
    found = _namecli(
        "match", folder / "names.csv", folder / "queries.csv", "--min-score", 0, "--top", 100
    )
    row("surnames", "MAP@100", _measure("map", folder / "gold.csv", found))


def first_results(folder: Path) -> None:
    queries = [query for query in rows(folder / "queries.csv") if not is_fitted(query[1])]
    gold = defaultdict(set)
    for query_id, match_id in rows(folder / "gold.csv"):
        gold[query_id].add(match_id)
    answerable = sum(bool(gold[query_id]) for query_id, _ in queries)
    with tempfile.TemporaryDirectory() as scratch:
        index = Path(scratch) / "names.idx"
        _namecli("index", folder / "names.csv", "-o", index)
        firsts = _pairs(index, queries, "--top", 1)
        right = sum(match in gold[query] for query, match, _ in firsts)
        any_score = _pairs(index, queries, "--top", 1, "--min-score", 0)
        top_1 = sum(match in gold[query] for query, match, _ in any_score) / answerable
        sample = queries[: SAMPLE * 65_000 // len(rows(folder / "names.csv"))]
        every = set(_pairs(index, sample, "--filter", "none"))
        kept = len(every & set(_pairs(index, sample)))
    figures = right / len(firsts), right / answerable, 2 * right / (len(firsts) + answerable), top_1
    row(
        f"{folder.name}, {len(queries):,} queries",
        *(f"{x:.3f}" for x in figures),
        f"{kept:,} of {len(every):,}",
    )


def run(data: Path | None) -> None:
    if data is None:
        print("\nThe name scorer's figures need a data folder: make reproduce DATA=FOLDER")
        return
    labelled_pairs(data)
    heading(
        "Each query's first result", "Data", "Precision", "Recall", "F1", "Top-1", "Filter keeps"
    )
    for name in ("ofac", "dblp"):
        first_results(data / name)
