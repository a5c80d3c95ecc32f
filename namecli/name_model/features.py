"""Binds a stored network's inputs to the features that the C++ measures, by name.

The C++ declares each feature once, with its meaning and its monotonic constraint, in
`person_features.hpp`, `organisation_features.hpp` or `preranker.hpp` under `_native/name_model/`.
A stored network lists the features that it uses, in the order of its inputs. A feature that is
added to the C++ therefore leaves every saved model as it was.
"""

from array import array
from typing import Any, NamedTuple

from namecli._native import core
from namecli.name_model import parsing
from namecli.store.container import require

INCREASING, UNCONSTRAINED, DECREASING = 1, 0, -1
"""The monotonic constraints: how the score may respond when a feature grows."""

# The inputs of the models that were saved without a list, which include the built-in one. These
# lists are part of the file format and must never change. A new feature does not belong here.
_FIRST_PERSON = """
    words_aligned words_same letters_aligned agreement best_agreement second_agreement
    smoothed_agreement best_smoothed_agreement second_smoothed_agreement family_quality
    given_quality mismatch worst_mismatch distance worst_distance edits consonant_edits
    worst_edit_share respelled respelled_short both_common first_letters_differ last_letters_differ
    typos family_mismatch given_mismatch by_syllables syllable_cost romanisation_cost
    other_syllables languages_differ marks_differ aliases shortened joins initials same_initials
    first_by_initial family_by_initial reordered shuffled family_crossed family_leads unpaired
    conflicts opposed unpaired_distance unpaired_rarity unpaired_commonness unpaired_syllables
    unpaired_bynames first_unpaired first_conflict last_unpaired last_conflict family_missing
    given_missing unpaired_initials unpaired_patronymics initial_conflicts crossed
    unpaired_particles unpaired_minors suffix_conflict year_conflict unpaired_numbers patronymics
    east_asian across_scripts from_abjad from_syllabary in_own_script
"""
_FIRST_ORGANISATION = """
    words_aligned words_same letters_aligned agreement best_agreement second_agreement
    same_agreement leading_agreement mismatch worst_mismatch weighted_mismatch distance edits
    worst_edit_share respelled_short both_known first_letters_differ first_word_differs aliases
    shortened cut_off contracted initials acronyms acronym_letters joins reordered shuffled
    numbers_same less_uncovered more_uncovered less_unpaired more_unpaired less_weight more_weight
    less_heaviest more_heaviest less_needed more_needed first_unpaired first_weight unpaired_leading
    unpaired_inner unpaired_trailing after_legal_form opposed unpaired_distance unpaired_letters
    unpaired_numbers number_conflict unpaired_markers marker_conflict unpaired_fillers
    legal_form_conflict unpaired_legal_forms partial across_scripts person_log_odds
"""
_FIRST_PRERANKER = """
    same quality agreement smoothed_agreement best_smoothed_agreement initials same_first_letters
    possible_acronym joins word_gap letter_gap optional_words less_missing more_missing less_weight
    more_weight less_share more_share less_heaviest more_heaviest less_initials more_initials
    first_missing last_missing organisation non_latin
"""


class UnknownFeatureError(Exception):
    """A model uses a feature that this version lacks. The argument is its name."""


class FeatureSet(NamedTuple):
    """The features that the C++ measures for one network."""

    key: str
    """The key under which a model stores that network."""
    available: dict[str, int]
    """Each feature's constraint, in the order in which the C++ gives their values."""
    implied: list[str]
    """The features that a stored network is assumed to use, if it does not name them."""

    def names(self, network: dict[str, Any]) -> list[str]:
        """The features that a stored network uses, in the order of its inputs."""
        names = network.get("features", self.implied)
        require(
            isinstance(names, list) and all(isinstance(name, str) for name in names),
            "its features are not a list of names",
        )
        require(0 < len(set(names)) == len(names), "its list of features is empty or repeats one")
        for name in names:
            if name not in self.available:
                raise UnknownFeatureError(name)
        return list(names)

    def columns(self, network: dict[str, Any]) -> list[int]:
        """For each input of a stored network, its position among the values that the C++ gives."""
        return [*map([*self.available].index, self.names(network))]

    def constraints(self, network: dict[str, Any]) -> list[int]:
        return [self.available[name] for name in self.names(network)]

    def bound(self, network: dict[str, Any]) -> dict[str, Any]:
        """A stored network with its `columns`, as the compiled code takes it."""
        return network | {"columns": memoryview(array("I", self.columns(network)))}


PERSON = FeatureSet("people", core.PERSON_FEATURES, _FIRST_PERSON.split())
ORGANISATION = FeatureSet("organisations", core.ORGANISATION_FEATURES, _FIRST_ORGANISATION.split())
PRERANKER = FeatureSet("sieve", core.PRERANKER_FEATURES, _FIRST_PRERANKER.split())

BY_GRAMMAR = {parsing.PERSON: PERSON, parsing.ORGANISATION: ORGANISATION}
ALL = (PERSON, ORGANISATION, PRERANKER)
