"""Analyses tokens: their flags, and their forms without affixes or case endings."""

import unicodedata
from functools import cache
from itertools import chain
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from namecli._native.core import Strings
from namecli.arrays.ragged import starts_of
from namecli.extraction.mentions.scoring.gazetteer import IDENTICAL, Gazetteer, WordStatistics
from namecli.extraction.mentions.scoring.parse_arrays import Mask
from namecli.extraction.mentions.tokens import dictionary, morphology
from namecli.extraction.mentions.tokens.classes import class_of
from namecli.extraction.mentions.tokens.morphology import Stems
from namecli.extraction.mentions.tokens.token_flags import Is
from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.token_flags import Is as ParserFlag
from namecli.name_model.parsing.tokenizer.characters import HANGUL, fold


class TokenInfo(NamedTuple):
    """What is known of a token, whatever its context."""

    flags: int
    folded_forms: tuple[str, ...]
    """Every folded form of the token, starting with `folded`."""
    prefix_lengths: tuple[int, ...] = (0,)
    """The numbers of leading characters that may be outside a name that starts with the token."""
    suffix_lengths: tuple[int, ...] = (0,)
    """The same for the trailing characters, in a name that ends with it."""
    stems: Stems = ()

    @property
    def folded(self) -> str:
        """The folded token, without an elided article or a possessive."""
        return self.folded_forms[0] if self.folded_forms else ""


Flags: TypeAlias = NDArray[np.int64]

_HIGH_SIMILARITY, _SHARED_KEY_SIMILARITY = 184, 229
"""Thresholds on `WordStatistics.similarity`: cosines of 0.72 and 0.9, scaled to a byte."""
_COMMON_NAME_LEVEL, _COMMON_NAME_LEVEL_OF_FUNCTION_WORDS = 7, 9
_GIVEN_LEVEL = 10
_LONGEST_SHORT, _LONGEST_ACRONYM = 4, 7
_MOST_STEMS = 2
_DIGRAPHS = ("Ch", "Kh", "Ph", "Sh", "Th", "Zh")
_NOT_CONTENT = Is.LETTER | Is.NUMBER | Is.FILLER | Is.PARTICLE | Is.LEGAL
_FROM_PARSER = {
    Is.TITLE: ParserFlag.TITLE | ParserFlag.TITLE_OR_NAME | ParserFlag.OFFICE,
    Is.LEGAL: ParserFlag.LEGAL,
    Is.PARTICLE: ParserFlag.ANY_PARTICLE | ParserFlag.PARTICLE_IF_TIED | ParserFlag.PARTICLE_AFTER,
    Is.FILLER: ParserFlag.FILLER,
    Is.CONJUNCTION: ParserFlag.AND,
}
_FROM_SECTION = {
    "function": Is.ORDINARY | Is.FUNCTION,
    "function slavic": Is.ORDINARY | Is.FUNCTION,
    "common": Is.ORDINARY,
    "proper": Is.ORDINARY | Is.PROPER,
    "person cue": Is.ORDINARY | Is.TITLE,
    "organisation cue": Is.ORDINARY | Is.ORG_CUE,
}


@cache
def _known() -> dict[str, int]:
    known = dict.fromkeys(dictionary.english(), Is.ORDINARY | Is.ENGLISH)
    for section, flags in _FROM_SECTION.items():
        for word in dictionary.sections()[section]:
            known[word] = known.get(word, 0) | flags
    return known


def dictionary_flags(word: str) -> int:
    """The flags that the dictionary and the word lists give to a word."""
    return _known().get(unicodedata.normalize("NFC", word).lower(), 0)


def _shape(word: str) -> int:
    """The flags for the word's shape: its case and its length."""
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
        return Is.CAPITALS | short | (Is.RUN_TOGETHER if 2 < len(word) <= _LONGEST_ACRONYM else 0)
    if word != word.lower():
        return Is.CAPITALISED | short | (0 if word[1:].islower() else Is.RUN_TOGETHER)
    if class_of(word[0]) == HANGUL:
        return Is.RUN_TOGETHER
    return Is.LETTER | Is.ABBREVIATION if len(word) == 1 else 0


