"""What is measured of a pairing, in the order in which the compiled code gives it.

Each trait has a direction, which no training can reverse: more of it may only raise the score
(`FOR`), only lower it (`AGAINST`), or do either. All that concerns unpaired words counts against,
which is why a conflict never helps a match.

A link's quality runs from 0 for the weakest to 1 for the same word, and its doubt is the rest.
Rarity and commonness run from 0 to 1. Evidence is quality times rarity.
"""

FOR, EITHER, AGAINST = 1, 0, -1

PERSON = {
    # What the names share. Initials are not among these links.
    "words_linked": FOR,
    "words_same": FOR,
    "letters_linked": FOR,
    "evidence": FOR,
    "rarest": FOR,  # the evidence of the best link
    "second_rarest": FOR,
    "novelty": FOR,  # the same three, by how seldom names hold the word or one like it
    "most_novel": FOR,
    "second_novel": FOR,
    "family_evidence": FOR,  # the best quality, less how far its word is rather a given name
    "given_evidence": FOR,
    # How the linked words differ.
    "doubt": AGAINST,
    "worst_doubt": AGAINST,
    "distance": AGAINST,  # between the vectors of words that are spelled differently
    "worst_distance": AGAINST,
    "edits": AGAINST,  # this and the next eight are within one script
    "consonant_edits": AGAINST,
    "worst_edit_share": AGAINST,
    "respelled": AGAINST,
    "respelled_short": AGAINST,  # the same, with short words counting most
    "both_common": AGAINST,  # two spellings that are each a well-known name
    "first_letters_differ": AGAINST,
    "last_letters_differ": AGAINST,
    "slips": EITHER,  # one edit apart, though no known variant
    "family_doubt": AGAINST,
    "given_doubt": AGAINST,
    "by_syllables": EITHER,
    "syllable_cost": AGAINST,  # between two scripts
    "romanisation_cost": AGAINST,  # within one
    "other_syllables": AGAINST,  # East Asian words that look alike and do not sound alike
    "languages_differ": AGAINST,  # say, a Korean family name and a Mandarin given name
    "marks_differ": AGAINST,  # Vietnamese tones
    "aliases": AGAINST,  # nicknames and abbreviations
    "shortened": AGAINST,
    "joins": EITHER,
    "initials": EITHER,  # for a whole word
    "same_initials": FOR,
    "first_by_initial": EITHER,
    "family_by_initial": EITHER,
    # Order.
    "reordered": AGAINST,
    "shuffled": AGAINST,
    "family_crossed": AGAINST,  # a known family name is linked with a known given name
    "family_leads": AGAINST,  # a known family name is linked with the other's first word
    # What is left over.
    "unpaired": AGAINST,
    "conflicts": AGAINST,  # the unpaired words of the side that has fewer
    "opposed": AGAINST,  # those that stand in each other's place
    "unlikeness": AGAINST,  # the greatest distance between two of them
    "unpaired_rarity": AGAINST,
    "unpaired_commonness": AGAINST,
    "unpaired_syllables": AGAINST,
    "unpaired_bynames": AGAINST,  # after a particle, as in Abu Anas; `unpaired` has the others
    "first_unpaired": AGAINST,
    "first_conflict": AGAINST,
    "last_unpaired": AGAINST,
    "last_conflict": AGAINST,
    "family_missing": AGAINST,  # all of a known family name
    "given_missing": AGAINST,
    "unpaired_initials": AGAINST,
    "unpaired_patronymics": AGAINST,
    "initial_conflicts": AGAINST,  # an initial or a patronymic is opposed
    "crossed": AGAINST,  # each name has something that the other lacks
    "unpaired_particles": AGAINST,
    "unpaired_minors": AGAINST,  # titles, suffixes and years
    "suffix_conflict": AGAINST,
    "year_conflict": AGAINST,
    "unpaired_numbers": AGAINST,
    # The setting.
    "patronymics": EITHER,  # linked ones, which brothers and sisters share
    "eastern": EITHER,  # a linked word is an East Asian family name
    "across_scripts": EITHER,
    "from_abjad": EITHER,
    "from_syllabary": EITHER,
    "in_own_script": EITHER,
}

# A word's weight stands in for its rarity here. Of `less_` and `more_`, the first is of the side
# that has less.
ORGANISATION = {
    "words_linked": FOR,
    "words_same": FOR,
    "letters_linked": FOR,
    "evidence": FOR,
    "rarest": FOR,
    "second_rarest": FOR,
    "same_evidence": FOR,
    "leading_evidence": FOR,  # the first words are linked with each other
    "doubt": AGAINST,
    "worst_doubt": AGAINST,
    "rare_doubt": AGAINST,
    "distance": AGAINST,
    "edits": AGAINST,
    "worst_edit_share": AGAINST,
    "respelled_short": AGAINST,
    "both_known": EITHER,
    "first_letters_differ": AGAINST,
    "first_word_differs": AGAINST,
    "aliases": EITHER,  # listed abbreviations and translations
    "shortened": EITHER,
    "cut_off": EITHER,  # the last word of a name starts the other's word
    "contracted": EITHER,
    "initials": EITHER,
    "acronyms": EITHER,
    "acronym_letters": FOR,
    "joins": EITHER,
    "reordered": AGAINST,
    "shuffled": AGAINST,
    "numbers_same": EITHER,
    "less_uncovered": AGAINST,  # the unpaired share of a name's weight
    "more_uncovered": AGAINST,
    "less_unpaired": AGAINST,
    "more_unpaired": AGAINST,
    "less_weight": AGAINST,
    "more_weight": AGAINST,
    "less_rarest": AGAINST,
    "more_rarest": AGAINST,
    "less_needed": AGAINST,  # unpaired words, those that writers often drop counting least
    "more_needed": AGAINST,
    "first_unpaired": AGAINST,
    "first_weight": AGAINST,
    "leading": AGAINST,  # unpaired words before the first link
    "inner": AGAINST,
    "trailing": AGAINST,
    "after_legal_form": AGAINST,  # where only one name has such words, they count as nothing else
    "opposed": AGAINST,  # the places, of those three, in which both names have some
    "unlikeness": AGAINST,
    "unpaired_letters": AGAINST,
    "unpaired_numbers": AGAINST,
    "number_conflict": AGAINST,
    "unpaired_markers": AGAINST,  # places and directions
    "marker_conflict": AGAINST,
    "unpaired_fillers": AGAINST,
    "legal_form_conflict": AGAINST,
    "unpaired_legal_forms": AGAINST,
    "partial": AGAINST,
    "across_scripts": EITHER,
    "personal": AGAINST,  # how much one of the names looks like a person's
}

# What the sieve sees of a candidate. A word's quality here is its best cosine, squared, and what it
# lacks of 1 is missing.
GLANCE = {
    "same": FOR,
    "near": FOR,
    "weight": FOR,
    "novelty": FOR,
    "most_novel": FOR,
    "initials": FOR,
    "like_starts": FOR,  # pairs of distant words with one first letter
    "short_starts": FOR,  # how short a word of such a pair is, as an acronym would be
    "doubled": FOR,  # neighbours of two words, or two of one word, as in a join
    "word_gap": EITHER,
    "letter_gap": AGAINST,
    "spare": FOR,  # words that some reading does without
    **{
        f"{side}_{trait}": AGAINST
        for trait in ("missing", "weight", "share", "heaviest", "initials")
        for side in ("less", "more")
    },
    "first_missing": AGAINST,
    "last_missing": AGAINST,
    "organisation": EITHER,
    "foreign": EITHER,
}
