"""Recognises placeholders: cells such as `N/A` or `Unknown`, which stand for a missing name."""

from collections.abc import Sequence
from functools import cache

from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.token_flags import Is
from namecli.name_model.parsing.tokenizer.characters import UNREADABLE
from namecli.name_model.parsing.tokens import PUNCTUATION, key_of


def words_of(tokens: Sequence[str]) -> list[str]:
    return [key_of(token).strip(UNREADABLE) for token in tokens if token not in PUNCTUATION]


@cache
def vocabulary() -> frozenset[str]:
    """Every word that occurs in a placeholder. A cell with any other word holds a name."""
    lists = lexicon()
    entries = [
        *(entry for entry, flags in lists.flags.items() if flags & Is.PLACEHOLDER),
        *lists.sets["empty cells"],
        *map(str.lower, lists.sets["empty cells as written"]),
    ]
    return frozenset(word for entry in entries for word in entry.split())


def is_placeholder(text: str, tokens: Sequence[str]) -> bool:
    words = words_of(tokens)
    if not vocabulary().issuperset(words):
        return False
    lists = lexicon()
    if text.strip(" ()[]<>#") in lists.sets["empty cells as written"]:
        return True
    others = [word for word in words if not lists.flags.get(word, 0) & Is.PLACEHOLDER]
    half = words[: len(words) // 2]
    phrases = [words, half] if half * 2 == words else [words]
    return not others or any(" ".join(each) in lists.sets["empty cells"] for each in phrases)
