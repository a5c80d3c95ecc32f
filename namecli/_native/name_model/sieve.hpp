// A quick guess of a candidate's score, from vectors and weights alone. Most candidates end here.
#pragma once

#include "name_model/comparing.hpp"
#include "name_model/postings.hpp"

namespace name_model {

// What a search knows of a listed word while it works on one query.
struct Mark {
    static constexpr size_t WORDS = 15;  // a query's further words share their bits
    static constexpr u16 BY_MINOR = 1U << WORDS;
    static constexpr float SAME = UINT8_MAX;

    u16 words = 0;  // those of the query that it is a neighbour of
    u8 nearness = 0;
};

// In the order of `namecli.name_model.features.GLANCE`.
struct Glance {
    float same;
    float near;
    float weight;
    float novelty;
    float most_novel;
    float initials;
    float like_starts;
    float short_starts;
    float doubled;
    float word_gap;
    float letter_gap;
    float spare;
    std::array<float, 2> missing;  // from here on: of the side that has less, then of the other
    std::array<float, 2> missing_weight;
    std::array<float, 2> missing_share;
    std::array<float, 2> heaviest_missing;
    std::array<float, 2> missing_initials;
    float first_missing;
    float last_missing;
    float organisation;
    float foreign;
};

class Sieve {
public:
    Sieve(const Vocabulary& listed, std::span<const Mark> marks) : listed_(listed), marks_(marks) {}

    // The query's major words, in the order of their bits.
    void start(std::span<const Entry> words, std::span<const Vector* const> vectors,
               const Outline& outline) {
        sides_[0].words = words;
        vectors_ = vectors;
        outline_ = outline;
        query_weight_ = 0;
        for (const Entry& word : words) {
            query_weight_ += word.weight;
        }
    }

    // Whether the words that the marks cover weigh this share of the two names, added together.
    bool is_covered(std::span<const Entry> words, const Outline& outline, float least_share) const {
        u32 covered = 0;
        u32 total = 0;
        u32 bits = 0;
        for (const Entry& word : words) {
            require(word.word < marks_.size());
            const Mark mark = marks_[word.word];
            const u32 weight = word.is_minor ? 0 : word.weight;
            total += weight;
            covered += mark.words != 0 ? weight * mark.nearness : 0;
            bits |= mark.words;
        }
        u32 of_query = 0;
        for (bits &= Mark::BY_MINOR - 1; bits != 0; bits &= bits - 1) {
            const size_t at = std::countr_zero(bits);
            of_query += at < sides_[0].words.size() ? sides_[0].words[at].weight : 0;
        }
        const float share =
            static_cast<float>(covered) / Mark::SAME / static_cast<float>(total + 1) +
            static_cast<float>(of_query) / static_cast<float>(query_weight_ + 1);
        const bool has_spare = outline.spare + outline_.spare > 0;
        return share >= (has_spare ? least_share / 2 : least_share);
    }

    void prefetch(std::span<const Entry> words) const {
        for (const Entry& word : words) {
            if (word.is_minor == 0 && marks_[word.word].words == 0) {
                __builtin_prefetch(&listed_.vector(word.word));
            }
        }
    }

