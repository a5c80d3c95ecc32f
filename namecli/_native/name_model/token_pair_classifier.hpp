// The close judge: the log-odds that two words are spellings of one name.
//
// Each feature of a pair adds one row of weights. The first sum is a linear model; the others pass
// through a rectifier and count alternately for and against, which lets features interact. The
// weights are whole numbers, so a verdict is the same on every machine.
#pragma once

#include <atomic>

#include "name_model/differences.hpp"
#include "name_model/word_encoder.hpp"

namespace name_model {

struct Verdict {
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
          rows_owner_(entry<View<u8>>(tables, "weights")),
          rows_(records_in<Row>(rows_owner_)),
          unit_(entry<float>(tables, "unit")),
          slots_(static_cast<u64*>(std::calloc(SLOTS, sizeof(u64))), std::free) {
        require(!rows_.empty() && unit_ > 0 && unit_ < 1e6, "a weight is no number");
        if (!slots_) {
            throw std::bad_alloc();
        }
    }

    size_t row_count() const {
        return rows_.size();
    }

    Differences differences(const Described& a, const Described& b) const {
        return {encoder.alphabet, costs_, a, b};
    }

    // `describe` gives the two words if they are needed. A pair is judged once, however many names
    // hold it. Threads share the memory without locks: a slot is one word, and a lost entry is only
    // worked out again.
    template <class Describe>
    Verdict remembered(u64 hash, u64 other_hash, Describe&& describe) const {
        const u64 key = mix(mix(mix(std::min(hash, other_hash))) + std::max(hash, other_hash));
        const std::atomic_ref<u64> slot(slots_.get()[key % SLOTS]);
        u64 known = slot.load(std::memory_order_relaxed);
        if ((known ^ key) >> VERDICT_BITS != 0) {
            const auto [a, b] = describe();
            known = key >> VERDICT_BITS << VERDICT_BITS | packed_verdict(a, b);
            slot.store(known, std::memory_order_relaxed);
        }
        const auto steps = static_cast<float>(known & 0x3FFF);
        return {steps / STEPS_PER_UNIT - MOST_ODDS, static_cast<u32>(known >> 14 & 0x3F),
                static_cast<u32>(known >> 20 & 0x7)};
    }

    Verdict operator()(const Described& a, const Described& b) const {
        return remembered(a.word->hash, b.word->hash, [&] { return std::pair(a, b); });
    }

private:
    static constexpr size_t SLOTS = 1 << 20;
    static constexpr int VERDICT_BITS = 23;  // 3 and 6 for the edits, and 14 for the log_odds
    static constexpr float STEPS_PER_UNIT = 256;
    static constexpr float MOST_ODDS = 31;

    LetterCosts costs_;
    View<u8> rows_owner_;
    std::span<const Row> rows_;
    float unit_;
    std::unique_ptr<u64, void (*)(void*)> slots_;

    u64 packed_verdict(const Described& a, const Described& b) const {
        const Differences found = differences(a, b);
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
        const float log_odds = std::clamp(unit_ * static_cast<float>(total), -MOST_ODDS, MOST_ODDS);
        return u64{found.skeleton_edits} << 20 | u64{found.edits} << 14 |
               static_cast<u64>((log_odds + MOST_ODDS) * STEPS_PER_UNIT);
    }
};

}  // namespace name_model
