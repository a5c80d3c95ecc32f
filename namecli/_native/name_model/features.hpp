// Named features, and the helpers that the feature extractors share.
//
// Each network has a table of the features that the C++ measures for it, in person_features.hpp,
// organisation_features.hpp or preranker.hpp. The table is the only place that declares a feature:
// Python reads it from the extension. A stored model lists its inputs by name, so a feature may be
// added anywhere in a table. Never rename or remove one, or change what it measures, because stored
// models depend on it.
//
// The tables use these terms:
// - quality: an aligned pair's log-odds, rescaled to run from 0 to 1 for identical words.
// - mismatch: 1 - quality.
// - commonness: a word's log term frequency, from 0 to 1. Rarity is 1 - commonness, as in IDF.
// - agreement: quality times rarity, so that agreeing on a rare word counts most.
// - weight: an IDF-like value of a word, from the model's table `word_weights`.
#pragma once

#include "name_model/alignment.hpp"

namespace name_model {

// How the score may respond when a feature grows. These are the values of
// `namecli.name_model.features`.
enum Constraint : i8 { DECREASING = -1, UNCONSTRAINED = 0, INCREASING = 1 };

struct Feature {
    Text name;
    Constraint constraint;
};

// The values of all the features of one table, indexed by name: `features["edits"] += 1`. The
// compiler turns each name into a position, and refuses a name that the table lacks.
template <const auto& Table>
struct Features {
    static constexpr size_t COUNT = Table.size();

    struct Name {
        size_t position = 0;

        consteval Name(const char* name) {
            while (Table.at(position).name != name) {
                ++position;
            }
        }
    };

    std::array<float, COUNT> values{};

    float& operator[](Name name) {
        return values[name.position];
    }

    // Stores a value of each name in ascending order, which keeps the score symmetric.
    void set_sorted(Name less, Name more, float one, float other) {
        values[less.position] = std::min(one, other);
        values[more.position] = std::max(one, other);
    }

    // The table for Python: each name with its constraint, in the order of `values`.
    static nb::dict table() {
        nb::dict constraints;
        for (const Feature& feature : Table) {
            const nb::str name(feature.name.data(), feature.name.size());
            constraints[name] = static_cast<int>(feature.constraint);
        }
        if (constraints.size() != COUNT) {
            throw std::logic_error("two features have the same name");
        }
        return constraints;
    }
};

constexpr float TOP_LEVEL = 15;  // of a term frequency

inline float share_of_top(u8 level) {
    return static_cast<float>(level) / TOP_LEVEL;
}

inline void raise_to(float& feature, float value) {
    feature = std::max(feature, value);
}

// Keeps the two highest values.
inline void rank_in(float& highest, float& second, float value) {
    second = std::max(second, std::min(highest, value));
    highest = std::max(highest, value);
}

// A typo turns a known word into one that was never seen, while two known words may be two names.
// Returns how common the known spelling is, or 0 unless exactly one of the two is known.
inline float known_beside_unknown(u8 one, u8 other) {
    return std::min(one, other) == 0 ? share_of_top(std::max(one, other)) : 0;
}

// Tracks whether the aligned words come in the same order in both names. Pairs are added in the
// order of the first name, and a descent is a step backwards in the second.
class Order {
public:
    void add(const AlignedPair& pair) {
        descents_ += count_ > 0 && pair.first[1] < last_;
        first_ = count_ == 0 ? pair.first[1] : first_;
        last_ = pair.first[1];
        ++count_;
    }
    bool is_kept() const {
        return descents_ == 0 && count_ > 1;
    }
    bool is_changed() const {
        return descents_ > 0;
    }
    // `Last First` against `First Last` is a rotation. Any other change of order is a shuffle.
    bool is_shuffled() const {
        return descents_ > 1 || (descents_ == 1 && first_ < last_);
    }

private:
    size_t count_ = 0;
    size_t descents_ = 0;
    size_t first_ = 0;
    size_t last_ = 0;
};

}  // namespace name_model
