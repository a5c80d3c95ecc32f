"""The hybrid variant generator's model, from judged pairs, Wikidata and the census.

It is ranked with the pronunciation model, so build it after that.
"""

import re
from collections import defaultdict
from pathlib import Path

from namecli.spellings.knowledge import MODEL_TYPE
from namecli.store.models import SHIPPED
from namecli.tables.output import open_output
from namecli.training.variants import Corpus, Group
from namecli.training.variants_ranker import is_held_out, train
from tools.builders.scorer import without_names
from tools.data import rows

_UNVOWELLED = re.compile("[\\u0590-\\u06ff]+")


def _is_plain(word: str) -> bool:
    return len(word) > 1 and word.isascii() and word.isalpha() and word.islower()


def read_corpus(data: Path) -> Corpus:
    pairs = [
        (left, right)
        for kind in ("given", "surname")
        for left, right, match in rows(data / "pairs" / f"{kind}-train.csv")
        if match == "1" and left != right and _is_plain(left) and _is_plain(right)
    ]
    spellings = defaultdict(list)
    for group, name in rows(data / "wikidata" / "variants.csv"):
        spellings[group].append(name)
    groups = [
        Group([*filter(_is_plain, names)], [*filter(_UNVOWELLED.fullmatch, names)], len(names))
        for names in spellings.values()
    ]
    given, surnames = (
        {name.lower(): float(share) for name, share in rows(data / "census" / file)}
        for file in ("given.csv", "surnames.csv")
    )
    return Corpus(pairs, [group for group in groups if group.latin], given, surnames)


def build(data: Path | None) -> None:
    if data is None:
        print("The variants model needs a data folder: make models DATA=FOLDER")
        return
    unleaked = without_names(data, is_held_out)
    with open_output(str(SHIPPED / f"{MODEL_TYPE}.model")) as write:
        train(read_corpus(data), unleaked).model().save(write)
