// The index behind exact edit-distance search; docs/architecture.md teaches the method.
//
// Names are shelved by length. A shelf built for k edits cuts each name into k+1 segments, and has
// one hash table per segment. A posting holds the name's slot on the shelf and a signature of the
// letters outside the segment. Everything here is part of the stored format.
#pragma once

#include <array>
#include <bit>

#include "common/hashing.hpp"
#include "common/strings.hpp"

// A character as one byte: ASCII is itself, and all else shares the upper half. Merging characters
// can only lower a distance, so no match is lost, and an ASCII query's distances stay exact.
inline u8 symbol_of(u32 point) { return u8(point < 0x80 ? point : 0x80 | point); }

// Which letters a text holds, as 32 bits: 26 for a first occurrence, and 6 for a second occurrence
// of the commonest letters. One edit sets at most one bit and clears at most one.
struct Letters {
    u32 once = 0, twice = 0;

    static constexpr std::array<u32, 256> bits = [] {
        std::array<u32, 256> table{};
        for (int symbol = 0; symbol < 256; ++symbol) table[symbol] = 1u << symbol % 26;
        constexpr char commonest_first[] = "aelnroistmdhcybgukjwpvfzxq";
        for (int rank = 0; rank < 26; ++rank)
            table[commonest_first[rank]] = table[commonest_first[rank] - 'a' + 'A'] = 1u << rank;
        table[' '] = table['q'];
        return table;
    }();

    Letters operator+(Letters other) const { return {once | other.once, twice | other.twice | (once & other.once)}; }
    Letters operator+(u8 symbol) const { return *this + Letters{bits[symbol], 0}; }
    u32 signature() const { return once | twice << 26; }
};

struct Shelf {
    size_t length = 0, count = 0;
    size_t segments = 0;  // 0: the names are too short for their edits, and all go in one bucket
    size_t buckets = 0;   // per table, a power of two
    size_t first_name = 0, first_symbol = 0, first_start = 0, first_posting = 0;

    size_t tables() const { return std::max<size_t>(segments, 1); }
    size_t cut(size_t i) const { return segments ? i * length / segments : 0; }
    size_t bucket_of(const u8* segment, size_t size) const { return hash_bytes(segment, size) & (buckets - 1); }
};

// Where everything lies in the arrays. It follows from how many names have each length and how many
// edits each length allows, so a stored index cannot claim a layout that its arrays lack.
struct Shelves {
    std::vector<Shelf> by_length;
    size_t names = 0, symbols = 0, starts = 0, postings = 0;

    Shelves(const View<u32>& counts, const View<u32>& edits) {
        require(counts.size() == edits.size() && counts.size() <= 1 << 20);
        for (size_t length = 0; length < counts.size(); ++length) {
            const size_t count = counts[length], pieces = size_t(edits[length]) + 1;
            // Past these sizes, probing costs more than one scan of the shelf's signatures.
            const size_t segments = pieces <= 8 && 2 * length >= 3 * pieces ? pieces : 0;
            const Shelf shelf{length, count, segments, segments ? std::bit_ceil(count / 2 + 1) : 1,
                              names, symbols, starts, postings};
            by_length.push_back(shelf);
            if (!count) continue;
            names += count, symbols += count * length;
            starts += shelf.tables() * (shelf.buckets + 1), postings += shelf.tables() * count;
        }
    }
};

struct SegmentIndex {
    Shelves shelves;
    View<u32> edits;       // by length: the most that a search may ask for
    View<u32> ids;         // by slot: the name's number; they ascend within a shelf
    View<u8> symbols;      // by slot: the name
    View<u32> starts;      // by bucket: its first posting
    View<u32> slots;       // by posting; they ascend within a bucket
    View<u32> signatures;  // by posting

    SegmentIndex(const View<u32>& counts, View<u32> edits_, View<u32> ids_, View<u8> symbols_, View<u32> starts_,
                 View<u32> slots_, View<u32> signatures_)
        : shelves(counts, edits_), edits(edits_), ids(ids_), symbols(symbols_), starts(starts_), slots(slots_),
          signatures(signatures_) {
        require(ids.size() == shelves.names && symbols.size() == shelves.symbols && starts.size() == shelves.starts &&
                slots.size() == shelves.postings && signatures.size() == shelves.postings + PADDING);
        require(!counts.size() || !counts[0]);
    }

    static constexpr size_t PADDING = 8;  // lets a vector load run past the last signature
};