@cache
def _parser_flags() -> dict[str, int]:
    """The flags that folded words get from the parser's lexicon, such as titles and legal forms."""
    return {word: _from_parser(word, flags) for word, flags in lexicon().flags.items()}


@cache
def _titles() -> frozenset[str]:
    """The words that the parser always takes for titles. None of them counts as a common name."""
    return frozenset(word for word, flags in lexicon().flags.items() if flags & ParserFlag.TITLE)


def _from_parser(folded: str, parser_flags: int) -> int:
    flags = sum(flag for flag, equivalent in _FROM_PARSER.items() if parser_flags & equivalent)
    flags |= Is.LEGAL_CO if lexicon().legal_codes.get(folded) == "co" else 0
    is_short = len(folded) <= _LONGEST_SHORT and not dictionary_flags(folded) & Is.ENGLISH
    may_be_abbreviated = parser_flags & (
        ParserFlag.TITLE | ParserFlag.SHORT_NAME | ParserFlag.LEGAL
    )
    if (is_short and may_be_abbreviated) or parser_flags & ParserFlag.TITLE_IF_DOTTED:
        flags |= Is.ABBREVIATION
    return flags


class _TokenForms(NamedTuple):
    """The other forms of a token that has `Is.INFLECTED`, before the gazetteer prunes them."""

    prefix_lengths: dict[int, str]
    """For each possible prefix, its length and the folded rest of the token."""
    suffix_lengths: dict[int, str]
    stems: Stems
    alternative: str | None
    """The token with its possessive or elided article kept, or a numeral written as digits."""


_Analysis: TypeAlias = tuple[int, tuple[str, ...], _TokenForms | None]
"""A token's flags, its folded forms, and how they arise if there are several."""


def _analysis_of(written: str, inflects_latin: bool) -> _Analysis:
    """What is known of a token without the gazetteer. One with no letters left has no forms."""
    prefix_lengths: dict[int, str] = {}
    suffix_lengths: dict[int, str] = {}
    stems: Stems = ()
    bare, flags = written, 0
    if not written.isascii() or not written.isalpha():
        start, possessive = morphology.elision_size(written), morphology.possessive_size(written)
        bare = written[start : len(written) - possessive]
        for size in [start] if start else morphology.prefix_sizes(bare):
            prefix_lengths[size] = fold(written[size:])
        for size in [possessive] if possessive else morphology.suffix_sizes(written):
            suffix_lengths[size] = fold(written[:-size])
            flags |= dictionary_flags(written[:-size])
        flags |= Is.POSSESSIVE if possessive else 0
    if not (folded := fold(bare)):
        return 0, (), None
    flags |= _shape(bare) | dictionary_flags(bare) | _parser_flags().get(folded, 0)
    if flags & Is.FUNCTION:  # The parser lists `the` as a title, for `The Hon.`.
        flags &= ~Is.TITLE
    elif (inflects_latin or not folded.isascii()) and flags & Is.CASED:
        stems = morphology.stems(bare, folded.isascii())
    if morphology.is_slavic(bare):
        flags |= Is.SLAVIC
    alternative = fold(written) if bare != written else lexicon().numerals.get(folded)
    if not (prefix_lengths or suffix_lengths or stems or alternative):
        return flags, (folded,), None
    forms = [folded, alternative, *prefix_lengths.values(), *suffix_lengths.values()]
    return (
        flags | Is.INFLECTED,
        tuple(dict.fromkeys(filter(None, [*forms, *map(fold, chain(*stems))]))),
        _TokenForms(prefix_lengths, suffix_lengths, stems, alternative),
    )


