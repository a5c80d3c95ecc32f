// Cells as the reader laid them out: each has some readings, and each reading some words.
#pragma once

#include "name_model/words.hpp"

namespace name_model {

// The values of `namecli.name_model.parsing`, which says what each means.
enum class Role : u8 {
    word,
    initial,
    particle,
    title,
    suffix,
    number,
    year,
    patronymic,
    legal,
    filler,
};
constexpr u8 ROLE_BITS = 15;
constexpr u8 FAMILY = 16;
constexpr u8 HYPHEN = 32;
constexpr u8 CAPITALS = 64;

enum Grammar : u8 { PERSON = 1, ORGANISATION = 2 };
constexpr u8 PARTIAL = 4;

// One word in its place.
struct Token : Described {
    u32 number;  // in its vocabulary
    Role role;
    u8 flags;

    // Often left out, and says little.
    bool is_minor() const {
        return role == Role::particle || role == Role::title || role == Role::filler ||
               role == Role::legal || role == Role::suffix || role == Role::year;
    }
    // Pairs only with itself.
    bool is_code() const {
        return role == Role::suffix || role == Role::number || role == Role::year ||
               role == Role::legal;
    }
    bool is_initial() const {
        return role == Role::initial;
    }
    bool is_family() const {
        return (flags & FAMILY) != 0;
    }
};

struct Parse {
    const Vocabulary* vocabulary = nullptr;
    Vec<Token> tokens;
    u8 flags = 0;
    u8 eastern = 0;  // the highest of its words
    bool knows_family = false;
    size_t majors = 0;
    float leaning = 0;  // the log-odds that it names an organisation

    std::span<const Key> keys(size_t position) const {
        return vocabulary->keys(*tokens[position].word);
    }
};

// The fitted guess of whether a reading names an organisation: a sum over its words.
class KindClassifier {
public:
    explicit KindClassifier(const nb::dict& data)
        : by_usage_(entry<View<float>>(data, "by_usage")),
          by_role_(entry<View<float>>(data, "by_role")),
          direction_owner_(entry<View<u8>>(data, "direction")),
          direction_(records_in<Vector>(direction_owner_)),
          per_cosine_(entry<float>(data, "per_cosine")),
          bias_(entry<float>(data, "bias")) {
        require(direction_.size() == 1 && std::ranges::all_of(by_usage_, is_moderate) &&
                    std::ranges::all_of(by_role_, is_moderate) && is_moderate(per_cosine_) &&
                    is_moderate(bias_),
                "a weight is out of range");
    }

    float log_odds(const Parse& reading) const {
        float sum = bias_;
        for (const Token& token : reading.tokens) {
            sum += by_role_.at(token.flags);
            if (token.role == Role::word) {
                sum += by_usage_.at(token.word->usage.cell());
                sum += per_cosine_ * cosine(*token.vector, direction_[0]);
            }
        }
        return sum;
    }

private:
    View<float> by_usage_;
    View<float> by_role_;
    View<u8> direction_owner_;
    std::span<const Vector> direction_;
    float per_cosine_;
    float bias_;
};

struct Cells {
    const Vocabulary& vocabulary;
    const KindClassifier& kind_guess;
    View<u32> cell_starts;
    View<u8> reading_flags;
    View<u32> reading_starts;
    View<u32> words;
    View<u8> roles;

    size_t size() const {
        return std::max<size_t>(cell_starts.size(), 1) - 1;
    }
    std::pair<u32, u32> readings_of(size_t cell) const {
        return span_of(cell_starts, cell, reading_flags.size());
    }
    std::pair<u32, u32> words_of(size_t reading) const {
        return span_of(reading_starts, reading, words.size());
    }

    // A cell's data is three look-ups deep. Each step readies what the next one reads.
    void prefetch_step(size_t cell, int step) const {
        if (cell >= size()) {
            return;
        }
        if (step == 0) {
            __builtin_prefetch(&cell_starts[cell]);
            return;
        }
        const u32 reading = cell_starts[cell];
        if (step == 1 || reading + size_t{1} >= reading_starts.size()) {
            __builtin_prefetch(reading_starts.data() +
                               std::min<size_t>(reading, reading_starts.size()));
            return;
        }
        const auto [first, last] = words_of(reading);
        __builtin_prefetch(words.data() + first);
        __builtin_prefetch(roles.data() + std::min<size_t>(first, roles.size()));
        for (u32 i = first; i < last && step == 3; ++i) {
            vocabulary.prefetch(words[i]);
        }
    }

    void load(size_t reading, Parse& out) const {
        const auto [first, last] = words_of(reading);
        require(last - first <= MOST_WORDS, "a name has too many words");
        out.vocabulary = &vocabulary;
        out.flags = reading_flags.at(reading);
        out.eastern = 0;
        out.knows_family = false;
        out.majors = 0;
        out.tokens.resize(last - first);
        for (u32 i = first; i < last; ++i) {
            const u8 role = roles.at(i);
            Token& token = out.tokens[i - first];
            token = {vocabulary[words[i]], words[i], static_cast<Role>(role & ROLE_BITS), role};
            out.eastern = std::max(out.eastern, token.word->usage.eastern);
            out.knows_family |= token.is_family();
            out.majors += !token.is_minor();
        }
        out.leaning = kind_guess.log_odds(out);
    }

    static constexpr size_t MOST_WORDS = 4096;  // more than the longest cell can hold
};

// A cell's readings, in memory that the next cell uses again.
class Cell {
public:
    float leaning = 0;  // the mean of its readings
    u8 grammars = 0;

    void load(const Cells& cells, size_t cell) {
        const auto [first, last] = cells.readings_of(cell);
        count_ = last - first;
        require(count_ <= MAX_PARSES, "a name has too many readings");
        if (readings_.size() < count_) {
            readings_.resize(count_);
        }
        leaning = 0;
        grammars = 0;
        for (size_t i = 0; i < count_; ++i) {
            cells.load(first + i, readings_[i]);
            grammars |= readings_[i].flags;
            leaning += readings_[i].leaning / static_cast<float>(count_);
        }
    }

    // Infinite if only one grammar reads the cell.
    float known_leaning() const {
        if ((grammars & ORGANISATION) == 0) {
            return -INFINITY;
        }
        return (grammars & PERSON) == 0 ? INFINITY : leaning;
    }

    // Drops the readings of a grammar that is all but ruled out. A search does without them.
    void narrow(float sure_leaning) {
        const u8 likely = leaning > 0 ? ORGANISATION : PERSON;
        if (std::abs(leaning) < sure_leaning || (grammars & likely) == 0) {
            return;
        }
        size_t kept = 0;
        for (size_t i = 0; i < count_; ++i) {
            if ((readings_[i].flags & likely) != 0) {
                std::swap(readings_[kept++], readings_[i]);
            }
        }
        count_ = kept;
    }

    std::span<const Parse> parses() const {
        return {readings_.data(), count_};
    }

private:
    static constexpr size_t MAX_PARSES = 16;
    std::vector<Parse> readings_;
    size_t count_ = 0;
};

}  // namespace name_model
