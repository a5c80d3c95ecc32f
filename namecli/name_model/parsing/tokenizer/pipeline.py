"""Runs the steps of tokenizing one cell, in order."""

from typing import NamedTuple

from namecli.name_model.parsing import markers
from namecli.name_model.parsing.excerpts import cues
from namecli.name_model.parsing.tokenizer import (
    addresses,
    characters,
    escapes,
    mojibake,
    scanner,
    segmentation,
    shorthand,
    stand_ins,
    travel_documents,
)
from namecli.name_model.parsing.tokenizer.homoglyphs import unmix_scripts
from namecli.name_model.parsing.tokenizer.placeholders import is_placeholder, newborn_wording
from namecli.name_model.parsing.tokens import Span, count_words
from namecli.text.rewriting import Rewritten


class Tokenized(NamedTuple):
    canonical: list[str]
    """The tokens of the canonical text, with any markers. Empty if the cell holds no name."""
    tokens: list[Span]
    """The same tokens without the markers, with their offsets."""
    asides: list[Span]
    """The spans that were blanked out, with their labels."""
    repaired: Rewritten


def tokenize(cell: str) -> Tokenized:
    repaired = mojibake.repair(escapes.decode(Rewritten(cell)))
    for rule in (shorthand.spelled_out, travel_documents.airline_form, segmentation.burmese_spaces):
        repaired = repaired.edited(rule(repaired.text))
    text, document = travel_documents.read_zone(repaired.text)
    text, asides = addresses.blank_out(text)
    asides += document
    text = stand_ins.restore_letters(unmix_scripts(text))
    tokens = scanner.scan(text)
    values = [token.value for token in tokens]
    has_cue = cues.has_cue(values)
    if has_cue and (wording := newborn_wording(values)):
        asides.append(Span("placeholder", tokens[wording[0]].start, tokens[wording[-1]].end))
        del tokens[wording.start : wording.stop], values[wording.start : wording.stop]
    if is_placeholder(text, values):
        whole = [Span("placeholder", 0, len(text))] if text.strip() else asides
        return Tokenized([], [], whole, repaired)
    canonical = _with_own_capitals(text, values)
    if has_cue or cues.has_separator(text):
        # Imported late, because most lists have no such cell.
        from namecli.name_model.parsing.excerpts.search import find_excerpt

        if excerpt := find_excerpt(text, tokens):
            start, stop, _ = excerpt
            written = text[tokens[start].start : tokens[stop - 1].end] if stop else ""
            on_its_own = _with_own_capitals(written, values[start:stop])
            canonical = markers.marked(canonical, excerpt, on_its_own)
    return Tokenized(canonical, tokens, asides, repaired)


def _with_own_capitals(text: str, tokens: list[str]) -> list[str]:
    """In a text of several words that is all in capitals, capitals say nothing about any one."""
    if count_words(tokens) > 1 and characters.LOWER not in characters.classes_of(text):
        return markers.without_capitals(tokens)
    return tokens


def needs_context(chunk: str) -> bool:
    """Whether this chunk of a cell may change how the rest is tokenized, or be changed by it.

    Letter case, mixed scripts, placeholders and cues also depend on the whole cell. They are not
    covered here, so the caller must check them.
    """
    return bool(
        mojibake.has_signs(chunk)
        or cues.has_separator(chunk)
        or not escapes.SIGNS.isdisjoint(chunk)
        or addresses.TRIGGERS.search(chunk)
        or shorthand.TRIGGERS.search(chunk)
        or stand_ins.may_apply(chunk)
        or ("/" in chunk and travel_documents.AIRLINE_SLASH.search(chunk))
        or (not chunk.isascii() and segmentation.LEGAL_FORM.search(chunk))
        or (not chunk.isascii() and segmentation.BURMESE.search(chunk))
        or characters.is_vietnamese(chunk)
        or scanner.CLOSING_APOSTROPHE.search(characters.classes_of(chunk))
    )
