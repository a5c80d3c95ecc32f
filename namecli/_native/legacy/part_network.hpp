// The learned similarity of two name parts.
//
// Each feature of a pair adds one row of WIDTH weights. The first sum is the linear model; the
// others pass through a rectifier and count alternately for and against, which lets features
// interact. Stored weights are whole numbers, so a score is the same on every machine.
#pragma once

#include "legacy/part_features.hpp"

constexpr size_t WIDTH = 16;

template <class Number> Number log_odds_of(const Number* sums) {
    Number total = sums[0];
    for (size_t unit = 1; unit < WIDTH; ++unit) total += (unit % 2 ? 1 : -1) * std::max<Number>(sums[unit], 0);
    return total;
}

class Parts {
public:
    explicit Parts(View<u8> bytes) : bytes_(std::move(bytes)) {
        require(bytes_.size() % sizeof(Part) == 0 && (!size() || uintptr_t(bytes_.data()) % alignof(Part) == 0));
        for (size_t i = 0; i < size(); ++i)
            require(at(i).is_well_formed(), "a word's record is out of range");
    }

    size_t size() const { return bytes_.size() / sizeof(Part); }
    const Part& at(size_t i) const { return require(i < size()), reinterpret_cast<const Part*>(bytes_.data())[i]; }

private:
    View<u8> bytes_;
};

struct PartNetwork {
    View<u8> weights;  // signed
    float unit;        // the log-odds that a weight of 1 stands for
    View<u64> nicknames;  // the ascending sums of the hashes of a name and its nickname
    float nickname_log_odds;

    bool are_nicknames(const Part& a, const Part& b) const {
        return a.is_nicknamed && b.is_nicknamed && std::binary_search(nicknames.begin(), nicknames.end(), a.hash + b.hash);
    }

    float log_odds(const Part& a, const Part& b) const {
        const PairFeatures features(a, b);
        const size_t mask = weights.size() / WIDTH - 1;
        int sums[WIDTH] = {};
        for (size_t i = 0; i < features.count; ++i) __builtin_prefetch(weights.data() + (features.hashes[i] & mask) * WIDTH);
        for (size_t i = 0; i < features.count; ++i) {
            const auto* row = reinterpret_cast<const std::int8_t*>(weights.data()) + (features.hashes[i] & mask) * WIDTH;
            for (size_t j = 0; j < WIDTH; ++j) sums[j] += row[j];
        }
        const float learned = unit * float(log_odds_of(sums));
        return are_nicknames(a, b) ? std::max(learned, nickname_log_odds) : learned;
    }
};
