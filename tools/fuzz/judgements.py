"""What `evaluate` reads, with odd numbers in its cells or damaged as any text."""

import re
from pathlib import Path
from random import Random

from tools.fuzz import texts

_FILES = {
    "gold.csv": "query_id,match_id,relevance\nr0,r1,2\nr0,r2,0\nr1,r3,1\nr4,,\n",
    "run.csv": "query_id,query,match_id,match,score\nr0,Al,r1,Ali,0.9\nr0,Al,r2,Bo,0.5\nr1,Cy,,,\n",
    "qrels": "# judged\nr0 0 r1 2\nr0 0 r2 0\nr1 0 r3 1\n",
    "run.trec": "r0 Q0 r1 1 0.9 my run\nr0 Q0 r2 2 0.5 my run\nr1 Q0 r3 1 0.5 my run\n",
    "spans.csv": "document,start,end,match_id\na,0,5,r1\na,3,9,r2\nb,,,\n",
    "variants.csv": "query,variant,score\nAnn,Anne,0.9\nAnn,Anna,0.5\nJon,John,1\n",
    "scored.csv": "left,right,match,score\nAnn,Anne,1,0.9\nAnn,Bo,0,0.5\nJon,John,1,0.5\n",
}
# Each command names valid files, and a round replaces one of them with a damaged copy.
_READERS = [
    "gold.csv run.csv",
    "gold.csv run.trec run.csv --symmetric",
    "qrels run.trec -m 11-point -m ndcg@5 -m auc",
    "spans.csv spans.csv --spans overlap",
    "spans.csv spans.csv",
    "variants.csv variants.csv",
    "scored.csv",
]
_OPTIONS = ["", "", "--report report.html", "--report report.html", "--per-query", "--no-header"]
_OPTIONS += ["--format jsonl", "--format xlsx", "--format parquet"]
_NUMBERS = [
    "",
    "0",
    "-1",
    "-0",
    "0,5",
    "1e308",
    "-1e308",
    "1e999",
    "5e-324",
    "nan",
    "inf",
    "²",
    "٣",
]
_NUMBERS += ["1_0", "4294967296", "9" * 400, "9" * 5000, "true", "#", "0.1 0.2"]


def write_inputs() -> None:
    for name, text in _FILES.items():
        Path(name).write_text(text, "utf-8")


def damaged(rng: Random) -> tuple[bytes, str, str]:
    """The file, the command with `{}` in its place, and which file it was."""
    words = rng.choice(_READERS).split()
    at = rng.choice([i for i, word in enumerate(words) if word in _FILES])
    name, words[at] = words[at], "{}"
    command = f"evaluate {' '.join(words)} {rng.choice(_OPTIONS)}"
    if rng.random() < 0.4:
        return texts.damaged(_FILES[name], rng), command, name
    text = re.sub(
        r"\b\d[\d.]*", lambda n: rng.choice(_NUMBERS) if rng.random() < 0.2 else n[0], _FILES[name]
    )
    return text.encode(), command, name
