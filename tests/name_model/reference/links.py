"""The ways in which words that are not the same may be linked: the twin of `links.hpp`."""

import re
from itertools import product
from math import inf
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA

from namecli.name_model.alignment import Reason
from namecli.name_model.parsing import ORGANISATION, PERSON
from reference.words import LONGEST_WORD, Script, cosine

_UNREADABLE = "_"
_HASH_BASE = 0x9E3779B97F4A7C15


class Link(NamedTuple):
    reason: Reason
    odds: float
    cosine: float = 1
    edits: int = 0
    consonant_edits: int = 0
    key_cost: int = 0
    languages: int = 0
    """A bit for each in which the words share a key."""
    runs: tuple = ()
    """The tokens of each side."""

    @property
    def heads(self):
        return self.runs[0][0], self.runs[1][0]

    @property
    def is_join(self):
        return len(self.runs[0]) + len(self.runs[1]) > 2

    @property
    def is_same(self):
        return self.reason in (Reason.SAME, Reason.DAMAGED)

    @property
    def is_respelled(self):
        return self.reason in (Reason.SPELLING, Reason.TYPO)

    @property
    def letters(self):
        """Of the shorter side."""
        return min(sum(len(token.word.latin) for token in run) for run in self.runs)


def fits_damage(damaged, other):
    """At most half of its letters are lost, and the rest agree."""
    pattern = ".".join(map(re.escape, damaged.split(_UNREADABLE)))
    return 0 < 2 * damaged.count(_UNREADABLE) <= len(damaged) and bool(re.fullmatch(pattern, other))


def is_swap(a, b):
    """Where they first differ, two letters have changed places."""
    if len(a) != len(b) or a == b:
        return False
    at = next(i for i in range(len(a)) if a[i] != b[i])
    return at + 1 < len(a) and a[at : at + 2] == b[at : at + 2][::-1]


def shared_keys(words, whole, languages):
    """The language and cost of each way to read some words in a row as `whole` is read."""
    for wanted in whole.keys:
        if not languages >> wanted.language & 1:
            continue
        choices = ([key for key in word.keys if key.language == wanted.language] for word in words)
        for keys in product(*choices):
            sound = 0
            for key in keys:
                sound = (sound * _HASH_BASE**key.sound_size + key.sound) % 2**32
            if sound == wanted.sound:
                yield wanted.language, min(sum(key.cost for key in keys), 255) + wanted.cost


def joined_cosine(words, whole):
    """As if the words' vectors were at right angles, and each as long as the root of its size."""
    total = sum(np.sqrt(np.float32(w.size)) * cosine(w.vector, whole.vector) for w in words)
    return min(total / np.sqrt(np.float32(sum(word.size for word in words))), 1)


