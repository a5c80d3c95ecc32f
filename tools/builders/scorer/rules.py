"""The settings of the pairing. They travel in the model, since its networks are fitted to them.

Odds are log-odds, on the scale of the close judge.
"""

from namecli.name_model import key_table

RULES = {
    "least_cosine": 0.35,  # words whose vectors are further apart are not judged
    "least_join_cosine": 0.45,
    "least_join_share": 0.6,  # the letters of the shorter side of a join, over the longer's
    "weakest_odds": -4.0,  # that still make a link
    "weakest_spelling_odds": -2.0,  # the same within one script, where the judge is surer
    "certain_odds": 6.0,  # of the same word
    "slip_odds": 0.5,  # the least that a single edit gets
    "shortened_odds": -0.5,
    "initial_odds": -1.0,
    "acronym_odds": 3.0,
    "key_odds": 4.5,  # of a shared key, less its cost
    "odds_per_cost": 0.6 / key_table.STEPS_PER_NAT,
    "join_bonus": 0.75,  # for each further word that a link accounts for, when links compete
    "single_shift": 0.5,  # taken off the odds of two names that are one word each
    "foreign_shift": 2.5,  # the same in two scripts, where the judge has met more distant rivals
    "syllabic_shift": 6.0,  # and in Han or Hangul, where such a word may be a full name
    "sure_leaning": 2.0,  # from here on, two cells are scored as one kind alone
    "single_leaning": 10.0,  # taken off the leaning of two cells that are one word each
    "tail_odds": 4.0,  # beyond this, either way, scores change more slowly
    "shortest_slip": 4,  # letters in the longer word
    "shortest_start": 3,  # letters in the shorter word of a slip, a shortening or a contraction
    "longest_join": 4,  # words
    "alias_languages": key_table.bits_of(key_table.NICKNAME),
    "abbreviation_languages": key_table.bits_of(key_table.ABBREVIATION),
    "marker_languages": key_table.bits_of(key_table.MARKER),
    "syllable_languages": key_table.bits_of(*key_table.BY_SOUND),
}
