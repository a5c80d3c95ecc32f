"""The public Python API, which `namecli` exports; see docs/reference/python.md."""

from namecli.api.names import (
    Index,
    Match,
    Mention,
    Variant,
    encode,
    evaluate,
    extract,
    index,
    match,
    variants,
)
from namecli.api.rows import Searcher, cluster, link, score

__all__ = [
    "Index",
    "Match",
    "Mention",
    "Searcher",
    "Variant",
    "cluster",
    "encode",
    "evaluate",
    "extract",
    "index",
    "link",
    "match",
    "score",
    "variants",
]
