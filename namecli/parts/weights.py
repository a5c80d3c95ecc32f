"""The traits of a pairing of two names, in the order in which the compiled code gives them.

A score is the logistic function of their weighted sum. The values here are only the beliefs that
fitting starts from and is pulled back towards; the weights in use are in the model.
"""

PRIOR = {
    "bias": 3.0,
    "evidence": 1.5,  # the log of the paired words' summed rarity
    "doubt": -1.0,  # grows as the part model's log-odds fall
    "respelled": -0.5,  # words spelled differently, the short and common ones counting most
    "both_common": -1.0,  # two spellings that are each a well-known name
    "initials": -0.5,  # initials paired with words
    "shortenings": -1.5,  # Raj for Rajdeep
    "joins": -0.1,
    "one_link": -3.0,  # fewer than two pairs, while something is unpaired
    "one_word": -1.0,  # fewer than two pairs of whole words
    "omission": -1.0,  # the square root of the words that one name lacks
    "omitted_initials": -0.7,
    "omitted_minors": -0.1,  # particles, titles and suffixes
    "conflicts": -3.5,  # words that each name has and the other lacks
    "initial_conflicts": -3.0,
    "suffix_conflict": -4.0,
    "first_unpaired": -0.5,
    "last_unpaired": -0.3,
    "reordered": -0.3,
    "shuffled": -0.5,
    # When each name is one word, these stand in for the traits of the paired words.
    "single_bias": -1.0,
    "single": 1.0,  # the part model's log-odds
}

FREE = ("bias", "single_bias")
"""Every other weight keeps the sign of its prior."""
