// What the traits of people and of organisations share. `namecli.name_model.features` says what
// each trait is, and whether it may count for a match, against it or either way.
#pragma once

#include "name_model/pairing.hpp"

namespace name_model {

constexpr float TOP_LEVEL = 15;  // of a word's usage

inline float share_of_top(u8 level) {
    return static_cast<float>(level) / TOP_LEVEL;
}

inline void raise_to(float& trait, float value) {
    trait = std::max(trait, value);
}

// Keeps the two highest values.
inline void rank_in(float& highest, float& second, float value) {
    second = std::max(second, std::min(highest, value));
    highest = std::max(highest, value);
}

inline size_t letters_in(std::span<const Token> run) {
    size_t letters = 0;
    for (const Token& token : run) {
        letters += token.word->latin_size;
    }
    return letters;
}

// How often the second side's order falls back along the first's, among the links that count.
class Order {
public:
    void add(const Link& link) {
        descents_ += count_ > 0 && link.first[1] < last_;
        first_ = count_ == 0 ? link.first[1] : first_;
        last_ = link.first[1];
        ++count_;
    }
    bool is_kept() const {
        return descents_ == 0 && count_ > 1;
    }
    bool is_changed() const {
        return descents_ > 0;
    }
    // `Last First` turns the order once, like a ring. Anything more is a shuffle.
    bool is_shuffled() const {
        return descents_ > 1 || (descents_ == 1 && first_ < last_);
    }

private:
    size_t count_ = 0;
    size_t descents_ = 0;
    size_t first_ = 0;
    size_t last_ = 0;
};

// A struct of floats, as the row of numbers that a network takes.
template <class Traits>
auto as_row(const Traits& traits) {
    return std::bit_cast<std::array<float, sizeof(Traits) / sizeof(float)>>(traits);
}

}  // namespace name_model
