// The features of two organisations' aligned names. features.hpp defines the terms used here, but a
// word's rarity is replaced by its weight: an IDF-like value that the model stores.
#pragma once

#include "name_model/features.hpp"

namespace name_model {

inline constexpr auto ORGANISATION_FEATURES = std::to_array<Feature>({
    // What the names share.
    {"words_aligned", INCREASING},
    {"words_same", INCREASING},
    {"letters_aligned", INCREASING},
    {"agreement", INCREASING},          // summed over the pairs
    {"best_agreement", INCREASING},     // of the best pair
    {"second_agreement", INCREASING},   // of the second-best pair
    {"same_agreement", INCREASING},     // of the pairs of identical words
    {"leading_agreement", INCREASING},  // of the pair of the two first words
    {"coined_agreement", INCREASING},   // of the words that are neither English words nor places

    // How the aligned words differ.
    {"mismatch", DECREASING},
    {"worst_mismatch", DECREASING},
    {"weighted_mismatch", DECREASING},  // each times the weight of its words
    {"distance", DECREASING},           // the cosine distance of respelled words
    {"edits", DECREASING},
    {"worst_edit_share", DECREASING},  // edits over the length of the shorter word
    {"respelled_short", DECREASING},   // respelled pairs, each divided by its length
    {"both_known", UNCONSTRAINED},     // both spellings are frequent in organisations' names
    {"first_letters_differ", DECREASING},
    {"first_word_differs", DECREASING},
    {"misspelled", INCREASING},     // see `known_beside_unknown`
    {"both_ordinary", DECREASING},  // both spellings are English words
    {"typos", UNCONSTRAINED},       // pairs that are an edit or two apart, and no known variant

    // Short forms.
    {"aliases", UNCONSTRAINED},       // listed abbreviations and translations
    {"translations", UNCONSTRAINED},  // those of them that are in the glossary
    {"inflected", UNCONSTRAINED},     // one stem with two endings, such as Tomsk and Tomskii
    {"shortened", UNCONSTRAINED},     // one word is a prefix of the other
    {"cut_off", UNCONSTRAINED},       // the prefix ends its name, as in a truncated field
    {"contracted", UNCONSTRAINED},    // such as Wrhsng for Warehousing
    {"initials", UNCONSTRAINED},
    {"acronyms", UNCONSTRAINED},
    {"acronym_letters", INCREASING},
    {"joins", UNCONSTRAINED},  // several words are aligned with one

    // Word order, and shared numbers.
    {"reordered", DECREASING},
    {"shuffled", DECREASING},  // changed by more than a rotation
    {"numbers_same", UNCONSTRAINED},

    // Unpaired words. These are measured for each name: `less_` is the lower value, and `more_` the
    // higher.
    {"less_uncovered", DECREASING},  // the unpaired share of the name's weight
    {"more_uncovered", DECREASING},
    {"less_unpaired", DECREASING},  // the number of unpaired words
    {"more_unpaired", DECREASING},
    {"less_weight", DECREASING},  // their total weight
    {"more_weight", DECREASING},
    {"less_heaviest", DECREASING},  // the weight of the heaviest
    {"more_heaviest", DECREASING},
    {"less_needed", DECREASING},  // their number, discounting words that aliases often drop
    {"more_needed", DECREASING},

    // Unpaired words, summed over both names.
    {"first_unpaired", DECREASING},     // the first major word is unpaired
    {"first_weight", DECREASING},       // the weight of that word
    {"unpaired_leading", DECREASING},   // before the first pair
    {"unpaired_inner", DECREASING},     // between two pairs
    {"unpaired_trailing", DECREASING},  // after the last pair
    {"after_legal_form", DECREASING},   // see `is_qualifier`
    {"opposed", DECREASING},            // in how many of the three places both names have some
    {"unpaired_distance", DECREASING},  // the greatest cosine distance between two of them
    {"unpaired_letters", DECREASING},   // words of one letter
    {"unpaired_numbers", DECREASING},
    {"number_conflict", DECREASING},   // both names have an unpaired number
    {"unpaired_markers", DECREASING},  // places and directions
    {"marker_conflict", DECREASING},
    {"contrasts", DECREASING},        // such as growth against value
    {"unpaired_coined", DECREASING},  // words that are in no dictionary, such as brands
    {"coined_conflict", DECREASING},
    {"one_word_extended", DECREASING},  // the other name's unpaired words, if one name is one word
    {"repeats", INCREASING},            // unpaired words that only repeat an aligned one
    {"unpaired_fillers", DECREASING},
    {"legal_form_conflict", DECREASING},
    {"unpaired_legal_forms", DECREASING},

    // Context.
    {"partial", DECREASING},  // the parse is one of several names in its cell
    {"across_scripts", UNCONSTRAINED},
    {"person_log_odds", DECREASING},  // how much one of the names looks like a person's
});
using OrganisationFeatures = Features<ORGANISATION_FEATURES>;

class OrganisationExtractor {
public:
    // `weights` is indexed by `TermFrequencies::table_position`.
    explicit OrganisationExtractor(const View<float>& weights) : weights_(weights) {}

