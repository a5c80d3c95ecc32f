"""Words as the reader folds them, for the tables that are looked up by word."""

import re
from functools import cache

from namecli.name_model.parsing.tokenizer.characters import fold

_BREAKS = re.compile(r"[\s,.·・=＝/()&\-‐–]+")
_fold = cache(fold)


def words_of(text: str) -> list[str]:
    return [word for word in map(_fold, _BREAKS.split(text)) if word]
