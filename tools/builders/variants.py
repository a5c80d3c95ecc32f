"""Builds the hybrid variant generator's model from labelled pairs, Wikidata and the census.

Its ranker takes features from the pronunciation model and the name model, so build those first.
"""

import re
from collections import defaultdict
from pathlib import Path

from namecli.name_variants.hybrid.model import MODEL_TYPE
from namecli.name_variants.tokens import LONGEST_WORD
from namecli.store.models import SHIPPED
from namecli.tables.output import open_output
from namecli.training.variants import is_held_out, train
from namecli.training.variants.corpus import Corpus, Group, NameSet, grouped
from tools.builders.scorer import without_names
from tools.data import rows

_UNVOWELLED = re.compile("[\\u0590-\\u06ff]+")


def _is_plain(word: str) -> bool:
    return 1 < len(word) <= LONGEST_WORD and word.isascii() and word.isalpha() and word.islower()


def _read_names(census: Path, pairs: Path) -> NameSet:
    labelled = [
        (a, b, match) for a, b, match in rows(pairs) if a != b and all(map(_is_plain, (a, b)))
    ]
    return NameSet(
        {name.lower(): float(share) for name, share in rows(census)},
        *(grouped((a, b) for a, b, match in labelled if match == label) for label in "10"),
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
        _read_names(data / "census" / "given.csv", data / "pairs" / "given-train.csv"),
        _read_names(data / "census" / "surnames.csv", data / "pairs" / "surname-train.csv"),
        [group for group in groups if group.latin],
    )


def build(data: Path | None) -> None:
    if data is None:
        print("The variants model needs a data folder: make models DATA=FOLDER")
        return
    unleaked = without_names(data, is_held_out)
    with open_output(str(SHIPPED / f"{MODEL_TYPE}.model")) as write:
        train(read_corpus(data), unleaked).stored().save(write)
