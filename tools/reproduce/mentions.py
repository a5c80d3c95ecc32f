"""How well `extract --scorer name` finds listed parties in running text.

`stories/` holds invented news, model-written and model-labelled. Each story lists some parties as
`@KEY kind: Listed Form`, and marks `[[KEY|a mention]]` and `[[KEY~|a bare surname]]`. The files
ending in -a are the development set, and those ending in -b the test set.
"""

import csv
import io
import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from tools.data import AliasSet
from tools.printing import heading, row
from tools.reproduce.running import namecli, table

STORIES = Path(__file__).with_name("stories")
_ENTRY = re.compile(r"^@(\S+) \w+: (.*)\n", re.MULTILINE)
_MARK = re.compile(r"\[\[([^|~]+)(~?)\|(.*?)\]\]", re.DOTALL)
_MEASURES = ("precision", "recall", "f1")


class Mark(NamedTuple):
    document: int
    start: int
    end: int
    key: str
    is_short: bool


class Stories(NamedTuple):
    names: dict[str, str]
    texts: list[str]
    marks: list[Mark]

    @classmethod
    def read(cls, name: str) -> "Stories":
        source = (STORIES / f"{name}.txt").read_text("utf-8")
        stories = cls(dict(_ENTRY.findall(source)), [], [])
        for number, story in enumerate(source.split("====\n"), 1):
            marked = _ENTRY.sub("", story).partition("\n\n" if story[0] == "#" else "\n")[2]
            for mark in _MARK.finditer(marked):
                start = len(_MARK.sub(r"\3", marked[: mark.start()]))
                stories.marks.append(
                    Mark(number, start, start + len(mark[3]), mark[1], bool(mark[2]))
                )
            stories.texts.append(_MARK.sub(r"\3", marked))
        return stories


def _figures(names: Path, text: Path, gold: Path, *options: str) -> list[str]:
    found = namecli("extract", names, text, "-q", *options)
    wanted = (argument for measure in _MEASURES for argument in ("-m", measure))
    measured = namecli("evaluate", gold, "--spans", "overlap", *wanted, stdin=found)
    return [f"{float(each['value']):.3f}" for each in csv.DictReader(io.StringIO(measured))]


def _of_stories(title: str, name: str, others: list[str]) -> None:
    stories = Stories.read(name)
    with TemporaryDirectory() as folder:
        names, text, gold = (Path(folder, f"{each}.csv") for each in ("names", "text", "gold"))
        names.write_text(table("id,name", [*stories.names.items(), *enumerate(others)]), "utf-8")
        text.write_text(table("text", zip(stories.texts)), "utf-8")
        for flags in ([], ["--short-forms"]):
            marks = [mark[:4] for mark in stories.marks if flags or not mark.is_short]
            gold.write_text(table("document,start,end,match_id", marks), "utf-8")
            options = ["--text-column", "text"]
            row(
                ", ".join([title, *(f"`{flag}`" for flag in flags)]),
                len(marks),
                *_figures(names, text, gold, *options, "--scorer", "name", *flags),
                _figures(names, text, gold, *options)[-1],
            )


def run(data: Path | None) -> None:
    heading(
        "extract --scorer name", "Text", "Mentions", "Precision", "Recall", "F1", "F1 of `-k 2`"
    )
    others = []
    if data:
        files = [data / "mentions" / name for name in ("names.csv", "text.txt", "gold.csv")]
        row(
            "Wikipedia",
            len(files[2].read_text().splitlines()) - 1,
            *_figures(*files, "--lines", "--scorer", "name"),
            _figures(*files, "--lines")[-1],
        )
        others = [
            name for each in ("ofac", "org-ofac") for name in AliasSet.read(data / each).names
        ]
    _of_stories("English news", "english-b", others)
    _of_stories("News in 19 other languages", "world-b", others)