    // Inlining this into both the scorer and its inspection would only lengthen the build.
    [[gnu::noinline]] OrganisationFeatures operator()(const Alignment& alignment) {
        alignment_ = &alignment;
        features_ = {};
        Order order;
        for (const AlignedPair& pair : alignment.pairs) {
            if (counts(pair)) {
                order.add(pair);
                measure_pair(pair);
            }
        }
        features_["person_log_odds"] =
            std::max({0.F, -alignment.sides[0]->kind_log_odds, -alignment.sides[1]->kind_log_odds});
        features_["reordered"] = order.is_changed();
        features_["shuffled"] = order.is_shuffled();
        const bool are_opposed = has_qualifier(0) && has_qualifier(1);
        measure_unpaired({gather(0, !are_opposed), gather(1, !are_opposed)});
        return features_;
    }

private:
    // Sums up the unpaired words of one side.
    struct Unpaired {
        float total_weight = 0;  // of all its words, paired or not
        float count = 0;
        float weight = 0;
        float rarest = 0;
        float needed = 0;
        std::array<bool, 3> places{};  // before the first pair, between pairs, after the last
        bool has_number = false;
        bool has_marker = false;
        bool has_coined = false;
        bool has_legal_form = false;
    };

    const View<float>& weights_;
    const Alignment* alignment_ = nullptr;
    OrganisationFeatures features_{};
    std::array<Vec<const Token*>, 2> unpaired_;

    float weight_of(const Token& token) const {
        return weights_.at(token.word->frequencies.table_position());
    }

    float weight_of(std::span<const Token> run) const {
        float highest = 0;
        for (const Token& token : run) {
            raise_to(highest, weight_of(token));
        }
        return highest;
    }

    bool is_ordinary(const Token& token) const {
        return alignment_->rules.classes.has(token.word->hash, ORDINARY);
    }

    bool is_coined(const Token& token) const {
        const Rules& rules = alignment_->rules;
        const u32 listed = rules.marker_languages | rules.abbreviation_languages;
        return token.role == Role::word && (token.word->languages & listed) == 0 &&
               !is_ordinary(token);
    }

    // Whether a pair counts. Two minor words, such as a shared legal form, say nothing about
    // identity.
    bool counts(const AlignedPair& pair) const {
        return pair.is_join() || !alignment_->token(0, pair.first[0]).is_minor() ||
               !alignment_->token(1, pair.first[1]).is_minor();
    }

    bool leads(const AlignedPair& pair, int side) const {
        const std::span before(&alignment_->token(side, 0), pair.first[side]);
        return std::ranges::all_of(before, &Token::is_minor);
    }

    void measure_pair(const AlignedPair& pair) {
        const std::array runs{alignment_->run(pair, 0), alignment_->run(pair, 1)};
        const float quality = alignment_->rules.quality(pair.log_odds);
        const float weight = std::min(weight_of(runs[0]), weight_of(runs[1]));
        const size_t letters = std::min(letters_in(runs[0]), letters_in(runs[1]));
        const bool is_same = pair.reason == Reason::same || pair.reason == Reason::damaged;
        const bool is_first = leads(pair, 0) && leads(pair, 1);
        ++features_["words_aligned"];
        features_["words_same"] += is_same;
        features_["letters_aligned"] += static_cast<float>(letters);
        features_["agreement"] += quality * weight;
        rank_in(features_["best_agreement"], features_["second_agreement"], quality * weight);
        features_["same_agreement"] += is_same ? weight : 0;
        features_["leading_agreement"] += is_first ? quality * weight : 0;
        features_["coined_agreement"] +=
            is_coined(runs[0][0]) && is_coined(runs[1][0]) ? quality * weight : 0;
        features_["mismatch"] += 1 - quality;
        raise_to(features_["worst_mismatch"], 1 - quality);
        features_["weighted_mismatch"] += (1 - quality) * weight;
        features_["first_word_differs"] += is_first && !is_same;
        features_["joins"] += pair.is_join() && pair.reason != Reason::acronym;
        features_["numbers_same"] += runs[0][0].role == Role::number;
        raise_to(features_["across_scripts"], runs[0][0].word->script != runs[1][0].word->script);
        measure_reason(pair, runs, static_cast<float>(letters));
    }

