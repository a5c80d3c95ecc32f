"""The public Python API, which `namecli` exports; see docs/reference/python.md.

Start with `names.py`, whose calls take names and stream their results. The calls in `rows.py` take
and return tables, as those in `linkage.py` do, and `mentions.py` searches text. Users pickle the
public classes, so their module paths must not change.
"""

from namecli.api.linkage import dedupe, join
from namecli.api.mentions import ScoredMention, extract
from namecli.api.names import (
    Index,
    Match,
    Mention,
    Variant,
    encode,
    evaluate,
    index,
    match,
    variants,
)
from namecli.api.rows import Searcher, cluster, link, score

__all__ = [
    "Index",
    "Match",
    "Mention",
    "ScoredMention",
    "Searcher",
    "Variant",
    "cluster",
    "dedupe",
    "encode",
    "evaluate",
    "extract",
    "index",
    "join",
    "link",
    "match",
    "score",
    "variants",
]
