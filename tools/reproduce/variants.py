"""Table 1 of Bhagat and Hovy (2007), with Ancestry's labelled pairs in place of their labels."""

from collections import defaultdict
from pathlib import Path

from namecli.evaluation import VARIANT_DEFAULTS
from namecli.evaluation.measures import Gold, evaluate
from namecli.name_variants.generator import VariantGenerator
from namecli.store.reference import Reference
from namecli.tables.layout import ReadOptions
from namecli.tables.records import ColumnChoice
from tools.data import rows
from tools.printing import heading, row

TOPS = range(5, 26, 5)
LEAST_VARIANTS = 3

# Each run's method and the folder of its list, then the paper's precision, recall and F at 25.
RUNS = {
    "Baseline: `edit`, census": ("edit", "census", ".19 / .27 / .19"),
    "`edit`, long list": ("edit", "lists", ""),
    "`list-soundex`, long list": ("list-soundex", "lists", ".68 / .58 / .58"),
    "`pronunciation`": ("pronunciation", None, ".68 / .52 / .54"),
    "`hybrid`, no list": ("hybrid", None, ""),
    "`hybrid`, long list": ("hybrid", "lists", ""),
}


def labelled(path: Path) -> Gold:
    gold: dict[str, dict[str, int]] = defaultdict(dict)
    for left, right, match in rows(path):
        if match == "1":
            gold[left][right] = 1
    return {name: found for name, found in gold.items() if len(found) >= LEAST_VARIANTS}


def table(data: Path, title: str, pairs: str, names: str) -> None:
    gold = labelled(data / "pairs" / pairs)
    title = f"Variants of {len(gold)} {title}: precision / recall / F"
    heading(title, "Method", *(f"Top {k}" for k in TOPS), "Paper, top 25")
    for label, (method, folder, paper) in RUNS.items():
        listed = None
        if folder:
            path = data / folder / names
            listed = Reference.open(path, ReadOptions(), ColumnChoice(), all_columns=True)
        found = VariantGenerator(method, max(TOPS), listed).generate(list(gold))
        values = evaluate(gold, dict(zip(gold, found, strict=True)), VARIANT_DEFAULTS)
        cells = (
            " / ".join(f"{values[f'{name}@{k}']:.3f}".lstrip("0") for name in ("p", "recall", "f1"))
            for k in TOPS
        )
        row(label, *cells, paper)


def run(data: Path | None) -> None:
    if data is None:
        print("\nThe variants paper's table needs a data folder: make reproduce DATA=FOLDER")
        return
    table(data, "given names", "given-dev.csv", "given.csv")
    table(data, "surnames", "surname-dev.csv", "surnames.csv")
