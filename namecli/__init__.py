"""Batch name matching. What this module exports is public; every other module is internal."""

from typing import TYPE_CHECKING

from namecli.runtime.errors import DataError, NamecliError, OptionError

__version__ = "0.1.0"

__all__ = [
    "DataError",
    "Index",
    "Match",
    "Mention",
    "NamecliError",
    "OptionError",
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

if TYPE_CHECKING:
    from namecli.api import (
        Index,
        Match,
        Mention,
        ScoredMention,
        Searcher,
        Variant,
        cluster,
        dedupe,
        encode,
        evaluate,
        extract,
        index,
        join,
        link,
        match,
        score,
        variants,
    )
else:

    def __getattr__(name: str) -> object:
        """Import the API on first use, so that the command line starts without it."""
        if name not in __all__:
            raise AttributeError(f"module 'namecli' has no attribute {name!r}")
        from namecli import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
