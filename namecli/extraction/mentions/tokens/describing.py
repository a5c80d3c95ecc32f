"""What a word of the text is, apart from where it stands."""

import unicodedata
from functools import cache, partial
from itertools import chain
from typing import NamedTuple

from namecli.extraction.mentions.memo import Memo
from namecli.extraction.mentions.scoring.listing import SAME, Listing, Standing
from namecli.extraction.mentions.tokens import dictionary, endings
from namecli.extraction.mentions.tokens.endings import Stems
from namecli.extraction.mentions.tokens.traits import Is
from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.token_flags import Is as Listed
from namecli.name_model.parsing.tokenizer.characters import fold


class Word(NamedTuple):
    traits: int
    key: str
    """Folded, without an elided article or a possessive."""
    keys: tuple[str, ...]
    """The same for all of its forms."""
    heads: tuple[int, ...] = (0,)
    """How many of its first characters a name that starts with it may leave out."""
    tails: tuple[int, ...] = (0,)
    stems: Stems = ()


NO_WORD = Word(0, "", ())
_REMEMBERED = 1 << 18
_CLOSE, _KEYED = 184, 229
_PERSONAL_LEVEL, _PERSONAL_LEVEL_OF_FUNCTION_WORDS = 7, 9
_GIVEN_LEVEL = 10
_LONGEST_SHORT, _LONGEST_ACRONYM = 4, 7
_MOST_STEMS = 2
_DIGRAPHS = ("Ch", "Kh", "Ph", "Sh", "Th", "Zh")
_MINOR = Is.LETTER | Is.NUMBER | Is.FILLER | Is.PARTICLE | Is.LEGAL
_OF_READER = {
    Is.TITLE: Listed.TITLE | Listed.TITLE_OR_NAME | Listed.OFFICE,
    Is.LEGAL: Listed.LEGAL,
    Is.PARTICLE: Listed.ANY_PARTICLE | Listed.PARTICLE_IF_TIED | Listed.PARTICLE_AFTER,
    Is.FILLER: Listed.FILLER,
    Is.CONJUNCTION: Listed.AND,
}
_OF_SECTION = {
    "function": Is.ORDINARY | Is.FUNCTION,
    "function slavic": Is.ORDINARY | Is.FUNCTION,
    "common": Is.ORDINARY,
    "proper": Is.ORDINARY | Is.PROPER,
    "person cue": Is.ORDINARY | Is.TITLE,
    "organisation cue": Is.ORDINARY | Is.TRADE,
}


@cache
def _known() -> dict[str, int]:
    known = dict.fromkeys(dictionary.english(), Is.ORDINARY | Is.ENGLISH)
    for section, traits in _OF_SECTION.items():
        for word in dictionary.sections()[section]:
            known[word] = known.get(word, 0) | traits
    return known


def usage_in_text(word: str) -> int:
    return _known().get(unicodedata.normalize("NFC", word).lower(), 0)


def _shape(word: str) -> int:
    if not word[0].isalpha() and not any(map(str.isalpha, word)):
        return Is.NUMBER
    short = Is.SHORT if len(word) <= _LONGEST_SHORT else 0
    if len(word) == 2:
        short |= Is.TWO_LETTERS | (Is.ABBREVIATION if word in _DIGRAPHS else 0)
    if word.islower():
        return Is.LOWER | short | (Is.LETTER if len(word) == 1 else 0)
    if word.isupper():
        if len(fold(word)) == 1:
            return Is.CAPITALS | Is.LETTER | Is.ABBREVIATION
        return Is.CAPITALS | short | (Is.COMPRESSED if 2 < len(word) <= _LONGEST_ACRONYM else 0)
    if word != word.lower():
        return Is.CAPITALISED | short | (0 if word[1:].islower() else Is.COMPRESSED)
    if "가" <= word[0] <= "힣":
        return Is.COMPRESSED
    return Is.LETTER | Is.ABBREVIATION if len(word) == 1 else 0


def _in_reader(key: str) -> int:
    if not (listed := lexicon().traits.get(key, 0)):
        return 0
    traits = sum(trait for trait, theirs in _OF_READER.items() if listed & theirs)
    traits |= Is.PARTNERS if lexicon().legal_codes.get(key) == "co" else 0
    is_short = len(key) <= _LONGEST_SHORT and not usage_in_text(key) & Is.ENGLISH
    is_cut = listed & (Listed.TITLE | Listed.SHORT_NAME | Listed.LEGAL) and is_short
    return traits | (Is.ABBREVIATION if is_cut or listed & Listed.TITLE_IF_DOTTED else 0)


class _Draft(NamedTuple):
    """A word before the list has been asked about its forms."""

    traits: int
    key: str
    heads: dict[int, str]
    tails: dict[int, str]
    stems: Stems
    other: str | None
    """It with its possessive s or its elided article, or as the digits that the reader gives."""
    keys: tuple[str, ...]


