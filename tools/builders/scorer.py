"""The name scorer: the similarity of name parts, then the weights for full names."""

import sys
from pathlib import Path

from namecli.parts.model import TYPE
from namecli.store.models import SHIPPED, Model
from namecli.tables.output import open_output
from tools.builders import full_names, parts


def build(data: Path | None) -> None:
    if data is None:
        sys.exit("the scorer needs a data folder: make models DATA=FOLDER")
    learned = parts.build(data)
    learned["traits"] = full_names.fit(data, learned)
    with open_output(SHIPPED / f"{TYPE}.model") as write:
        Model.of(TYPE, learned).save(write)
