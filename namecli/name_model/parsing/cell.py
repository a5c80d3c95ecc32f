"""Parses one cell, and keeps the original spelling of each word for explanations.

This is the simple implementation. The fast one, in `columns/`, must give the same parses.
"""

from itertools import groupby

from namecli.name_model.parsing.grammar.combine import templates_for
from namecli.name_model.parsing.grammar.templates import Slot, Template, spell
from namecli.name_model.parsing.markers import parts_of
from namecli.name_model.parsing.results import (
    ROLE_MASK,
    Aside,
    Cell,
    Parse,
    Role,
    Word,
    grammars_of,
)
from namecli.name_model.parsing.terms import Terms, terms_of
from namecli.name_model.parsing.token_flags import Is
from namecli.name_model.parsing.tokenizer.characters import written_length
from namecli.name_model.parsing.tokenizer.pipeline import Tokenized, tokenize
from namecli.name_model.parsing.tokens import Span, text_of

_LABELS = (
    (Is.PLACEHOLDER, "placeholder"),
    (Is.AND | Is.ALIAS | Is.BIRTH_NAME, "connector"),
    (Is.DATE_WORD | Is.MONTH | Is.DIGITS, "date"),
)


def parse(cell: str, kind: str = "auto") -> Cell:
    """Every parse of the cell as a name of this kind. A cell that holds no name has none."""
    grammars = grammars_of(kind)
    tokenized = tokenize(cell)
    parses: list[Parse] = []
    asides = tokenized.asides
    for tokens, offset, part_flags in parts_of(tokenized.canonical) if tokenized.tokens else ():
        as_person, as_organisation = terms_of(tokens)
        templates = templates_for(as_person, as_organisation, grammars)
        spans = tokenized.tokens[offset:]
        parses += [
            Parse(tuple(_word(cell, tokenized, spans, slot) for slot in slots), flags | part_flags)
            for slots, flags in templates
        ]
        if len(tokens) == len(tokenized.tokens):
            asides = asides + _unparsed(spans, as_person, templates)
    return Cell(
        tuple(parses),
        tuple(
            Aside(_written(cell, tokenized, start, end), label)
            for label, start, end in sorted(asides, key=lambda aside: aside.start)
        ),
    )


def _written(cell: str, tokenized: Tokenized, start: int, end: int) -> str:
    """The text of the original cell that became this span of the repaired text."""
    first, stop = map(tokenized.repaired.origin, (start, end))
    return cell[first : max(stop, first + 1)].strip(" ")


def _word(cell: str, tokenized: Tokenized, spans: list[Span], slot: Slot) -> Word:
    """Fills one slot of a template with the text of `spans`, the tokens that it was made for."""
    tokens = [spans[position] for position in slot.positions]
    start, end = tokens[0].start, tokens[-1].end
    if slot.start or slot.stop:
        whole = tokenized.repaired.text[start:end]
        first = written_length(whole, slot.start) if slot.start else 0
        last = written_length(whole, slot.stop) if slot.stop else len(whole)
        if first < last:  # A cut inside a ligature is empty, so the whole token is kept.
            start, end = start + first, start + last
    return Word(
        spell("".join(text_of(token.value) for token in tokens), *slot[1:]),
        _written(cell, tokenized, start, end),
        Role(slot.role & ROLE_MASK),
        slot.role & ~ROLE_MASK,
    )


def _unparsed(tokens: list[Span], terms: Terms, templates: tuple[Template, ...]) -> list[Span]:
    """The words that no parse uses. Neighbours with the same label are joined into one span."""
    labels = [""] * len(tokens)
    for positions, flags, _ in terms:
        if not flags & Is.PUNCTUATION or flags & Is.AMPERSAND:
            label = next((label for mask, label in _LABELS if flags & mask), "surplus")
            labels[positions[0] : positions[-1] + 1] = [label] * len(positions)
    for template in templates:
        for positions, *_ in template.slots:
            labels[positions[0] : positions[-1] + 1] = [""] * (positions[-1] + 1 - positions[0])
    asides = []
    for label, group in groupby(zip(labels, tokens, strict=True), key=lambda each: each[0]):
        run = [token for _, token in group]
        if label:
            asides.append(Span(label, run[0].start, run[-1].end))
    return asides
