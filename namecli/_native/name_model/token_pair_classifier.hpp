// The token-pair classifier: gives the log-odds that two words are spellings of one name.
//
// It is a small network over the hashed features of token_pair_features.hpp. Each feature selects a
// row of 16 weights, and the rows are summed. The first sum is a linear model. The other 15 are
// ReLU units with fixed output weights of +1 and -1 in turn, which let features interact. The
// weights are 8-bit integers, so the result is the same on every processor.
#pragma once

#include "name_model/token_pair_features.hpp"
#include "name_model/word_encoder.hpp"

namespace name_model {

struct TokenPairScore {
    float log_odds;
    u32 edits;
    u32 consonant_edits;
};

class TokenPairClassifier {
public:
    static constexpr size_t WIDTH = 16;
    using Row = std::array<i8, WIDTH>;

    const WordEncoder& encoder;

    TokenPairClassifier(const WordEncoder& words, const nb::dict& tables)
        : encoder(words),
          costs_(tables),
          rows_owner_(field<View<u8>>(tables, "weights")),
          rows_(records_in<Row>(rows_owner_)),
          unit_(field<float>(tables, "unit")),
          slots_(static_cast<u64*>(std::calloc(SLOTS, sizeof(u64))), std::free) {
        require(!rows_.empty() && unit_ > 0 && unit_ < 1e6, "a weight is no number");
        if (!slots_) {
            throw std::bad_alloc();
        }
    }

    size_t row_count() const {
        return rows_.size();
    }

    TokenPairFeatures features(const EncodedWord& a, const EncodedWord& b) const {
        return {encoder.alphabet, costs_, a, b};
    }

    // Looks a pair up in a direct-mapped cache, and calls `encode` for the two words only on a
    // miss. Threads share the cache without locks: a slot is one atomic 64-bit value, and an entry
    // that is overwritten is simply computed again.
    template <class Encode>
    TokenPairScore cached(u64 hash, u64 other_hash, Encode&& encode) const {
        const u64 key = mix(mix(mix(std::min(hash, other_hash))) + std::max(hash, other_hash));
        // These builtins stand in for std::atomic_ref, which libc++ 16 lacks.
        u64* const slot = slots_.get() + key % SLOTS;
        u64 known = __atomic_load_n(slot, __ATOMIC_RELAXED);
        if ((known ^ key) >> SCORE_BITS != 0) {
            const auto [a, b] = encode();
            known = key >> SCORE_BITS << SCORE_BITS | packed_score(a, b);
            __atomic_store_n(slot, known, __ATOMIC_RELAXED);
        }
        const auto steps = static_cast<float>(known & 0x3FFF);
        return {steps / STEPS_PER_UNIT - MAX_LOG_ODDS, static_cast<u32>(known >> 14 & 0x3F),
                static_cast<u32>(known >> 20 & 0x7)};
    }

    TokenPairScore operator()(const EncodedWord& a, const EncodedWord& b) const {
        return cached(a.word->hash, b.word->hash, [&] { return std::pair(a, b); });
    }

private:
    static constexpr size_t SLOTS = 1 << 20;
    static constexpr int SCORE_BITS = 23;  // 3 for consonant edits, 6 for edits, 14 for log-odds
    static constexpr float STEPS_PER_UNIT = 256;
    static constexpr float MAX_LOG_ODDS = 31;

    LetterCosts costs_;
    View<u8> rows_owner_;
    std::span<const Row> rows_;
    float unit_;
    std::unique_ptr<u64, void (*)(void*)> slots_;

    u64 packed_score(const EncodedWord& a, const EncodedWord& b) const {
        const TokenPairFeatures found = features(a, b);
        for (size_t i = 0; i < found.count; ++i) {
            __builtin_prefetch(&rows_[row_of(found.hashes[i], rows_.size())]);
        }
        std::array<int, WIDTH> sums{};
        for (size_t i = 0; i < found.count; ++i) {
            const Row& row = rows_[row_of(found.hashes[i], rows_.size())];
            for (size_t j = 0; j < WIDTH; ++j) {
                sums[j] += row[j];
            }
        }
        int total = sums[0];
        for (size_t j = 1; j < WIDTH; ++j) {
            total += (j % 2 == 1 ? 1 : -1) * std::max(sums[j], 0);
        }
        const float log_odds =
            std::clamp(unit_ * static_cast<float>(total), -MAX_LOG_ODDS, MAX_LOG_ODDS);
        return u64{found.skeleton_edits} << 20 | u64{found.edits} << 14 |
               static_cast<u64>((log_odds + MAX_LOG_ODDS) * STEPS_PER_UNIT);
    }
};

}  // namespace name_model
