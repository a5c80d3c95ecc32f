"""The features of an alignment of two names, in the order in which the compiled code gives them.

A score is the logistic function of their weighted sum. The values here are only the priors of the
weights, and training takes its sign constraints from them. The weights in use are in the model.
"""

PRIOR = {
    "bias": 2.0,
    "evidence": 2.0,  # the log of the paired words' summed rarity, up to a point
    "rarest": 1.0,  # the rarity of the rarest paired word
    "doubt": -0.7,  # grows as the token-pair network's log-odds fall
    "edits": -0.3,  # edits beyond the first that the network does not explain
    "respelled": -0.5,  # words spelled differently, the short and common ones counting most
    "both_common": -1.0,  # two spellings that are each a well-known name
    "initials": -0.5,  # initials paired with words
    "shortenings": -1.5,  # Raj for Rajdeep
    "one_word": -2.0,  # fewer than two pairs of whole words, while something is unpaired
    "omission": -1.0,  # the square root of the words that one name lacks
    "omitted_rarity": -0.5,  # the rarity of the rarest unpaired word
    "omitted_initials": -0.7,  # and patronymics
    "omitted_minors": -0.1,  # particles, titles, suffixes and repeats
    "conflicts": -2.0,  # unpaired words that stand in each other's place
    "unlikeness": -2.0,  # the edits between those words
    "initial_conflicts": -3.5,
    "crossed": -1.0,  # each name lacks something of the other's, in different places
    "suffix_conflict": -4.0,
    "first_unpaired": -0.5,
    "reordered": -0.3,
    "shuffled": -0.5,
    # When each name is one word, these stand in for the features of the paired words.
    "single_bias": -1.0,
    "single": 1.0,  # the token-pair network's log-odds
}

FREE = ("bias", "single_bias")
"""The weights without a monotonic constraint. Every other one keeps the sign of its prior."""
