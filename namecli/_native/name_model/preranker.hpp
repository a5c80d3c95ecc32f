// The features of the pre-ranker, which is the cheap first stage of a cascade.
//
// Aligning two names costs far more than finding them. So a small network first predicts each
// candidate's score from word weights and cosines alone, and only the candidates that might come
// near the threshold are scored. The network is distilled from the whole model. It runs in
// candidates.cpp.
#pragma once

#include "name_model/inverted_index.hpp"
#include "name_model/pair_classifier.hpp"

namespace name_model {

// How one word of the list matches the current query. The search keeps one for each word of the
// list.
struct WordMatch {
    static constexpr size_t WORDS = 15;           // beyond this many words, a query reuses the bits
    static constexpr u16 BY_MINOR = 1U << WORDS;  // one bit for all of the query's minor words
    static constexpr float SAME = UINT8_MAX;

    u16 words = 0;  // the query's words that it is a neighbour of
    u8 nearness = 0;
};

// A word's quality here is the square of its best cosine with a word of the other name. The rest,
// 1 - quality, is how far the word is missing from that name.
inline constexpr auto PRERANKER_FEATURES = std::to_array<Feature>({
    // What the names share, summed over the words of both.
    {"same", INCREASING},  // identical words
    {"quality", INCREASING},
    {"agreement", INCREASING},           // quality times the word's weight
    {"smoothed_agreement", INCREASING},  // quality times rarity by the smoothed frequency
    {"best_smoothed_agreement", INCREASING},
    {"initials", INCREASING},
    {"same_first_letters", INCREASING},  // pairs of distant words that start alike
    {"possible_acronym", INCREASING},    // how short the shortest word of such a pair is
    {"joins", INCREASING},               // one word is a neighbour of two, as in a join
    {"word_gap", UNCONSTRAINED},         // the difference in the number of words
    {"letter_gap", DECREASING},
    {"optional_words", INCREASING},  // words that some parse leaves out

    // What is missing. These are measured for each name: `less_` is the lower value, and `more_`
    // the higher.
    {"less_missing", DECREASING},  // summed over the words
    {"more_missing", DECREASING},
    {"less_weight", DECREASING},  // the same, each times its weight
    {"more_weight", DECREASING},
    {"less_share", DECREASING},  // that, as a share of the name's weight
    {"more_share", DECREASING},
    {"less_heaviest", DECREASING},  // the greatest term of that sum
    {"more_heaviest", DECREASING},
    {"less_initials", DECREASING},  // summed over the initials
    {"more_initials", DECREASING},

    // Summed over both names.
    {"first_missing", DECREASING},
    {"last_missing", DECREASING},
    {"organisation", UNCONSTRAINED},  // how much the names look like organisations
    {"non_latin", UNCONSTRAINED},     // either name has a word in another script
});
using PrerankerFeatures = Features<PRERANKER_FEATURES>;

class PrerankerExtractor {
public:
    PrerankerExtractor(const Vocabulary& listed, std::span<const WordMatch> matches)
        : listed_(listed), matches_(matches) {}

    // Starts on a query. `words` are its major words, in the order of their bits.
    void start(std::span<const Entry> words, std::span<const Vector* const> vectors,
               const NameSummary& summary) {
        sides_[0].words = words;
        vectors_ = vectors;
        summary_ = summary;
        query_weight_ = 0;
        for (const Entry& word : words) {
            query_weight_ += word.weight;
        }
    }

    // A filter that runs before the network. It adds the matched share of the candidate's weight to
    // the matched share of the query's, and requires `least_share`, or half of that if either name
    // has optional words.
    bool is_covered(std::span<const Entry> words, const NameSummary& summary,
                    float least_share) const {
        u32 covered = 0;
        u32 total = 0;
        u32 bits = 0;
        for (const Entry& word : words) {
            require(word.word < matches_.size());
            const WordMatch match = matches_[word.word];
            const u32 weight = word.is_minor ? 0 : word.weight;
            total += weight;
            covered += match.words != 0 ? weight * match.nearness : 0;
            bits |= match.words;
        }
        const float share =
            static_cast<float>(covered) / WordMatch::SAME / static_cast<float>(total + 1) +
            share_of_query(bits);
        const bool has_optional = summary.optional_words + summary_.optional_words > 0;
        return share >= (has_optional ? least_share / 2 : least_share);
    }

