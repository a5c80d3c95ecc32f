"""Reads one cell, and keeps what the user wrote beside each word."""

from itertools import groupby

from namecli.name_model.parsing.grammar.pieces import Draft, Piece, spell
from namecli.name_model.parsing.grammar.plan import plan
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
from namecli.name_model.parsing.tokenizer.lexer import Lexed, lex
from namecli.name_model.parsing.tokens import Span, text_of

_LABELS = (
    (Is.PLACEHOLDER, "placeholder"),
    (Is.AND | Is.ALIAS | Is.BIRTH_NAME, "connector"),
    (Is.DATE_WORD | Is.MONTH | Is.DIGITS, "date"),
)


def parse(cell: str, kind: str = "auto") -> Cell:
    """Every way to read the cell as a name of this kind: none, if it holds no name."""
    grammars = grammars_of(kind)
    lexed = lex(cell)
    drafts: tuple[Draft, ...] = ()
    asides = lexed.asides
    if lexed.tokens:
        as_person, as_organisation = terms_of([token.value for token in lexed.tokens])
        drafts = plan(as_person, as_organisation, grammars)
        asides = asides + _unread(lexed.tokens, as_person, drafts)
    return Cell(
        tuple(
            Parse(tuple(_word(cell, lexed, piece) for piece in pieces), flags)
            for pieces, flags in drafts
        ),
        tuple(
            Aside(_written(cell, lexed, start, end), label)
            for label, start, end in sorted(asides, key=lambda aside: aside.start)
        ),
    )


def _written(cell: str, lexed: Lexed, start: int, end: int) -> str:
    origins = lexed.repaired.origins
    return cell[origins[start] : max(origins[end], origins[start] + 1)].strip(" ")


def _word(cell: str, lexed: Lexed, piece: Piece) -> Word:
    tokens = [lexed.tokens[place] for place in piece.places]
    start, end = tokens[0].start, tokens[-1].end
    if piece.start or piece.stop:
        whole = lexed.repaired.text[start:end]
        first = written_length(whole, piece.start) if piece.start else 0
        last = written_length(whole, piece.stop) if piece.stop else len(whole)
        if first < last:  # which fails within a ligature
            start, end = start + first, start + last
    return Word(
        spell("".join(text_of(token.value) for token in tokens), *piece[1:]),
        _written(cell, lexed, start, end),
        Role(piece.role & ROLE_MASK),
        piece.role & ~ROLE_MASK,
    )


def _unread(tokens: list[Span], terms: Terms, drafts: tuple[Draft, ...]) -> list[Span]:
    """The words that are in no reading, with neighbours of one label as one aside."""
    labels = [""] * len(tokens)
    for places, traits, _ in terms:
        if not traits & Is.PUNCTUATION or traits & Is.AMPERSAND:
            label = next((label for some, label in _LABELS if traits & some), "surplus")
            labels[places[0] : places[-1] + 1] = [label] * len(places)
    for draft in drafts:
        for places, *_ in draft.pieces:
            labels[places[0] : places[-1] + 1] = [""] * (places[-1] + 1 - places[0])
    asides = []
    for label, group in groupby(zip(labels, tokens, strict=True), key=lambda each: each[0]):
        run = [token for _, token in group]
        if label:
            asides.append(Span(label, run[0].start, run[-1].end))
    return asides
