"""Chooses the edit distance, and its limit, within which an edit-based filter must search."""

from dataclasses import replace

from namecli.runtime.errors import OptionError
from namecli.scorers.base import Scorer
from namecli.scorers.edit import Levenshtein


def edit_metric(scorer: Scorer, filter_name: str) -> Levenshtein:
    """The scorer itself if it counts edits, else Levenshtein with the same `-k`."""
    return scorer if isinstance(scorer, Levenshtein) else spelling_metric(scorer, filter_name)


def spelling_metric(scorer: Scorer, filter_name: str) -> Levenshtein:
    """As `edit_metric`, but always over letters, even if the scorer counts edits of phonemes."""
    if isinstance(scorer, Levenshtein) and scorer.form == Levenshtein.form:
        return scorer
    if scorer.settings.max_distance is None:
        raise OptionError(
            f"--filter {filter_name} finds names within -k edits, so it needs -k and a scorer"
            " that takes it"
        )
    return Levenshtein(scorer.names, replace(scorer.settings, min_score=None))