    // The share of the query's weight that is in words which the candidate matches.
    float matched_share(std::span<const Entry> words) const {
        u32 bits = 0;
        for (const Entry& word : words) {
            require(word.word < matches_.size());
            bits |= matches_[word.word].words;
        }
        return share_of_query(bits);
    }

    // Whether the candidate's first and last major words both match words of the query, as a name
    // inside a text must. A name of one word must match exactly. Half of all its words may be
    // missing, unless `wholly` is set.
    bool is_contained(std::span<const Entry> words, bool wholly) const {
        size_t majors = 0;
        size_t missing = 0;
        u8 first = 0;
        u8 last = 0;
        for (const Entry& word : words) {
            require(word.word < matches_.size());
            if (word.is_minor == 0 && (word.first_letter & FirstLetter::IS_INITIAL) == 0) {
                last = matches_[word.word].nearness;
                first = ++majors == 1 ? last : first;
                missing += last == 0;
            }
        }
        const bool is_enough = missing <= (wholly ? 0 : majors / 2);
        return majors == 1 ? first == UINT8_MAX : first > 0 && last > 0 && is_enough;
    }

    void prefetch(std::span<const Entry> words) const {
        for (const Entry& word : words) {
            if (word.is_minor == 0 && matches_[word.word].words == 0) {
                __builtin_prefetch(&listed_.vector(word.word));
            }
        }
    }

    PrerankerFeatures extract(std::span<const Entry> words, const NameSummary& summary) {
        sides_[1].words = words;
        for (Side& side : sides_) {
            std::fill_n(side.nearness.begin(), side.size(), 0);
        }
        PrerankerFeatures features{};
        read_matches(features);
        compare_the_rest(features);
        measure_sides(features);
        features["optional_words"] = summary.optional_words + summary_.optional_words;
        features["organisation"] =
            static_cast<float>(summary.kind_log_odds + summary_.kind_log_odds);
        return features;
    }

private:
    static constexpr size_t MOST_WORDS = 32;  // any further ones are not looked at
    static constexpr float BY_INITIAL = -1;

    struct Side {
        std::span<const Entry> words;
        std::array<float, MOST_WORDS> nearness;  // each word's best cosine, or BY_INITIAL

        size_t size() const {
            return std::min(words.size(), MOST_WORDS);
        }
    };

    // How much of one name the other lacks.
    struct Missing {
        float words = 0;
        float weight = 0;
        float share = 0;
        float heaviest = 0;
        float initials = 0;
    };

    const Vocabulary& listed_;
    std::span<const WordMatch> matches_;
    std::array<Side, 2> sides_{};
    std::span<const Vector* const> vectors_;
    NameSummary summary_{};
    u32 query_weight_ = 0;

    float share_of_query(u32 bits) const {
        u32 weight = 0;
        for (bits &= WordMatch::BY_MINOR - 1; bits != 0; bits &= bits - 1) {
            const size_t at = std::countr_zero(bits);
            weight += at < sides_[0].words.size() ? sides_[0].words[at].weight : 0;
        }
        return static_cast<float>(weight) / static_cast<float>(query_weight_ + 1);
    }

    void read_matches(PrerankerFeatures& features) {
        u32 used = 0;
        for (size_t j = 0; j < sides_[1].size(); ++j) {
            require(sides_[1].words[j].word < matches_.size());
            const WordMatch match = matches_[sides_[1].words[j].word];
            const float nearness = static_cast<float>(match.nearness) * (1 / WordMatch::SAME);
            sides_[1].nearness[j] = nearness;
            const u32 words = match.words & (WordMatch::BY_MINOR - 1);
            features["joins"] += (words & used) != 0 || (words & (words - 1)) != 0;
            used |= words;
            for (u32 bits = words; bits != 0; bits &= bits - 1) {
                for (size_t i = std::countr_zero(bits); i < sides_[0].size();
                     i += WordMatch::WORDS) {
                    raise_to(sides_[0].nearness[i], nearness);
                }
            }
        }
    }