    Glance glance(std::span<const Entry> words, const Outline& outline) {
        sides_[1].words = words;
        for (Side& side : sides_) {
            std::fill_n(side.nearness.begin(), side.size(), 0);
        }
        Glance glance{};
        read_marks(glance);
        compare_the_rest(glance);
        describe_sides(glance);
        glance.spare = outline.spare + outline_.spare;
        glance.organisation = static_cast<float>(outline.leaning + outline_.leaning);
        return glance;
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

    const Vocabulary& listed_;
    std::span<const Mark> marks_;
    std::array<Side, 2> sides_{};
    std::span<const Vector* const> vectors_;
    Outline outline_{};
    u32 query_weight_ = 0;

    void read_marks(Glance& glance) {
        u32 used = 0;
        for (size_t j = 0; j < sides_[1].size(); ++j) {
            require(sides_[1].words[j].word < marks_.size());
            const Mark mark = marks_[sides_[1].words[j].word];
            const float nearness = static_cast<float>(mark.nearness) * (1 / Mark::SAME);
            sides_[1].nearness[j] = nearness;
            const u32 words = mark.words & (Mark::BY_MINOR - 1);
            glance.doubled += (words & used) != 0 || (words & (words - 1)) != 0;
            used |= words;
            for (u32 bits = words; bits != 0; bits &= bits - 1) {
                for (size_t i = std::countr_zero(bits); i < sides_[0].size(); i += Mark::WORDS) {
                    raise_to(sides_[0].nearness[i], nearness);
                }
            }
        }
    }

    // The words that are no neighbours of any: by their vectors, or as initials.
    void compare_the_rest(Glance& glance) {
        u32 open = 0;
        for (size_t i = 0; i < sides_[0].size(); ++i) {
            open |= static_cast<u32>(sides_[0].nearness[i] == 0) << i;
        }
        for (size_t j = 0; j < sides_[1].size() && open != 0; ++j) {
            if (sides_[1].nearness[j] != 0 || sides_[1].words[j].is_minor) {
                continue;
            }
            for (u32 rest = open; rest != 0; rest &= rest - 1) {
                compare(std::countr_zero(rest), j, glance);
            }
        }
    }

    void compare(size_t i, size_t j, Glance& glance) {
        const u8 ours = sides_[0].words[i].head;
        const u8 theirs = sides_[1].words[j].head;
        const bool start_alike =
            (ours ^ theirs) % Head::LETTERS == 0 || ((ours ^ theirs) & Head::IS_FOREIGN) != 0;
        float& left = sides_[0].nearness[i];
        float& right = sides_[1].nearness[j];
        if (((ours | theirs) & Head::IS_INITIAL) == 0) {
            const float nearness = cosine(*vectors_[i], listed_.vector(sides_[1].words[j].word));
            left = left == BY_INITIAL ? left : std::max(left, nearness);
            right = right == BY_INITIAL ? right : std::max(right, nearness);
            glance.like_starts += start_alike;
            const u8 shorter = std::min(sides_[0].words[i].size, sides_[1].words[j].size);
            raise_to(glance.short_starts, start_alike ? 1 / static_cast<float>(shorter + 1) : 0);
        } else if (start_alike) {
            left = right = BY_INITIAL;
            ++glance.initials;
        }
    }

    void describe_sides(Glance& glance) const {
        for (const int which : {0, 1}) {
            describe_side(which, glance);
        }
        glance.word_gap = std::abs(glance.word_gap);
        glance.letter_gap = std::abs(glance.letter_gap);
        for (auto* pair : {&glance.missing, &glance.missing_weight, &glance.missing_share,
                           &glance.heaviest_missing, &glance.missing_initials}) {
            *pair = {std::min((*pair)[0], (*pair)[1]), std::max((*pair)[0], (*pair)[1])};
        }
    }

    void describe_side(int which, Glance& glance) const {
        const Side& side = sides_[which];
        float total = 0;
        float last_missing = 0;
        for (size_t i = 0; i < side.size(); ++i) {
            const Entry& word = side.words[i];
            glance.word_gap += which == 0 ? 1 : -1;
            glance.letter_gap += which == 0 ? word.size : -word.size;
            if (word.is_minor) {
                continue;
            }
            const float weight = static_cast<float>(word.weight) * (1.F / UINT8_MAX);
            const float nearness = std::max(side.nearness[i], 0.F);
            const float quality = nearness * nearness;
            const float missing = side.nearness[i] == BY_INITIAL ? 0 : 1 - quality;
            glance.first_missing += total == 0 ? missing : 0;
            last_missing = missing;
            total += weight;
            if ((word.head & Head::IS_INITIAL) != 0) {
                glance.missing_initials[which] += missing;
                glance.initials += quality / 2;
                continue;
            }
            const float novelty = quality * (1 - share_of_top(word.familiarity));
            glance.same += nearness == 1;
            glance.near += quality;
            glance.weight += quality * weight;
            glance.novelty += novelty;
            raise_to(glance.most_novel, novelty);
            glance.missing[which] += missing;
            glance.missing_weight[which] += missing * weight;
            raise_to(glance.heaviest_missing[which], missing * weight);
            raise_to(glance.foreign, (word.head & Head::IS_FOREIGN) != 0);
        }
        glance.last_missing += last_missing;
        glance.missing_share[which] = total > 0 ? glance.missing_weight[which] / total : 0;
    }
};

}  // namespace name_model
