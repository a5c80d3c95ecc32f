"""The list, as a search of text needs it beyond what `match` does."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from namecli._native import core
from namecli._native.core import Strings
from namecli.extraction.mentions.scoring.customary import customary_forms
from namecli.extraction.mentions.scoring.layout import Layout
from namecli.extraction.mentions.tokens import dictionary
from namecli.filters.name_candidates import NameCandidates
from namecli.name_model.embeddings import frequency_levels, vocabulary
from namecli.name_model.parsing.tokenizer.characters import fold
from namecli.runtime.parallel import Turns
from namecli.scorers.name import Name
from namecli.store import shapes
from namecli.store.container import require

SAME = 255

_AT_A_COMMA = re.compile(r"(\w+)\S? , \^?(?=(\w+))")


class Standing(NamedTuple):
    """A word's levels as a given and as a family name, and its nearness to the list."""

    given: int
    family: int
    nearness: int
    """A cosine as a byte, or 0 if no listed word is its neighbour."""
    corporate: int
    """The same to the words of organisations and of one-word names."""


class Listing:
    def __init__(self, scorer: Name) -> None:
        self.scorer = scorer
        self.turns = Turns()
        self.generator = NameCandidates(scorer, "parts").generator
        self.words: Strings = scorer.encoded["vocabulary"]["texts"]
        self._numbers = core.TextIndex(self.words)
        organisation_log_odds = np.asarray(scorer.cells.organisation_log_odds())
        self.layout = layout = self._checked_layout()
        self.usages = frequency_levels(scorer.encoded["vocabulary"])
        forms = customary_forms(layout, organisation_log_odds < 0, self.usages)
        self.customary = scorer.model.cells({**scorer.encoded, **forms._asdict()})
        self.has_customary = np.diff(forms.cell_starts) > 0

        reading_sizes = np.diff(layout.reading_starts)
        owners = layout.owners().repeat(reading_sizes)
        may_be_organisation = organisation_log_odds > -float(
            scorer.model.data["rules"]["sure_leaning"]
        )
        signs = ["and", *map(fold, dictionary.sections()["organisation cue"])]
        is_sign = np.isin(layout.words, self._numbers.positions(Strings(signs)))
        may_be_organisation[owners[is_sign]] = True  # Barr and Stroud; Кредитный банк
        self.may_be_organisation = may_be_organisation.tobytes()
        is_corporate = may_be_organisation[owners] | np.repeat(reading_sizes == 1, reading_sizes)
        self._is_corporate = np.zeros(len(self.words), np.uint8)
        self._is_corporate[layout.words[is_corporate]] = 1
        self._organisations = np.flatnonzero(organisation_log_odds > 0).astype(np.uint32)

    def _checked_layout(self) -> Layout:
        encoded, layout = self.scorer.encoded, Layout.of(self.scorer.encoded)
        parses, words = len(layout.reading_flags), len(layout.words)
        shapes.starts(encoded["cell_starts"], len(self.scorer.names), parses)
        shapes.starts(encoded["reading_starts"], parses, words)
        shapes.numbers(encoded["words"], len(layout.roles), below=len(self.words))
        require(layout.cell_starts[0] == layout.reading_starts[0] == 0, "its lists start late")
        return layout

    def look_up(self, words: Sequence[str]) -> Iterator[Standing]:
        """Of each folded word. One that is listed is not compared with the other listed words."""
        texts = Strings(words)
        numbers = np.asarray(self._numbers.positions(texts))
        listed, others = np.flatnonzero(numbers != core.NONE), np.flatnonzero(numbers == core.NONE)
        encoded = self.scorer.model.encode(texts.take(others.astype(np.uint32)))
        table = np.full((len(Standing._fields), len(words)), SAME, np.uint8)
        table[:2, listed] = self.usages[numbers[listed], :2].T
        table[3, listed] *= self._is_corporate[numbers[listed]]
        table[:2, others] = frequency_levels(encoded)[:, :2].T
        with self.turns.passed():
            nearness = self.generator.nearness(vocabulary(encoded), self._is_corporate)
        table[2:, others] = np.array(nearness)
        return map(Standing, *table.tolist())

    @cached_property
    def commas(self) -> frozenset[tuple[str, str]]:
        """The two words at each comma of an organisation's name."""
        texts = self.scorer.names.texts.take(self._organisations)
        return frozenset(_AT_A_COMMA.findall("\n".join(text for text in texts if "," in text)))
