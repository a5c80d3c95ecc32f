"""A cell's words as the search for an excerpt sees them: with separators, wording and codes.

A *code* is a number that identifies something, such as an account, a telephone or a postcode.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from functools import cache, cached_property
from typing import Final

from namecli.name_model.parsing.lazy_regex import lazy_regex
from namecli.name_model.parsing.lexicon import lexicon
from namecli.name_model.parsing.terms import terms_of
from namecli.name_model.parsing.token_flags import Is
from namecli.name_model.parsing.tokens import PUNCTUATION, Span, body_of, is_year

# How certain it is that some text is noise.
NO: Final = 0
MAYBE: Final = 1
SURELY: Final = 2

FULL_NAME: Final = 2
"""The number of words in a full name."""

_BREAK = lazy_regex(r"[,/|;:*()\[\]\n\r\t،、，：（）]|\s[-–—]|[-–—]\s")
_CODE = lazy_regex(
    r"""(?=[A-Z\d+(\#№*$€£])(?:
      (?P<sure>
          (?:\+|\b0)\d{1,4}(?:[ ()./-]{1,2}\d{1,8}\b){2,6}                     # telephone
        | \b\d{3,4}(?:\)?[ .-]\d{3,4}\b){2,5}                                  # groups of digits
        | \b[A-Z]{2}\d\d[ ]?(?:[A-Z]{4}[ ]?)?\d{4}\w*+(?:[ ][A-Z]{0,3}\d\w*+(?!/)){0,7}  # IBAN
        | \b(?:V\.?[ ]?)?\d{3}[NSEW]\b | \b(?:V\.|V(?=0)|VOY\.?[ ]?)\d{2,4}[NSEW]?\b  # voyage
        | (?:\bX{4,16}|\*{2,16})[ ]?\d{4}\b                                    # masked card
        | [$€£][ ]?\d[\d.,]*+ )
    | (?P<postcode> \b[A-Z]{1,2}\d[A-Z\d]?[ ]\d[A-Z]{2}\b | \b[A-Z]\d[A-Z][ ]?\d[A-Z]\d\b )
    | (?P<sign>[\#№][ ]?)?
      (?P<run> (?:\b[A-Z]{1,6})? \d[A-Za-z\d]*+ (?:[-/.]\d[A-Za-z\d]*+(?!/\D))*+ )
    )""",
    re.VERBOSE,
)
_FEWEST_DIGITS = 4
_FEWEST_IN_A_LONG_CODE = 5
_FEWEST_IN_A_SURE_CODE = 7
_LONGEST_SERIES = len("1950-2010")

_WORDING = (
    *("payment wording", "payment nouns", "payment modifiers", "payment links", "name labels"),
    *("name part labels", "field labels", "number labels", "number signs", "other parties"),
    *("relations", "remarks", "branches before a place", "branches after a place", "boxes"),
    *("branches before a name", "parts of buildings", "streets before a name"),
    *("streets after a number", "streets before a number", "card processors"),
)
_Phrases = dict[str, list[tuple[list[str], str]]]


@cache
def _phrases() -> _Phrases:
    """The words and the list of each listed phrase, by its first word, longest phrase last."""
    phrases: _Phrases = defaultdict(list)
    for name in _WORDING:
        for words in sorted(map(str.split, lexicon().sets[name]), key=len):
            phrases[words[0]].append((words, name))
    return dict(phrases)


class Words:
    """Lists with an item for each token that is no punctuation. `&` counts as a word."""

    def __init__(self, text: str, tokens: list[Span]) -> None:
        self._tokens = tokens
        self.positions = [
            at for at, token in enumerate(tokens) if token[0] not in PUNCTUATION or token[0] == "&"
        ]
        spans = [tokens[at] for at in self.positions]
        self.keys = [body_of(span[0]) for span in spans]
        self.count = len(spans)
        starts = [span[1] for span in spans]
        ends = [0, *[span[2] for span in spans]]
        self.gaps = [text[a:b] for a, b in zip(ends, [*starts, len(text)], strict=True)]
        """The text before each word, and last the text after them all."""
        self.breaks = [gap != " " and bool(_BREAK.search(gap)) for gap in self.gaps]
        """Whether each gap separates two *segments* of the cell, as a comma does."""
        self.breaks[-1] = True
        self.numbers = [key[0].isdigit() or key[-1].isdigit() for key in self.keys] + [False]
        self.codes = [NO] * (self.count + 1)
        self.postcodes: set[int] = set()
        if True in self.numbers:
            self._find_codes(text, starts)
        self.wording: dict[int, dict[str, int]] = {}
        """For each word that starts listed phrases, where the longest one of each list stops."""
        phrases = _phrases()
        for at, key in enumerate(self.keys):
            for phrase, name in phrases.get(key, ()):
                if len(phrase) == 1 or self.keys[at : at + len(phrase)] == phrase:
                    self.wording.setdefault(at, {})[name] = at + len(phrase)

    def _find_codes(self, text: str, starts: list[int]) -> None:
        for found in _CODE.finditer(text):
            certainty = _certainty(found["run"], bool(found["sign"])) if found["run"] else SURELY
            if certainty:
                start, stop = bisect_left(starts, found.start()), bisect_left(starts, found.end())
                if True in self.numbers[start:stop]:  # Otherwise the digits stood for letters.
                    self.codes[start:stop] = [certainty] * (stop - start)
                    self.postcodes.update([start] if found["postcode"] else [])

    def end_of(self, name: str, at: int) -> int:
        """Where the phrase of this list that starts at this word stops, or 0 if there is none."""
        return self.wording[at].get(name, 0) if at in self.wording else 0

    def is_short(self, at: int) -> bool:
        """Whether the word is a number that could be that of a house."""
        return (
            self.numbers[at]
            and self.codes[at] != SURELY
            and len(self.keys[at]) < _FEWEST_IN_A_LONG_CODE
        )

    def is_year(self, at: int) -> bool:
        return is_year(self.keys[at])

    def is_registry(self, at: int) -> bool:
        """Whether the word makes the number before it a company's name: 1104471 Ontario Inc."""
        if (
            self.breaks[at]
            or self.keys[at] not in lexicon().sets["registries of numbered companies"]
        ):
            return False
        # In `00482913 LLC Talmar`, the legal form belongs to the words after it.
        return (
            self.breaks[at + 1]
            or not self.flags[at] & Is.LEGAL
            or bool(self.flags[at + 1] & Is.LEGAL)
        )

    def has_colon(self, at: int) -> bool:
        """Whether a colon comes before this word."""
        return ":" in self.gaps[at] or "：" in self.gaps[at]

    def segment_start(self, at: int, least: int) -> int:
        while at > least and not self.breaks[at]:
            at -= 1
        return at

    def segment_stop(self, at: int) -> int:
        return self.breaks.index(True, at + 1)

    @cached_property
    def flags(self) -> list[int]:
        """The token flags that each word has in the name of an organisation."""
        flags = [0] * len(self._tokens)
        for term in terms_of([token[0] for token in self._tokens])[1]:
            for position in term.positions:
                flags[position] = term.flags
        return [flags[position] for position in self.positions] + [0]

    def has_legal_form(self, start: int, stop: int) -> bool:
        return any(flags & Is.LEGAL_INSIDE for flags in self.flags[start:stop])

    def has_generic_word(self, start: int, stop: int) -> bool:
        return not lexicon().sets["generic words"].isdisjoint(self.keys[start:stop])

    def is_followed_by_legal_form(self, start: int, at: int) -> bool:
        """Whether this word lies inside the name of a company that begins at `start`."""
        stop = self.segment_stop(at)
        stop += self.has_legal_form(stop, stop + 1) and bool(self.flags[stop] & Is.UNMISTAKABLE)
        legal = [each for each in range(at, stop) if self.flags[each] & Is.LEGAL_INSIDE]
        return (
            any(self.flags[each] & Is.UNMISTAKABLE or each == self.count - 1 for each in legal)
            and not self.has_legal_form(start + 1, at)
            and not any(self.end_of("other parties", each) for each in range(at, stop))
        )


def _certainty(run: str, has_sign: bool) -> int:
    """How certain it is that a run of digits and letters, such as `80331` or `AB12-3`, is a
    code."""
    digits = sum(map(str.isdigit, run))
    is_series = is_year(run[:4]) and not run[4:5].isdigit() and len(run) <= _LONGEST_SERIES
    if digits < _FEWEST_DIGITS or (is_series and not has_sign):
        return NO
    is_long = digits >= _FEWEST_IN_A_LONG_CODE
    if has_sign or digits >= _FEWEST_IN_A_SURE_CODE or (is_long and run[0] == "0"):
        return SURELY
    return MAYBE if is_long or run.isdigit() else NO