def _draft(written: str, declines_latin: bool) -> _Draft | None:
    heads: dict[int, str] = {}
    tails: dict[int, str] = {}
    stems: Stems = ()
    bare, traits = written, 0
    if not written.isascii() or not written.isalpha():
        start, cut = endings.elision_size(written), endings.possessive_size(written)
        bare = written[start : len(written) - cut]
        heads = {n: fold(written[n:]) for n in ([start] if start else endings.prefix_sizes(bare))}
        tails = {n: fold(written[:-n]) for n in ([cut] if cut else endings.suffix_sizes(written))}
        traits = Is.POSSESSIVE if cut else 0
        for size in tails:
            traits |= usage_in_text(written[:-size])
    if not (key := fold(bare)):
        return None
    traits |= _shape(bare) | usage_in_text(bare) | _in_reader(key)
    traits &= ~Is.TITLE if traits & Is.FUNCTION else Is.ANYTHING  # the reader has The Hon.
    traits |= Is.SLAVIC if endings.is_slavic(bare) else 0
    if traits & Is.CASED and not traits & Is.FUNCTION and (declines_latin or not key.isascii()):
        stems = endings.stems(bare, key.isascii())
    other = fold(written) if bare != written else lexicon().numerals.get(key)
    keys: tuple[str, ...] = (key,)
    if heads or tails or stems or other:
        forms = [key, other, *heads.values(), *tails.values(), *map(fold, chain(*stems))]
        keys = tuple(dict.fromkeys(filter(None, forms)))
        traits |= Is.INFLECTED
    return _Draft(traits, key, heads, tails, stems, other, keys)


class Describer:
    def __init__(self, listing: Listing) -> None:
        self._listing = listing
        self._memos = Memo[Word](_REMEMBERED), Memo[Word](_REMEMBERED)

    def __call__(self, words: list[str], declines_latin: bool) -> list[Word]:
        """`declines_latin` is for the words of a Slavic language in Latin letters."""
        work = partial(self._describe, declines_latin=declines_latin)
        return self._memos[declines_latin](words, work)

    def _describe(self, words: list[str], declines_latin: bool) -> list[Word]:
        drafts = [_draft(word, declines_latin) for word in words]
        forms = list({form: 0 for draft in drafts if draft for form in draft.keys})
        answers = dict(zip(forms, self._listing.look_up(forms), strict=True))
        return [_finished(draft, answers) if draft else NO_WORD for draft in drafts]


def _finished(draft: _Draft, answers: dict[str, Standing]) -> Word:
    traits, key, keys = draft.traits, draft.key, draft.keys
    given, family, nearness, corporate = answers[key]
    least = _PERSONAL_LEVEL_OF_FUNCTION_WORDS if traits & Is.FUNCTION else _PERSONAL_LEVEL
    if max(given, family) >= least and not lexicon().traits.get(key, 0) & Listed.TITLE:
        traits |= Is.PERSONAL | (Is.GIVEN if given > max(family, _GIVEN_LEVEL - 1) else 0)
    elif traits & Is.ORDINARY:
        traits |= Is.PLAIN
    if not traits & _MINOR or traits & (Is.PERSONAL | Is.LOWER | Is.LETTER) == Is.PERSONAL:
        traits |= Is.CONTENT
    if not traits & Is.INFLECTED:
        return Word(traits | _relation(traits, nearness, corporate), key, keys)

    def near(form: str) -> int:
        return answers[form].nearness if form else 0

    if traits & Is.POSSESSIVE:  # the s stays only in a name such as McDonald's
        is_own = answers[draft.other or key].corporate == SAME
        tails = (*draft.tails, *[0] * is_own)
    else:
        tails = (0, *draft.tails)
    stems = tuple(
        tuple(sorted(each, key=lambda stem: -near(fold(stem)))[:_MOST_STEMS])
        for each in draft.stems
    )
    traits |= _relation(traits, max(map(near, keys)), max(answers[form].corporate for form in keys))
    may_have_prefix = traits & Is.CASED or not traits & Is.PERSONAL
    heads = (0, *(size for size, form in draft.heads.items() if near(form) and may_have_prefix))
    return Word(traits, key, keys, heads, tails, stems)


def _relation(traits: int, nearness: int, corporate: int) -> int:
    is_listed = nearness >= (SAME if traits & Is.PLAIN else _KEYED) or corporate >= _KEYED
    return (
        Is.NEAR * (nearness > 0)
        | Is.CLOSE * (nearness >= _CLOSE)
        | Is.LISTED * is_listed
        | Is.CORPORATE * (corporate >= (_KEYED if traits & Is.ORDINARY else _CLOSE))
        | Is.BRAND * (corporate == SAME)
    )
