"""The table by which Chinese, Korean, Japanese and Vietnamese names compare by syllable.

A word is cut into pieces of one language. Their sounds make a key, and two words match if they
share one: see `namecli.name_model.key_table`. Each language has a module that gives its pieces, and
piece.py says what they cost. A "reading" here is one pronunciation of a Han character.
"""

from itertools import chain
from pathlib import Path

from tools.builders.syllables import (
    cantonese,
    family,
    hokkien,
    kanji,
    korean,
    mandarin,
    morae,
    vietnamese,
)
from tools.builders.syllables.han import han_folds
from tools.builders.syllables.piece import Piece, tidied

__all__ = ["Piece", "family_names", "han_folds", "pieces"]


def pieces(data: Path) -> list[Piece]:
    return tidied(
        chain(
            mandarin.pieces(),
            cantonese.pieces(),
            hokkien.pieces(),
            family.pieces(),
            korean.pieces(data),
            morae.pieces(),
            kanji.pieces(data),
            vietnamese.pieces(),
        )
    )


def family_names(data: Path) -> dict[str, dict[str, float]]:
    """Each people's family names, with their rough share of the names in the same script."""
    return {
        "chinese": family.family_shares(),
        "korean": korean.family_shares(data),
        "vietnamese": vietnamese.family_shares(),
    }
