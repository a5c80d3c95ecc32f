"""The hybrid variant generator's model, from judged pairs, Wikidata and the census.

Its ranker is fitted on the pronunciation and scorer models, so build it after those.
"""

import re
from collections import defaultdict
from pathlib import Path

from namecli.name_variants.knowledge import MODEL_TYPE
from namecli.name_variants.words import LONGEST_WORD
from namecli.store.models import SHIPPED
from namecli.tables.output import open_output
from namecli.training.variants_corpus import Corpus, Group, Kind, grouped
from namecli.training.variants_ranker import is_held_out, train
from tools.builders.scorer import without_names
from tools.data import rows

_UNVOWELLED = re.compile("[\\u0590-\\u06ff]+")


def _is_plain(word: str) -> bool:
    return 1 < len(word) <= LONGEST_WORD and word.isascii() and word.isalpha() and word.islower()


def _read_kind(census: Path, pairs: Path) -> Kind:
    judged = [
        (a, b, match) for a, b, match in rows(pairs) if a != b and all(map(_is_plain, (a, b)))
    ]
    return Kind(
        {name.lower(): float(share) for name, share in rows(census)},
        *(grouped((a, b) for a, b, match in judged if match == label) for label in "10"),
    )


def read_corpus(data: Path) -> Corpus:
    spellings = defaultdict(list)
    for group, name in rows(data / "wikidata" / "variants.csv"):
        spellings[group].append(name)
    groups = [
        Group([*filter(_is_plain, names)], [*filter(_UNVOWELLED.fullmatch, names)], len(names))
        for names in spellings.values()
    ]
    return Corpus(
        _read_kind(data / "census" / "given.csv", data / "pairs" / "given-train.csv"),
        _read_kind(data / "census" / "surnames.csv", data / "pairs" / "surname-train.csv"),
        [group for group in groups if group.latin],
    )


def build(data: Path | None) -> None:
    if data is None:
        print("The variants model needs a data folder: make models DATA=FOLDER")
        return
    unleaked = without_names(data, is_held_out)
    with open_output(str(SHIPPED / f"{MODEL_TYPE}.model")) as write:
        train(read_corpus(data), unleaked).model().save(write)
