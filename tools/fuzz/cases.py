"""Chooses what one round damages, and the command that then reads it."""

from pathlib import Path
from random import Random
from typing import NamedTuple

from namecli.name_variants import DEFAULT_METHOD, METHODS
from namecli.phonetics.keys import KEYS
from tools.fuzz import cells, containers, corpus, judgements, linking, texts, workbooks

FILE = "input"

_TABLE_READERS = [
    "match {} list.csv -k 1",
    "match segments.idx {} --format jsonl",
    "match {} --self -k 1 -c name --exact zip --format tsv",
    "match {} --self -k 1 -c name --evidence zip --alias-column id --explain",
    "encode {} -a soundex",
    "score {} --scorer osa --left 1 --right 2",
    "extract segments.idx {} --text-column name",
    "match list.csv {} -k 1 --unmatched --keep zip --format xlsx",
    "encode {} -a soundex --format parquet",
    "encode {} -a soundex --format xlsx",
    "match {0} {0} -k 1 --keep-all --format parquet",
    "match {0} {0} -k 1 --format trec",
    "dedupe {} --master master.parquet --format xlsx",
    "join {0} {0} --format parquet",
    "stress {0} -k 1 --sample 2 --innocents {0} --altered altered.xlsx",
]
_LEXICON_READER = "encode list.csv -a pronunciation --model pronunciation.model --lexicon {}"
_READING = [""] * 24 + ["--no-header", "-d ';'", "--encoding utf-16", "--encoding shift_jis"]
_READING += [f"--input-format {name}" for name in ("csv", "tsv", "lines", "jsonl")]
_EXTRACTING = ["", "--lines", "--context 9", "--boundaries none --overlaps all", "--format jsonl"]
_EXTRACTING += [f"--normalize {level}" for level in ("none", "case", "latin")]
_NAME_READERS = [
    *(f"match {{0}} {{0}} {options}" for options in corpus.INDEXES.values()),
    *["match {0} {0} --explain --min-score 0 --filter none"] * 3,
    "match {0} {0} --scorer osa -k 9 --normalize none --top 2",
    "match {0} {0} --scorer pronunciation --min-score 0.5",
    "stress {0} -k 2 --sample 5 --misses misses.csv",
    "extract {0} {0} --scale none --normalize latin",
    "extract {0} {0} --scorer name --explain --short-forms",
    "encode {0} --model etk.model " + " ".join(f"-a {key.name}" for key in KEYS),
]
_CELL_READERS = [
    *(
        f"match {{0}} {{0}} --explain --min-score 0.01 --kind {kind}"
        for kind in ("auto", "person", "organisation")
    ),
    "match {0} --self --clusters",
    "dedupe {0} --explain --master master.csv",
    "join {0} {0} --explain --one-to-one",
    "extract {0} {0} --scorer name --explain --short-forms",
    "extract {0} {0} --scorer name --text-column name --min-score 0.05 --overlaps all",
    "score {0} --left name --right id --explain",
    "stress {0} -k 2 --sample 9 --innocents few.csv --report report.html",
    "stress {0} -k 1 --kind organisation --altered altered.csv",
]
_WEIGHTS = {
    "index": 20,
    "model": 6,
    "table": 7,
    "workbook": 6,
    "judgements": 5,
    "linking": 6,
    "text": 2,
    "lexicon": 1,
    "names": 2,
    "cells": 3,
    "variants": 1,
}


class Case(NamedTuple):
    kind: str
    data: bytes
    command: str
    damage: str


def _stored(kind: str, readers: dict[str, list[str]], rng: Random) -> tuple[bytes, str, str]:
    name = rng.choices(list(readers), [len(commands) ** 2 for commands in readers.values()])[0]
    whole = Path(name).read_bytes()
    if rng.random() < 0.15:
        data, damage = containers.change_bytes(whole, rng)
    else:
        data, damage = containers.change_content(whole, kind, rng)
    return data, rng.choice(readers[name]), f"{name}: {damage}"


def _variants(rng: Random) -> tuple[bytes, str]:
    """The file is the names to vary, or the attested ones."""
    make = rng.choice(
        [texts.odd_names, cells.odd_cells, texts.damaged_table, texts.odd_frequencies]
    )
    inputs = ["{} --reference list.csv", "few.csv --reference {}", "{}"]
    chosen = inputs[1] if make is texts.odd_frequencies else rng.choice(inputs)
    method = rng.choice([DEFAULT_METHOD, rng.choice(METHODS.names)])
    return make(rng), f"variants {chosen} --top 3 --method {method}"


def make(rng: Random) -> Case:
    [kind] = rng.choices([*_WEIGHTS], [*_WEIGHTS.values()])
    if kind == "index":
        data, command, damage = _stored(kind, corpus.INDEX_READERS, rng)
    elif kind == "model":
        data, command, damage = _stored(kind, corpus.MODEL_READERS, rng)
    elif kind == "table":
        data, damage = texts.damaged_table(rng), "a damaged table"
        command = f"{rng.choice(_TABLE_READERS)} {rng.choice(_READING)}"
    elif kind == "workbook":
        data, form = workbooks.damaged(rng)
        command, damage = rng.choice(_TABLE_READERS), f"a damaged {form} file"
    elif kind == "judgements":
        data, command, name = judgements.damaged(rng)
        damage = f"a damaged {name}"
    elif kind == "linking":
        data, command, name = linking.damaged(rng)
        damage = f"a damaged {name}"
    elif kind == "cells":
        data, command, damage = cells.odd_cells(rng), rng.choice(_CELL_READERS), "odd cells"
    elif kind == "variants":
        (data, command), damage = _variants(rng), "odd names or frequencies"
    elif kind == "text":
        data, damage = texts.damaged(corpus.TEXT, rng), "a damaged document"
        by_edits = f"extract segments.idx {{}} {rng.choice(_EXTRACTING)}"
        command = rng.choice(
            [by_edits, "extract name.idx {} --scorer name --short-forms --explain"]
        )
    elif kind == "lexicon":
        data, damage = texts.damaged(corpus.LEXICON, rng), "a damaged lexicon"
        command = _LEXICON_READER
    else:
        data, command, damage = texts.odd_names(rng), rng.choice(_NAME_READERS), "odd names"
    threads = "" if command.startswith(("train", "evaluate")) else " -j 1"
    return Case(kind, data, f"{command.format(FILE)}{threads} -o output", damage)
