"""The gazetteer: the reference, with the extra tables that a search of text needs.

An "organisation word" is a word of a listed name that either may be an organisation's or has only
that one word.
"""

import re
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from namecli._native import core
from namecli._native.core import Strings
from namecli.extraction.mentions.scoring.parse_arrays import ParseArrays
from namecli.extraction.mentions.scoring.two_part_forms import two_part_forms
from namecli.extraction.mentions.tokens import dictionary
from namecli.filters.name_candidates import NameCandidates
from namecli.name_model.embeddings import frequency_levels, vocabulary
from namecli.name_model.parsing.tokenizer.characters import fold
from namecli.runtime.parallel import Turns
from namecli.scorers.name import Name
from namecli.store import shapes
from namecli.store.container import require

IDENTICAL = 255
"""The similarity of a word to itself. Similarities are cosines, scaled to a byte."""

_AT_A_COMMA = re.compile(r"(\w+)\S? , \^?(?=(\w+))")


class WordStatistics(NamedTuple):
    """Some words' frequency levels as given and family names, and their similarity to the list."""

    given: NDArray[np.uint8]
    family: NDArray[np.uint8]
    similarity: NDArray[np.uint8]
    """To the nearest listed word, by subword embedding. It is 0 if none is near."""
    organisation_similarity: NDArray[np.uint8]
    """The same, to the nearest organisation word."""

    def take(self, which: slice | NDArray[np.uint32]) -> "WordStatistics":
        return WordStatistics(*(column[which] for column in self))


class Gazetteer:
    def __init__(self, scorer: Name) -> None:
        self.scorer = scorer
        self.turns = Turns()
        self.generator = NameCandidates(scorer, "parts").generator
        self.words: Strings = scorer.encoded["vocabulary"]["texts"]
        self._numbers = core.TextIndex(self.words)
        organisation_log_odds = np.asarray(scorer.cells.organisation_log_odds())
        self.parsed = parsed = self._validated_parses()
        self.term_frequencies = frequency_levels(scorer.encoded["vocabulary"])
        forms = two_part_forms(parsed, organisation_log_odds < 0, self.term_frequencies)
        self.two_part_cells = scorer.model.cells({**scorer.encoded, **forms.stored()})
        self.has_two_part_form = np.diff(forms.cell_starts) > 0

        parse_sizes = np.diff(parsed.parse_starts)
        owners = parsed.owners().repeat(parse_sizes)
        # "sure_leaning" is the stored name for the log-odds from which a name's kind is certain.
        may_be_organisation = organisation_log_odds > -float(
            scorer.model.data["rules"]["sure_leaning"]
        )
        cues = ["and", *map(fold, dictionary.sections()["organisation cue"])]
        is_cue = np.isin(parsed.words, self._numbers.positions(Strings(cues)))
        # A name with `and` or a word such as `bank` may be an organisation's, even if it looks like
        # a person's: `Barr and Stroud`, `Кредитный банк`.
        may_be_organisation[owners[is_cue]] = True
        self.may_be_organisation = may_be_organisation.tobytes()
        is_org_word = may_be_organisation[owners] | np.repeat(parse_sizes == 1, parse_sizes)
        self._is_org_word = np.zeros(len(self.words), np.uint8)
        self._is_org_word[parsed.words[is_org_word]] = 1
        self._organisations = np.flatnonzero(organisation_log_odds > 0).astype(np.uint32)

    def _validated_parses(self) -> ParseArrays:
        """The list's parses, checked because they may come from a damaged index file."""
        encoded, parsed = self.scorer.encoded, ParseArrays.of(self.scorer.encoded)
        parses, words = len(parsed.parse_flags), len(parsed.words)
        shapes.starts(encoded["cell_starts"], len(self.scorer.names), parses)
        shapes.starts(encoded["reading_starts"], parses, words)
        shapes.numbers(encoded["words"], len(parsed.roles), below=len(self.words))
        require(parsed.cell_starts[0] == parsed.parse_starts[0] == 0, "its lists start late")
        return parsed

    def has_word(self, written: str) -> bool:
        return bool(self._numbers.positions(Strings([fold(written)]))[0] != core.NONE)

    def look_up(self, words: Strings) -> WordStatistics:
        """The statistics of each folded word.

        A word that is itself listed is not searched for, so its `organisation_similarity` is either
        `IDENTICAL` or 0.
        """
        texts, labels = core.distinct(words)
        numbers = np.asarray(self._numbers.positions(texts))
        listed, others = np.flatnonzero(numbers != core.NONE), np.flatnonzero(numbers == core.NONE)
        encoded = self.scorer.model.encode(texts.take(others.astype(np.uint32)))
        table = np.full((len(WordStatistics._fields), len(texts)), IDENTICAL, np.uint8)
        table[:2, listed] = self.term_frequencies[numbers[listed], :2].T
        table[3, listed] *= self._is_org_word[numbers[listed]]
        table[:2, others] = frequency_levels(encoded)[:, :2].T
        with self.turns.passed():
            similarity = self.generator.nearness(vocabulary(encoded), self._is_org_word)
        table[2:, others] = np.array(similarity)
        return WordStatistics(*table).take(np.asarray(labels))

    @cached_property
    def organisation_commas(self) -> frozenset[tuple[str, str]]:
        """The words on either side of each comma in the name of a listed organisation."""
        texts = self.scorer.names.texts.take(self._organisations)
        return frozenset(_AT_A_COMMA.findall("\n".join(text for text in texts if "," in text)))