    void measure_reason(const AlignedPair& pair, const std::array<std::span<const Token>, 2>& runs,
                        float letters) {
        const Word& a = *runs[0][0].word;
        const Word& b = *runs[1][0].word;
        const int shorter = b.latin_size < a.latin_size ? 1 : 0;
        const bool is_cut = pair.first[shorter] + 1U == alignment_->size(shorter) &&
                            a.latin_size != b.latin_size && !pair.is_join() &&
                            runs[1 - shorter][0].text.starts_with(runs[shorter][0].text);
        if (is_cut) {
            ++features_["cut_off"];
            return;
        }
        features_["aliases"] += pair.reason == Reason::alias;
        features_["translations"] +=
            (pair.keys.languages & alignment_->rules.phrase_languages) != 0;
        features_["inflected"] += pair.reason == Reason::inflected;
        features_["typos"] += pair.reason == Reason::typo;
        features_["shortened"] += pair.reason == Reason::shortened;
        features_["contracted"] += pair.reason == Reason::contracted;
        features_["initials"] += pair.reason == Reason::initial;
        features_["acronyms"] += pair.reason == Reason::acronym;
        features_["acronym_letters"] += pair.reason == Reason::acronym ? letters : 0;
        if (pair.reason != Reason::spelling && pair.reason != Reason::typo) {
            return;
        }
        features_["distance"] += 1 - pair.cosine;
        if (a.script == b.script) {
            const float size = std::max(letters, 1.F);
            const u8 known = std::min(a.frequencies.organisation, b.frequencies.organisation);
            features_["edits"] += static_cast<float>(pair.edits);
            raise_to(features_["worst_edit_share"], static_cast<float>(pair.edits) / size);
            features_["respelled_short"] += 1 / size;
            features_["both_known"] += pair.is_join() ? 0 : share_of_top(known);
            features_["first_letters_differ"] += a.initial() != b.initial();
            if (!pair.is_join()) {
                const auto level = [&](const Token& token) {
                    const TermFrequencies& levels = token.word->frequencies;
                    return std::max<u8>(
                        {levels.organisation, levels.personal(), is_ordinary(token)});
                };
                features_["misspelled"] +=
                    known_beside_unknown(level(runs[0][0]), level(runs[1][0]));
                features_["both_ordinary"] += is_ordinary(runs[0][0]) && is_ordinary(runs[1][0]);
            }
        }
    }

    bool is_aligned(int side, size_t i) const {
        return alignment_->pair_of(side, i) != nullptr && counts(*alignment_->pair_of(side, i));
    }

    size_t end_of_pairs(int side) const {
        size_t end = alignment_->size(side);
        while (end > 0 && !is_aligned(side, end - 1)) {
            --end;
        }
        return end;
    }

    // A qualifier is a word that follows both the last aligned pair and a legal form, such as a
    // class of shares or a branch. If only one name has any, they count in `after_legal_form` and
    // in no other feature.
    bool is_qualifier(int side, size_t i, size_t end) const {
        const Token& token = alignment_->token(side, i);
        if (end == 0 || i <= end || token.is_minor() || token.role == Role::number) {
            return false;
        }
        const std::span between(&alignment_->token(side, end), &token);
        return std::ranges::find(between, Role::legal, &Token::role) != between.end();
    }

    bool has_qualifier(int side) const {
        const size_t end = end_of_pairs(side);
        for (size_t i = end; i < alignment_->size(side); ++i) {
            if (is_qualifier(side, i, end)) {
                return true;
            }
        }
        return false;
    }