    // Compares the words that no neighbour matched, by their embeddings or as initials.
    void compare_the_rest(PrerankerFeatures& features) {
        u32 open = 0;
        for (size_t i = 0; i < sides_[0].size(); ++i) {
            open |= static_cast<u32>(sides_[0].nearness[i] == 0) << i;
        }
        for (size_t j = 0; j < sides_[1].size() && open != 0; ++j) {
            if (sides_[1].nearness[j] != 0 || sides_[1].words[j].is_minor) {
                continue;
            }
            for (u32 rest = open; rest != 0; rest &= rest - 1) {
                compare(std::countr_zero(rest), j, features);
            }
        }
    }

    void compare(size_t i, size_t j, PrerankerFeatures& features) {
        const u8 ours = sides_[0].words[i].first_letter;
        const u8 theirs = sides_[1].words[j].first_letter;
        const bool start_alike = (ours ^ theirs) % FirstLetter::LETTERS == 0 ||
                                 ((ours ^ theirs) & FirstLetter::IS_NON_LATIN) != 0;
        float& left = sides_[0].nearness[i];
        float& right = sides_[1].nearness[j];
        if (((ours | theirs) & FirstLetter::IS_INITIAL) == 0) {
            const float nearness = cosine(*vectors_[i], listed_.vector(sides_[1].words[j].word));
            left = left == BY_INITIAL ? left : std::max(left, nearness);
            right = right == BY_INITIAL ? right : std::max(right, nearness);
            features["same_first_letters"] += start_alike;
            const u8 shorter = std::min(sides_[0].words[i].size, sides_[1].words[j].size);
            raise_to(features["possible_acronym"],
                     start_alike ? 1 / static_cast<float>(shorter + 1) : 0);
        } else if (start_alike) {
            left = right = BY_INITIAL;
            ++features["initials"];
        }
    }

    void measure_sides(PrerankerFeatures& features) const {
        const Missing a = measure_side(0, features);
        const Missing b = measure_side(1, features);
        features["word_gap"] = std::abs(features["word_gap"]);
        features["letter_gap"] = std::abs(features["letter_gap"]);
        features.set_sorted("less_missing", "more_missing", a.words, b.words);
        features.set_sorted("less_weight", "more_weight", a.weight, b.weight);
        features.set_sorted("less_share", "more_share", a.share, b.share);
        features.set_sorted("less_heaviest", "more_heaviest", a.heaviest, b.heaviest);
        features.set_sorted("less_initials", "more_initials", a.initials, b.initials);
    }

    Missing measure_side(int which, PrerankerFeatures& features) const {
        const Side& side = sides_[which];
        Missing all;
        float total = 0;
        float last_missing = 0;
        for (size_t i = 0; i < side.size(); ++i) {
            const Entry& word = side.words[i];
            features["word_gap"] += which == 0 ? 1 : -1;
            features["letter_gap"] += which == 0 ? word.size : -word.size;
            if (word.is_minor) {
                continue;
            }
            const float weight = static_cast<float>(word.weight) * (1.F / UINT8_MAX);
            const float nearness = std::max(side.nearness[i], 0.F);
            const float quality = nearness * nearness;
            const float missing = side.nearness[i] == BY_INITIAL ? 0 : 1 - quality;
            features["first_missing"] += total == 0 ? missing : 0;
            last_missing = missing;
            total += weight;
            if ((word.first_letter & FirstLetter::IS_INITIAL) != 0) {
                all.initials += missing;
                features["initials"] += quality / 2;
                continue;
            }
            const float smoothed_agreement = quality * (1 - share_of_top(word.smoothed));
            features["same"] += nearness == 1;
            features["quality"] += quality;
            features["agreement"] += quality * weight;
            features["smoothed_agreement"] += smoothed_agreement;
            raise_to(features["best_smoothed_agreement"], smoothed_agreement);
            all.words += missing;
            all.weight += missing * weight;
            raise_to(all.heaviest, missing * weight);
            raise_to(features["non_latin"], (word.first_letter & FirstLetter::IS_NON_LATIN) != 0);
        }
        features["last_missing"] += last_missing;
        all.share = total > 0 ? all.weight / total : 0;
        return all;
    }
};

}  // namespace name_model