def analyze(words: list[str], inflects_latin: bool, gazetteer: Gazetteer) -> list[TokenInfo]:
    own_flags, forms, inflections = zip(
        *(_analysis_of(word, inflects_latin) for word in words), strict=True
    )
    starts = starts_of([*map(len, forms)]).astype(np.intp)
    is_word = np.diff(starts) > 0
    statistics = gazetteer.look_up(Strings(chain.from_iterable(forms)))
    flags = np.array(own_flags, np.int64)
    is_title = np.fromiter((each[0] in _titles() for each in forms if each), bool)
    flags[is_word] = _with_statistics(flags[is_word], is_title, statistics, starts[:-1][is_word])
    infos = [*map(TokenInfo, flags.tolist(), forms)]
    for token in np.flatnonzero(flags & Is.INFLECTED).tolist():
        own = slice(starts[token], starts[token + 1])
        infos[token] = _pruned(infos[token], inflections[token], statistics.take(own))
    return infos


def _with_statistics(
    flags: Flags, is_title: Mask, statistics: WordStatistics, firsts: NDArray[np.intp]
) -> Flags:
    """Adds the flags that depend on term frequencies and on the gazetteer.

    The statistics are those of the tokens' forms, and `firsts` has the first form of each token.
    """

    def has(wanted: int) -> Mask:
        return np.asarray(flags & wanted != 0)

    given, family = statistics.given[firsts], statistics.family[firsts]
    least = np.where(has(Is.FUNCTION), _COMMON_NAME_LEVEL_OF_FUNCTION_WORDS, _COMMON_NAME_LEVEL)
    is_common = (np.maximum(given, family) >= least) & ~is_title
    is_ordinary_only = has(Is.ORDINARY) & ~is_common
    to_any = np.maximum.reduceat(statistics.similarity, firsts)
    to_organisation = np.maximum.reduceat(statistics.organisation_similarity, firsts)
    is_listed = to_any >= np.where(is_ordinary_only, IDENTICAL, _SHARED_KEY_SIMILARITY)
    near_enough = np.where(has(Is.ORDINARY), _SHARED_KEY_SIMILARITY, _HIGH_SIMILARITY)
    added = {
        Is.COMMON_NAME: is_common,
        Is.GIVEN_NAME: is_common & (given > family) & (given >= _GIVEN_LEVEL),
        Is.ORDINARY_ONLY: is_ordinary_only,
        Is.CONTENT: ~has(_NOT_CONTENT) | is_common & ~has(Is.LOWER | Is.LETTER),
        Is.NEAR_LISTED: to_any > 0,
        Is.VERY_NEAR_LISTED: to_any >= _HIGH_SIMILARITY,
        Is.LISTED: is_listed | (to_organisation >= _SHARED_KEY_SIMILARITY),
        Is.NEAR_ORG_WORD: to_organisation >= near_enough,
        Is.EXACT_ORG_WORD: to_organisation == IDENTICAL,
    }
    return np.asarray(flags | sum(flag * where for flag, where in added.items()))


def _pruned(info: TokenInfo, forms: _TokenForms, statistics: WordStatistics) -> TokenInfo:
    """The token with those of its affixes and stems that the gazetteer makes plausible."""
    similarity = dict(zip(info.folded_forms, statistics.similarity.tolist(), strict=True))
    prefix_lengths = [0]
    if info.flags & Is.CASED or not info.flags & Is.COMMON_NAME:
        prefix_lengths += [n for n, rest in forms.prefix_lengths.items() if similarity.get(rest)]
    suffix_lengths = [0, *forms.suffix_lengths]
    # A possessive is inside the span only if the list has it too, as in `McDonald's`.
    if info.flags & Is.POSSESSIVE:
        whole = info.folded_forms.index(forms.alternative or info.folded)
        is_listed_whole = statistics.organisation_similarity[whole] == IDENTICAL
        suffix_lengths = [*forms.suffix_lengths, *([0] if is_listed_whole else [])]
    stems = tuple(
        tuple(sorted(each, key=lambda stem: -similarity.get(fold(stem), 0))[:_MOST_STEMS])
        for each in forms.stems
    )
    return TokenInfo(
        info.flags, info.folded_forms, tuple(prefix_lengths), tuple(suffix_lengths), stems
    )