    Unpaired gather(int side, bool excuses_qualifiers) {
        const size_t end = end_of_pairs(side);
        Unpaired unpaired;
        unpaired_[side].clear();
        features_["partial"] += (alignment_->sides[side]->flags & PARTIAL) != 0;
        bool has_aligned = false;
        for (size_t i = 0; i < alignment_->size(side); ++i) {
            const Token& token = alignment_->token(side, i);
            const bool is_paired = alignment_->pair_of(side, i) != nullptr;
            has_aligned |= is_aligned(side, i);
            if (token.is_minor()) {
                unpaired.has_legal_form |= token.role == Role::legal && !is_paired;
                features_["unpaired_fillers"] += token.role != Role::legal && !is_paired;
            } else if (is_paired) {
                unpaired.total_weight += weight_of(token);
            } else if (excuses_qualifiers && is_qualifier(side, i, end)) {
                ++features_["after_legal_form"];
            } else {
                add_unpaired(token, !has_aligned ? 0 : (i < end ? 1 : 2), unpaired);
                unpaired_[side].push_back(&token);
                features_["repeats"] += alignment_->is_repeat(side, i);
            }
        }
        return unpaired;
    }

    void add_unpaired(const Token& token, size_t place, Unpaired& unpaired) {
        const float weight = weight_of(token);
        const bool is_marker = (token.word->languages & alignment_->rules.marker_languages) != 0;
        if (unpaired.total_weight == 0) {
            ++features_["first_unpaired"];
            features_["first_weight"] += weight;
        }
        unpaired.total_weight += weight;
        ++unpaired.count;
        unpaired.weight += weight;
        raise_to(unpaired.rarest, weight);
        unpaired.needed += 1 - share_of_top(token.word->frequencies.dispensable);
        unpaired.places[place] = true;
        ++*std::array{&features_["unpaired_leading"], &features_["unpaired_inner"],
                      &features_["unpaired_trailing"]}[place];
        unpaired.has_number |= token.role == Role::number;
        unpaired.has_marker |= is_marker;
        const bool coined = is_coined(token) && token.word->frequencies.organisation == 0;
        unpaired.has_coined |= coined;
        features_["unpaired_coined"] += coined;
        features_["unpaired_letters"] += token.word->size == 1 && token.role != Role::number;
        features_["unpaired_numbers"] += token.role == Role::number;
        features_["unpaired_markers"] += is_marker;
    }

    void measure_unpaired(const std::array<Unpaired, 2>& sides) {
        const Unpaired& a = sides[0];
        const Unpaired& b = sides[1];
        const auto uncovered = [](const Unpaired& unpaired) {
            return unpaired.total_weight > 0 ? unpaired.weight / unpaired.total_weight : 1;
        };
        features_.set_sorted("less_uncovered", "more_uncovered", uncovered(a), uncovered(b));
        features_.set_sorted("less_unpaired", "more_unpaired", a.count, b.count);
        features_.set_sorted("less_weight", "more_weight", a.weight, b.weight);
        features_.set_sorted("less_heaviest", "more_heaviest", a.rarest, b.rarest);
        features_.set_sorted("less_needed", "more_needed", a.needed, b.needed);
        for (size_t place = 0; place < a.places.size(); ++place) {
            features_["opposed"] += a.places[place] && b.places[place];
        }
        features_["number_conflict"] = a.has_number && b.has_number;
        features_["marker_conflict"] = a.has_marker && b.has_marker;
        features_["coined_conflict"] = a.has_coined && b.has_coined;
        features_["one_word_extended"] = (alignment_->sides[0]->majors == 1 ? b.count : 0) +
                                         (alignment_->sides[1]->majors == 1 ? a.count : 0);
        features_["legal_form_conflict"] = a.has_legal_form && b.has_legal_form;
        features_["unpaired_legal_forms"] = a.has_legal_form || b.has_legal_form;
        for (const Token* one : unpaired_[0]) {
            for (const Token* other : unpaired_[1]) {
                raise_to(features_["unpaired_distance"], 1 - cosine(*one->vector, *other->vector));
                raise_to(features_["contrasts"],
                         alignment_->rules.classes.contrast(*one->word, *other->word));
            }
        }
    }
};

}  // namespace name_model
