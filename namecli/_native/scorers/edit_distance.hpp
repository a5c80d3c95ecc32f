// Levenshtein distance, and optimal string alignment (OSA), where a swap of neighbours is one edit.
#pragma once

#include <algorithm>

#include "common/simd.hpp"
#include "common/strings.hpp"

// One column of the distance matrix as bit vectors, after Myers, "A fast bit-vector algorithm for
// approximate string matching" (1999), in the notation of Hyyrö (2003), who added swaps.
// Word is an integer, or a vector of integers that advances several texts at once.
template <class Word>
struct BitColumn {
    Word VP = ~Word{}, VN{}, D0{}, last_PM{};

    // PM has a bit for each position of the pattern that holds the next character of the text.
    template <bool Swaps> ALWAYS_INLINE void advance(const Word& PM) {
        Word X = PM | VN;
        if constexpr (Swaps) X |= (~D0 & PM) << 1 & last_PM, last_PM = PM;
        D0 = (((PM & VP) + VP) ^ VP) | X;
        const Word HP = (VN | ~(D0 | VP)) << 1 | 1, HN = (D0 & VP) << 1;
        VP = HN | ~(D0 | HP);
        VN = HP & D0;
    }
};

// The bottom cell of a column: its top cell plus the vertical differences.
ALWAYS_INLINE u32 column_distance(u64 VP, u64 VN, size_t pattern_length, size_t text_length) {
    const u64 used = pattern_length < 64 ? (u64(1) << pattern_length) - 1 : ~u64(0);
    return u32(text_length) + __builtin_popcountll(VP & used) - __builtin_popcountll(VN & used);
}

// One pattern of any length and script, measured against many texts.
class EditPattern {
public:
    explicit EditPattern(bool swaps) : swaps_(swaps) {}

    void assign(const u32* points, size_t length) {
        for (const u32 point : points_) masks_[point & 0xFF] = 0;
        points_.assign(points, points + length);
        for (size_t i = 0; i < length && length <= 64; ++i) masks_[points[i] & 0xFF] |= u64(1) << i;
    }
    void assign(Text text) { decode(text, text_), assign(text_.data(), text_.size()); }
    size_t length() const { return points_.size(); }

    // The distance if it is at most `limit`, else some greater number.
    u32 distance(const u32* text, size_t length, size_t limit) {
        const size_t longer = std::max(length, points_.size()), gap = longer - std::min(length, points_.size());
        if (gap > limit) return u32(gap);
        if (points_.size() > 64) return banded(text, length, std::min(limit, longer));
        return swaps_ ? bit_parallel<true>(text, length) : bit_parallel<false>(text, length);
    }

private:
    bool swaps_;
    Vec<u32> points_, text_, rows_;
    u64 masks_[256] = {};  // by a code point's low byte

    u64 mask_of(u32 point) const {
        u64 mask = masks_[point & 0xFF];
        for (u64 rest = mask; rest; rest &= rest - 1)
            if (points_[__builtin_ctzll(rest)] != point) mask ^= rest & -rest;
        return mask;
    }

    template <bool Swaps> u32 bit_parallel(const u32* text, size_t length) const {
        BitColumn<u64> column;
        for (size_t j = 0; j < length; ++j) column.template advance<Swaps>(mask_of(text[j]));
        return column_distance(column.VP, column.VN, points_.size(), length);
    }

    // The textbook matrix, only within `limit` cells of its diagonal.
    u32 banded(const u32* text, size_t length, size_t limit) {
        const u32 far = u32(limit) + 1;
        rows_.assign(3 * (length + 2), far);
        u32 *older = rows_.data(), *above = older + length + 2, *row = above + length + 2;
        for (size_t j = 0; j <= std::min(length, limit); ++j) above[j] = u32(j);
        for (size_t i = 1; i <= points_.size(); ++i) {
            const size_t from = i > limit ? i - limit : 1, to = std::min(length, i + limit);
            u32 best = row[from - 1] = from == 1 ? u32(i) : far;
            for (size_t j = from; j <= to; ++j) {
                u32 cost = std::min(std::min(above[j], row[j - 1]) + 1, above[j - 1] + (points_[i - 1] != text[j - 1]));
                if (swaps_ && i > 1 && j > 1 && points_[i - 1] == text[j - 2] && points_[i - 2] == text[j - 1])
                    cost = std::min(cost, older[j - 2] + 1);
                best = std::min(best, row[j] = cost);
            }
            if (best > limit) return far;
            std::swap(older, above), std::swap(above, row);
        }
        return above[length];
    }
};
