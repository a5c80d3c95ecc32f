"""What `dedupe` and `join` read: lists, labels and earlier output, with odd cells or damaged."""

import csv
import io
from pathlib import Path
from random import Random

from tools.fuzz import corpus, texts

_FILES = {
    "people.csv": corpus.PEOPLE,
    "labels.csv": "query_id,match_id,label,query_name,match_name\np1,p2,1,Ann Lee,Anne Lee\n"
    "p2,p3,0,Anne Lee,Bob Lee\np4,gone,1,Acme Ltd,Acme\np5,p6,,,\n",
    "previous.csv": "id,name,dob,cluster_id,cluster_size,score\np1,Ann Lee,1980-01-22,7,2,0.9\n"
    "p2,Anne Lee,22/01/1980,8,1,\np3,Bob Lee,1978,7,2,0.9\ngone,Al,,9,1,\n",
}
# Each command names valid files, and a round replaces one of them with a damaged copy.
_READERS = [
    "dedupe people.csv",
    "dedupe people.csv --must-agree dob --master master.xlsx",
    "dedupe people.csv --labels labels.csv --previous previous.csv --master master.csv",
    "dedupe previous.csv --previous previous.csv",
    "dedupe people.csv --model linkage.model --labels labels.csv",
    "join people.csv people.csv --top 2",
    "join people.csv people.csv --one-to-one --labels labels.csv",
    "join people.csv people.csv --model linkage.model",
]
_OPTIONS = ["", "--explain", "--explain", "--review review.csv", "--review review.xlsx"]
_OPTIONS += ["--report report.html", "--save-model saved.model", "--format parquet"]
_CELLS = ["", " ", "?", "n/a", "0", "1", "-1", "1.0", "²", "٣", "4294967294", "4294967296", "=1"]
_CELLS += ["9" * 400, "9" * 5000, "1e999", "0000-00-00", "31/02/99", "a;b|c", "@", "李", "a " * 90]
_CELLS += ["cluster_id", "score", "surname", "birth_year"]


def write_inputs() -> None:
    for name, text in _FILES.items():
        Path(name).write_text(text, "utf-8")


def _with_odd_cells(text: str, rng: Random) -> bytes:
    """Some rows are lost or repeated, and some cells are odd or come from elsewhere."""
    header, *rows = csv.reader(io.StringIO(text))
    others, rate = [cell for row in rows for cell in row], rng.choice([0.03, 0.1, 0.5])
    if rng.random() < 0.4:
        rows = rng.choices(rows, k=rng.choice([0, 1, 2, 9, 60]))
    file = io.StringIO()
    for row in (header, *rows):
        share = rate / 5 if row is header else rate
        csv.writer(file).writerow(
            rng.choice(rng.choice([_CELLS, others])) if rng.random() < share else cell
            for cell in row
        )
    return file.getvalue().encode()


def damaged(rng: Random) -> tuple[bytes, str, str]:
    """The file, the command with `{}` in its place, and which file it was."""
    words = rng.choice(_READERS).split()
    at = rng.choice([i for i, word in enumerate(words) if word in _FILES])
    name, words[at] = words[at], "{}"
    damage = texts.damaged if rng.random() < 0.25 else _with_odd_cells
    return damage(_FILES[name], rng), f"{' '.join(words)} {rng.choice(_OPTIONS)}", name
