"""Runs the real command on names that are in memory, and evaluates each query's first result."""

import csv
import io
import subprocess
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import NamedTuple

from tools.data import Query


class Found(NamedTuple):
    query: int
    """The position of the query."""
    name: str
    score: float


class FirstResults(NamedTuple):
    precision: float
    recall: float
    f1: float

    def cells(self) -> list[str]:
        return [f"{value:.3f}" for value in self]


def namecli(*arguments: object, stdin: str = "") -> str:
    command = [sys.executable, "-m", "namecli", *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, stdout=subprocess.PIPE, encoding="utf-8", check=True
    ).stdout


def table(header: str, body: Iterable[Sequence[object]]) -> str:
    text = io.StringIO()
    csv.writer(text).writerows([header.split(","), *body])
    return text.getvalue()


def measure(name: str, gold: object, run: str) -> str:
    return namecli("evaluate", gold, "-m", name, stdin=run).split(",")[-1].strip()


def scores(pairs: Iterable[Sequence[str]], *options: object) -> list[float]:
    scored = namecli("score", "-q", *options, stdin=table("left,right", (p[:2] for p in pairs)))
    return [float(row["score"]) for row in csv.DictReader(io.StringIO(scored))]


def matches(names: Sequence[str], queries: Iterable[str], *options: object) -> list[Found]:
    with NamedTemporaryFile("w", suffix=".csv", encoding="utf-8") as file:
        Path(file.name).write_text(table("id,name", enumerate(names)), "utf-8")
        found = namecli(
            "match", file.name, "-q", *options, stdin=table("id,name", enumerate(queries))
        )
    return [
        Found(int(row["query_id"]), names[int(row["match_id"])], float(row["score"]))
        for row in csv.DictReader(io.StringIO(found))
    ]


def first_results(names: Sequence[str], queries: Sequence[Query], *options: object) -> FirstResults:
    firsts = matches(names, (query.name for query in queries), "--top", 1, *options)
    right = sum(found.name in queries[found.query].answers for found in firsts)
    answerable = sum(bool(query.answers) for query in queries)
    return FirstResults(
        right / max(1, len(firsts)), right / answerable, 2 * right / (len(firsts) + answerable)
    )


def filter_keeps(names: Sequence[str], queries: Sequence[Query], most_pairs: int) -> str:
    """The recall of the default filter: how many of the matches of `--filter none` it finds.

    A full scan is slow, so it uses only as many queries as give `most_pairs` comparisons.
    """
    sample = [query.name for query in queries[: most_pairs // len(names)]]
    every = set(matches(names, sample, "--filter", "none"))
    return f"{len(every & set(matches(names, sample))):,} of {len(every):,}"
