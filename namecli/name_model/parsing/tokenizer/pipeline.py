"""Runs the steps of tokenizing one cell, in order."""

from typing import NamedTuple

from namecli.name_model.parsing.tokenizer import addresses, characters, mojibake, scanner
from namecli.name_model.parsing.tokenizer.homoglyphs import unmix_scripts
from namecli.name_model.parsing.tokenizer.placeholders import is_placeholder
from namecli.name_model.parsing.tokens import CAPITALS_SIGN, PUNCTUATION, Span


class Tokenized(NamedTuple):
    tokens: list[Span]
    """Empty if the cell holds no name."""
    asides: list[Span]
    """The spans that were blanked out, with their labels."""
    repaired: mojibake.Repaired


def tokenize(cell: str) -> Tokenized:
    repaired = mojibake.repair(cell)
    text, asides = addresses.blank_out(repaired.text)
    text = unmix_scripts(text)
    tokens = scanner.scan(text)
    values = [token.value for token in tokens]
    if is_placeholder(text, values):
        whole = [Span("placeholder", 0, len(text))] if text.strip() else asides
        return Tokenized([], whole, repaired)
    # In a cell of several words that is all in capitals, capitals say nothing about any one word.
    if count_words(values) > 1 and characters.LOWER not in characters.classes_of(text):
        tokens = [Span(value.lstrip(CAPITALS_SIGN), start, end) for value, start, end in tokens]
    return Tokenized(tokens, asides, repaired)


def count_words(tokens: list[str]) -> int:
    return sum([token not in PUNCTUATION for token in tokens])


def needs_context(chunk: str) -> bool:
    """Whether this chunk of a cell may change how the rest is tokenized, or be changed by it.

    Letter case, mixed scripts and placeholders also depend on the whole cell. They are not covered
    here, so the caller must check them.
    """
    return bool(
        mojibake.has_signs(chunk)
        or addresses.TRIGGERS.search(chunk)
        or characters.is_vietnamese(chunk)
        or scanner.CLOSING_APOSTROPHE.search(characters.classes_of(chunk))
    )
