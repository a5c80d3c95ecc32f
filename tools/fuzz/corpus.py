"""The seed corpus: valid files, and the commands that read them, with `{}` for the file."""

import shutil
from collections.abc import Callable
from pathlib import Path

from tools.fuzz.sanitized import ROOT
from tools.small_scorer import small_scorer

NAMES = [
    *("John Smith", "Jon Smyth", "Smith, John", "John Smith", "J. R. Smith Jr", "Bill Smith"),
    *("William Smith", "Anna", "Ana", "Hanna", "Otto", "Al", "", "Jürgen Weißmüller"),
    *("Abdul Rahman al Tahiri", "Abdulrahman Tahiri", "Виктор Драженко", "李小龙"),
    *("Li Xiao-long", "김민준", "Acme Trading Co. Ltd", "ACME TRDG", "ATC", "Ann and Bob Lee"),
    "Maria de los Angeles Fernandez de la Torre y Villanueva Quintanar Ruiz",
]
TABLE = "id,name,zip\n" + "".join(f'r{i},"{name}",{i % 2}\n' for i, name in enumerate(NAMES))
PEOPLE = """\
id,name,dob,age,sex,address,postcode,phone,email
p1,Ann Lee,1980-01-22,41,F,4 Elm Road,LS6 2AB,020 7946 0958,ann@example.org
p2,Anne Lee,22/01/1980,41,F,4 Elm Rd,LS6 2AB,+44 20 7946 0958,ann@example.org
p3,Bob Lee,1978,43,M,4 Elm Road,LS6 2AB,020 7946 0958,
p4,Acme Ltd,,,,1 Quay Street,BS1 4DB,,info@example.com
p5,Виктор Драженко,1955-07-30,66,M,,M4 5JD,,
p6,Viktor Drazhenko,1955-07-30,,M,19 Mill Lane,M4 5JD,,
"""
TEXT = "Mr " + ", and\n".join(NAMES).replace("th", "t") + "'s.\n"
LEXICON = "ANNA AE N AH\nOTTO AA T OW\nJOHN JH AA N\nSMITH S M IH TH\nAL AE L\n"
_INPUTS = {
    "list.csv": TABLE,
    "few.csv": "name\nAnna\nJon Smith\n",
    "text.txt": TEXT,
    "lexicon.txt": LEXICON,
    "groups.csv": "group,name\n1,Smith\n1,Smyth\n1,Smithe\n2,Anna\n2,Ana\n2,Hanna\n3,John\n3,Jon\n",
    "pairs.csv": "left,right,match\nJon Smith,John Smith,1\nAnna Lee,Otto Lee,0\nAna,Anna,1\n",
}

WARM_UP = [
    "match list.csv list.csv --explain --one-to-one",
    "match list.csv --self --clusters --scorer pronunciation -k 1",
    "extract list.csv text.txt",
    "extract list.csv text.txt --scorer name --explain",
    "encode list.csv -a soundex",
    "score pairs.csv",
    "dedupe people.csv --explain --report report.html",
    "variants few.csv --top 1",
]

_SOUNDS = "--scorer pronunciation -k 1 --model pronunciation.model --lexicon lexicon.txt"
INDEXES = {
    "name.idx": "",
    "own-name.idx": "--model scorer.model",
    "format1-name.idx": "--model format1.model",
    "segments.idx": "-k 2",
    "aliases.idx": "-k 2 --alias-column zip",
    "swaps.idx": "--scorer osa --min-score 0.7",
    "partition.idx": "-k 1 --filter partition",
    "bktree.idx": "-k 2 --filter bktree",
    "ngram.idx": "--scorer jaro-winkler --min-score 0.8 --filter ngram",
    "key.idx": "--scorer editex -k 3 --filter soundex --filter double-metaphone",
    "etk.idx": "--scorer none --filter etk --model etk.model",
    "fusion.idx": "--scorer fusion --min-score 0.5 --filter overlap",
    "digram.idx": "--scorer digram --min-score 0.4",
    "mra.idx": "--scorer mra --min-score 0.5",
    "sounds.idx": _SOUNDS,
    "sound-tree.idx": f"{_SOUNDS} --filter bktree",
}
_MATCHES = [
    "match {} list.csv",
    "match {} list.csv --top 1 --ties --unmatched --format jsonl --keep-reference zip",
    "match {} list.csv --exact zip",
    "match {} list.csv --one-to-one",
    "match {} list.csv --evidence zip --per-id --top 2",
    "match {} --self --unmatched",
    "match {} --self --clusters",
    "match {} --self --clusters --exact zip",
    "index {}",
    "join {} list.csv",
    "stress {} --sample 1",
]
_EXTRACTS = [
    "extract {} text.txt --context 5",
    "extract {} text.txt --boundaries none --overlaps all --scale none -k 1",
    *(f"extract {{}} text.txt -k 1 --filter {name}" for name in ("ngpp", "fastss", "ngram")),
]
_EXPLAINS = ["match {} list.csv --explain", "match {} --self --explain"] * 2
_EXPLAINS += ["extract {} text.txt --scorer name --explain --short-forms"] * 3
INDEX_READERS = dict.fromkeys(INDEXES, _MATCHES) | {
    "name.idx": _MATCHES + _EXPLAINS,
    "own-name.idx": _MATCHES + _EXPLAINS,
    "aliases.idx": _MATCHES + _EXTRACTS[:2],
    "segments.idx": _MATCHES + _EXTRACTS + _EXTRACTS[:2] * 2,
}
_SCORER_READERS = [
    "score pairs.csv --explain --model {}",
    "match list.csv --self --model {}",
    "train scorer pairs.csv --model {}",
    "extract list.csv text.txt --scorer name --model {}",
]
MODEL_READERS = {
    "etk.model": [
        "encode list.csv -a etk --model {}",
        "match list.csv --self -k 2 --filter etk --model {}",
    ],
    "pronunciation.model": [
        "encode list.csv -a pronunciation --model {}",
        "match list.csv --self --scorer pronunciation -k 1 --model {}",
    ],
    "linkage.model": [
        "dedupe people.csv --explain --model {}",
        "dedupe people.csv --report report.html --review review.csv --model {}",
        "join people.csv people.csv --explain --model {}",
        "join people.csv people.csv --one-to-one --report report.html --model {}",
        "match people.csv people.csv --explain --model {}",
        "match people.csv --self --clusters --model {}",
    ],
    "scorer.model": _SCORER_READERS * 2,
    "format1.model": _SCORER_READERS,
}


def write_inputs() -> None:
    for name, text in _INPUTS.items():
        Path(name).write_text(text, "utf-8")


def _write_small_scorers() -> None:
    with Path("scorer.model").open("wb") as file:
        small_scorer().save(file.write)
    shutil.copy(ROOT / "tests" / "format1" / "scorer.model", "format1.model")


def build(namecli: Callable[[str], None]) -> None:
    """Make the models and indexes, and check that they work before they are damaged."""
    _write_small_scorers()
    namecli("train etk groups.csv --subsets 2 --ranks 2 --window 3 --min-share 0.1 -o etk.model")
    namecli("train pronunciation lexicon.txt -o pronunciation.model")
    namecli("dedupe people.csv --labels labels.csv -j 1 --save-model linkage.model")
    for name, options in INDEXES.items():
        namecli(f"index list.csv {options} -j 1 -o {name}")
        namecli(f"match {name} list.csv -j 1")
