// Finds where in a text the segments of a SegmentIndex occur.
#pragma once

#include <algorithm>
#include <numeric>
#include <span>

#include "filters/segment_index.hpp"

// The distinct segments of an index, by a hash that grows one character at a time.
class SegmentDictionary {
public:
    struct Entry {
        u32 hash, from, to;  // its postings, within its table
        u32 length;          // of its names
        u16 table, edits;
        u32 cut;             // where it starts in its names
        auto operator<=>(const Entry&) const = default;
    };

    SegmentDictionary(const SegmentIndex& index, const View<u32>& edits) {
        const size_t slots = std::bit_ceil(std::clamp<size_t>(4 * index.symbols.size(), 64, size_t(1) << 31));
        bits_.assign(slots / 4, 0), mask_ = u32(slots - 1);
        for (const Shelf& shelf : index.shelves.by_length)
            for (size_t table = 0; shelf.count && shelf.segments && table <= edits[shelf.length]; ++table)
                add_table(index, shelf, table, edits[shelf.length]);
        shift_ = 32 - std::bit_width(entries_.size() | 1);
        std::sort(entries_.begin(), entries_.end());
        directory_.assign((size_t(1) << (32 - shift_)) + 1, 0);
        for (const Entry& entry : entries_) ++directory_[(entry.hash >> shift_) + 1];
        std::partial_sum(directory_.begin(), directory_.end(), directory_.begin());
    }

    static constexpr size_t BLOCK = 256;

    // Calls visit(entry, position, size) for each segment that may start in text[from:to], which is
    // at most a BLOCK, and end by `last`. All positions grow together, so their cache misses overlap.
    template <class Visit> void each_occurrence(const u8* text, u32 from, u32 to, u32 last, Visit&& visit) const {
        struct Growing { u64 state; u32 at; } growing[BLOCK];
        struct Whole { u32 hash, at, first, end; } wholes[BLOCK];
        size_t count = to - from;
        for (u32 i = 0; i < count; ++i) growing[i] = {0, from + i};
        for (size_t size = 1; size <= longest_; ++size) {
            while (count && growing[count - 1].at + size > last) --count;
            if (!count) return;
            for (size_t i = 0; i < count; ++i)
                __builtin_prefetch(&bits_[(extend(growing[i].state, text[growing[i].at + size - 1]) & mask_) / 4]);
            size_t alive = 0, whole = 0;
            for (size_t i = 0; i < count; ++i) {
                const u32 hash = u32(growing[i].state), bits = bits_[(hash & mask_) / 4] >> hash % 4 * 2;
                wholes[whole] = {hash, growing[i].at, 0, 0}, whole += bool(bits & WHOLE);
                growing[alive] = growing[i], alive += bits & CONTINUES;
            }
            count = alive;
            for (Whole& found : std::span(wholes, whole)) {
                found.first = directory_[found.hash >> shift_], found.end = directory_[(found.hash >> shift_) + 1];
                __builtin_prefetch(entries_.data() + found.first);
            }
            for (const Whole& found : std::span(wholes, whole))
                for (u32 i = found.first; i < found.end; ++i)
                    if (entries_[i].hash == found.hash) visit(entries_[i], found.at, size);
        }
    }

private:
    enum Bit : u8 { CONTINUES = 1, WHOLE = 2 };
    Vec<u8> bits_;  // two for each hash of a segment's prefix
    Vec<Entry> entries_;
    Vec<u32> directory_;
    u32 mask_, shift_;
    size_t longest_ = 0;

    static u32 extend(u64& state, u8 symbol) { return u32(state = mix(state + symbol + 1)); }

    void add_table(const SegmentIndex& index, const Shelf& shelf, size_t table, size_t k) {
        require(k < shelf.segments);
        const size_t cut = shelf.cut(table), size = shelf.cut(table + 1) - cut, first = entries_.size();
        const u32* starts = index.starts.data() + shelf.first_start + table * (shelf.buckets + 1);
        longest_ = std::max(longest_, size);
        for (size_t slot = 0; slot < shelf.count; ++slot) {
            const u8* segment = index.symbols.data() + shelf.first_symbol + slot * shelf.length + cut;
            u64 state = 0;
            u32 hash = 0;
            for (size_t i = 0; i < size; ++i) {
                hash = extend(state, segment[i]);
                bits_[(hash & mask_) / 4] |= (i + 1 < size ? CONTINUES : WHOLE) << hash % 4 * 2;
            }
            const u32* bucket = starts + shelf.bucket_of(segment, size);
            require(bucket[0] <= bucket[1] && bucket[1] <= shelf.count);
            entries_.push_back({hash, bucket[0], bucket[1], u32(shelf.length), u16(table), u16(k), u32(cut)});
        }
        std::sort(entries_.begin() + first, entries_.end());
        entries_.erase(std::unique(entries_.begin() + first, entries_.end()), entries_.end());
    }
};
