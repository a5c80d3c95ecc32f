"""The thresholds and fixed log-odds of alignment and scoring. `rules.hpp` says what each is."""

from namecli.name_model import key_table

RULES = {
    "least_cosine": 0.35,
    "least_join_cosine": 0.45,
    "least_join_share": 0.6,
    "weakest_odds": -4.0,
    "weakest_spelling_odds": -2.0,
    "certain_odds": 6.0,
    "slip_odds": 0.5,
    "shortened_odds": -0.5,
    "initial_odds": -1.0,
    "acronym_odds": 3.0,
    "key_odds": 4.5,
    "odds_per_cost": 0.6 / key_table.STEPS_PER_NAT,
    "join_bonus": 0.75,
    "single_shift": 0.5,
    "foreign_shift": 2.5,
    "syllabic_shift": 6.0,
    "sure_leaning": 2.0,
    "single_leaning": 10.0,
    "tail_odds": 4.0,
    "shortest_slip": 4,
    "shortest_start": 3,
    "longest_join": 4,
    "alias_languages": key_table.bits_of(key_table.NICKNAME),
    "abbreviation_languages": key_table.bits_of(key_table.ABBREVIATION),
    "marker_languages": key_table.bits_of(key_table.MARKER),
    "syllable_languages": key_table.bits_of(*key_table.BY_SOUND),
}