class Linker:
    """Each method gives a link without its runs, or None."""

    def __init__(self, knowledge, names, grammar):
        self.knowledge, self.rules, self.grammar = knowledge, knowledge.rules, grammar
        self.are_single = grammar == PERSON and all(len(name.majors) == 1 for name in names)
        self.are_eastern = grammar == PERSON and all(name.eastern for name in names)

    def of_words(self, one, other):
        a, b = one.word, other.word
        are_major = not one.is_minor and not other.is_minor
        if one.is_code or other.is_code:
            return None
        if one.is_initial or other.is_initial:
            return self._by_initial(a, b) if are_major or self.grammar == PERSON else None
        if fits_damage(a.latin, b.latin) or fits_damage(b.latin, a.latin):
            return Link(Reason.DAMAGED, self.rules.certain_odds)

        are_whole_names = self.are_single and are_major  # these are linked however unlike
        link = Link(Reason.SPELLING, -inf, cosine(a.vector, b.vector))
        if are_whole_names or link.cosine >= self.rules.least_cosine or is_swap(a.latin, b.latin):
            link = self._judged(link, a, b)
        link = self._with_keys(link, shared_keys([a], b, self._languages(a, b)))
        if link.reason is Reason.SPELLING and are_major and not self.are_single:
            link = self._as_slip_or_short_form(link, a, b)
        weakest = self._weakest(link, a, b) if are_major else self.rules.slip_odds
        return link if are_whole_names or link.odds >= weakest else None

    def of_join(self, run, other):
        """Several words, written solid, with one."""
        words, whole = [token.word for token in run], other.word
        if other.is_minor or other.is_initial or any(token.is_code for token in (*run, other)):
            return None
        if any(token.is_initial for token in run):
            return self._by_initials(run, whole)
        link = Link(Reason.SPELLING, -inf, joined_cosine(words, whole))
        if self._may_be_joined(words, whole, link.cosine):
            link = self._judged(link, self.knowledge.word("".join(w.text for w in words)), whole)
        if any(key.pieces >= len(run) for key in whole.keys):
            languages = self._languages(words[0], whole) & self.rules.syllable_languages
            link = self._with_keys(link, shared_keys(words, whole, languages))
        return link if link.odds >= self._weakest(link, words[0], whole) else None

    def _by_initial(self, a, b):
        if a.script == b.script:
            agree = a.text.startswith(b.text) or b.text.startswith(a.text)
        else:
            one, other = (self.knowledge.data["alphabet"]["vowels"][ord(w.initial)] for w in (a, b))
            agree = self.knowledge.consonant(a.initial) == self.knowledge.consonant(b.initial) and (
                one & other or {a.script, b.script} & {Script.ARABIC, Script.HEBREW}
            )
        return Link(Reason.INITIAL, self.rules.initial_odds) if agree else None

    def _by_initials(self, run, whole):
        """`Z. X.` for Zhaoxia: each starts a syllable, of two letters or more."""
        if not (self.are_eastern and whole.is_syllabic and all(token.is_initial for token in run)):
            return None
        if not re.fullmatch("".join(re.escape(t.word.initial) + ".+" for t in run), whole.latin):
            return None
        odds = self.rules.initial_odds - self.rules.join_bonus * (len(run) - 1) / 2
        return Link(Reason.INITIAL, odds)

    def _may_be_joined(self, words, whole, likeness):
        def edits(some):
            return OSA.distance("".join(word.latin for word in some), whole.latin)

        shorter, longer = sorted([sum(len(word.latin) for word in words), len(whole.latin)])
        if longer > LONGEST_WORD or shorter < self.rules.least_join_share * longer:
            return False
        if likeness < self.rules.least_cosine or words[0].script != whole.script:
            return likeness >= self.rules.least_cosine
        both_ends_help = edits(words) < min(edits(words[1:]), edits(words[:-1]))
        return likeness >= self.rules.least_join_cosine and both_ends_help

    def _judged(self, link, a, b):
        return link._replace(**self.knowledge.verdict(a, b)._asdict())

    def _weakest(self, link, a, b):
        is_respelled = link.reason is Reason.SPELLING and a.script == b.script
        return self.rules.weakest_spelling_odds if is_respelled else self.rules.weakest_odds

    def _languages(self, a, b):
        """Those whose keys count. Within one script, syllables do so only in East Asian names."""
        rules = self.rules
        listed = rules.abbreviation_languages | rules.marker_languages
        is_western = a.usage.western or b.usage.western
        is_romanised = self.are_eastern and a.script != Script.HAN and not is_western
        by_sound = rules.syllable_languages if a.script != b.script or is_romanised else 0
        return (rules.alias_languages if self.grammar == PERSON else listed) | by_sound

    def _with_keys(self, link, shared):
        """Syllables overrule the judge. A listed alias counts only where it does better."""
        if not (shared := list(shared)):
            return link
        languages = sum({1 << language for language, _ in shared})
        cost = min(cost for _, cost in shared)
        odds = self.rules.key_odds - self.rules.odds_per_cost * cost
        keyed = link._replace(odds=max(odds, link.odds), key_cost=cost, languages=languages)
        if languages & self.rules.syllable_languages:
            if odds < self.rules.weakest_odds:
                return link
            return keyed._replace(
                reason=Reason.SYLLABLES, odds=keyed.odds if self.are_single else odds
            )
        if self.grammar == PERSON and cost == 0 and link.odds > 0:
            return link._replace(odds=keyed.odds)  # two listed spellings of one full name
        return keyed._replace(reason=Reason.ALIAS) if odds >= link.odds else link

    def _as_slip_or_short_form(self, link, a, b):
        """Whatever the judge says, any letter can be mistyped and any word cut short."""
        rules = self.rules
        shorter, longer = sorted([a.latin, b.latin], key=len)
        is_spelled = a.script == b.script and a.script not in (Script.HAN, Script.HANGUL)
        if not is_spelled or len(shorter) < rules.shortest_start:
            return link
        if link.edits == 1 and len(longer) >= rules.shortest_slip:
            reason, odds = Reason.TYPO, rules.slip_odds
        elif longer != shorter and longer.startswith(shorter):
            reason, odds = Reason.SHORTENED, rules.shortened_odds
        elif self.grammar == ORGANISATION and self._is_contraction(shorter, longer):
            reason, odds = Reason.CONTRACTED, rules.shortened_odds
        else:
            return link
        return link._replace(reason=reason, odds=odds) if odds > link.odds else link

    def _is_contraction(self, shorter, longer):
        """`Mfg`: the first letter and some later ones, with at most two vowels in all."""
        vowels = sum(not self.knowledge.consonant(letter) for letter in shorter)
        is_within = re.match(".*".join(map(re.escape, shorter)), longer)
        return bool(is_within) and vowels <= 2 and len(longer) - len(shorter) >= 2
