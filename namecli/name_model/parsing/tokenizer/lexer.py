"""The steps of lexing, in order."""

from typing import NamedTuple

from namecli.name_model.parsing.tokenizer import addresses, characters, mojibake, scanner
from namecli.name_model.parsing.tokenizer.look_alikes import unmix_scripts
from namecli.name_model.parsing.tokenizer.placeholders import is_nameless
from namecli.name_model.parsing.tokens import CAPITALS_SIGN, PUNCTUATION, Span


class Lexed(NamedTuple):
    tokens: list[Span]
    """None at all if the cell holds no name."""
    asides: list[Span]
    repaired: mojibake.Repaired


def lex(cell: str) -> Lexed:
    repaired = mojibake.repair(cell)
    text, asides = addresses.blank_out(repaired.text)
    text = unmix_scripts(text)
    tokens = scanner.scan(text)
    values = [token.value for token in tokens]
    if is_nameless(text, values):
        whole = [Span("placeholder", 0, len(text))] if text.strip() else asides
        return Lexed([], whole, repaired)
    if count_words(values) > 1 and characters.LOWER not in characters.classes_of(text):
        tokens = [Span(value.lstrip(CAPITALS_SIGN), start, end) for value, start, end in tokens]
    return Lexed(tokens, asides, repaired)


def count_words(tokens: list[str]) -> int:
    return sum([token not in PUNCTUATION for token in tokens])


def needs_context(chunk: str) -> bool:
    """Whether this piece of a cell may change how the rest is lexed, or be changed by it.

    The same holds for case, for a mix of scripts and for placeholders, which the caller must watch.
    """
    return bool(
        mojibake.has_signs(chunk)
        or addresses.SIGNS.search(chunk)
        or characters.is_vietnamese(chunk)
        or scanner.CLOSING_APOSTROPHE.search(characters.classes_of(chunk))
    )
