// One thread's search of a SegmentIndex: probe the segments, sift by signature, verify the rest.
#pragma once

#include "scorers/edit_distance.hpp"
#include "filters/segment_index.hpp"
#include "filters/sift.hpp"

class SegmentSearch {
public:
    u64 scanned = 0, verified = 0;

    SegmentSearch(const SegmentIndex& index, const Strings& names, bool swaps)
        : index_(index), names_(names), swaps_(swaps), exact_(swaps) {
        size_t largest = 0;
        for (const Shelf& shelf : index.shelves.by_length) largest = std::max(largest, shelf.count);
        seen_.assign(largest / 64 + 1, 0);
        first_slots_.assign(index.shelves.by_length.size(), 0);
    }

    // Leaves out the names numbered below `name`.
    void skip_names_before(u32 name) {
        for (const Shelf& shelf : index_.shelves.by_length) {
            const u32* ids = index_.ids.data() + shelf.first_name;
            first_slots_[shelf.length] = u32(std::lower_bound(ids, ids + shelf.count, name) - ids);
        }
    }

    void set_query(const u32* points, size_t length) {
        for (const u8 symbol : query_) masks_[symbol] = 0;
        query_.resize(length), before_.clear();
        u32 all_points = 0;
        for (size_t i = 0; i < length; ++i) {
            all_points |= points[i];
            query_[i] = symbol_of(points[i]);
            masks_[query_[i]] |= u64(1) << i % 64;
        }
        symbols_suffice_ = all_points < 0x80 && length <= 64;
        if (!symbols_suffice_) exact_.assign(points, length);
    }

    // Plans the search of the names of one length. Planning several lengths before `run` lets
    // their cache misses overlap.
    void plan(size_t length, size_t k) {
        const size_t m = query_.size();
        if (length >= index_.shelves.by_length.size() || std::max(m, length) - std::min(m, length) > k) return;
        const Shelf& shelf = index_.shelves.by_length[length];
        if (!shelf.count) return;
        if (before_.empty()) collect_letters();
        require(!shelf.segments || k < shelf.segments);
        if (shelf.segments) plan_segments(shelf, long(k));
        else add_probe(shelf, 0, 0, before_[m]);
        plans_.push_back({&shelf, k, probes_.size(), 0});
    }

    // Calls found(name, length, distance) for each planned match.
    template <class Found> void run(Found&& found) {
        // Each step asks for the memory that the next one reads.
        for (Probe& probe : probes_) {
            probe.from = probe.bucket[0], probe.to = probe.bucket[1];
            require(probe.from <= probe.to && probe.to <= probe.count);
            prefetch_signatures(probe, 1);
        }
        candidates_.clear();
        size_t first = 0;
        for (Plan& plan : plans_) {
            const size_t before = candidates_.size();
            sift_postings(plan, std::exchange(first, plan.probes_end));
            drop_repeats(*plan.shelf, before);
            plan.candidates_end = candidates_.size();
        }
        first = 0;
        for (const Plan& plan : plans_) verify(plan, std::exchange(first, plan.candidates_end), found);
        probes_.clear(), plans_.clear();
    }

    // The same for given slots of one shelf, with no plan.
    template <class Found> void check(const Shelf& shelf, size_t k, const u32* slots, size_t count, Found&& found) {
        for (size_t i = 0; i < count; ++i) require(slots[i] < shelf.count);
        candidates_.assign(slots, slots + count);
        verify({&shelf, k, 0, count}, 0, found);
    }

private:
    struct Probe { const u32* bucket; size_t first_posting; u32 count, signature, from, to; };
    struct Plan { const Shelf* shelf; size_t k, probes_end, candidates_end; };

    const SegmentIndex& index_;
    const Strings& names_;
    const bool swaps_;
    EditPattern exact_;
    bool symbols_suffice_ = true;
    Vec<u8> query_;
    Vec<Letters> before_, after_;  // the letters of query_[:i] and of query_[i:]
    u64 masks_[256] = {};
    Vec<Probe> probes_;
    Vec<Plan> plans_;
    Vec<u32> first_slots_, candidates_, distances_, points_;
    Vec<u64> seen_;

    void collect_letters() {
        const size_t length = query_.size();
        before_.resize(length + 1), after_.resize(length + 1);
        before_[0] = after_[length] = {};
        for (size_t i = 0; i < length; ++i) before_[i + 1] = before_[i] + query_[i];
        for (size_t i = length; i--;) after_[i] = after_[i + 1] + query_[i];
    }

    void add_probe(const Shelf& shelf, size_t table, size_t bucket, Letters rest) {
        const u32* start = index_.starts.data() + shelf.first_start + table * (shelf.buckets + 1) + bucket;
        __builtin_prefetch(start);
        probes_.push_back({start, shelf.first_posting + table * shelf.count, u32(shelf.count), rest.signature(), 0, 0});
    }

    // Some segment i of a match is untouched, with at most i edits before it and k - i after it
    // (Li, Deng, Wang and Feng, "Pass-Join", 2011). That bounds where the query can hold it.
    void plan_segments(const Shelf& shelf, long k) {
        const long m = long(query_.size()), gap = m - long(shelf.length);
        for (long i = 0; i <= k; ++i) {
            const long cut = long(shelf.cut(i)), size = long(shelf.cut(i + 1)) - cut;
            const long first = std::max({0L, cut - i, cut + gap - (k - i)});
            const long last = std::min({m - size, cut + i, cut + gap + (k - i)});
            for (long at = first; at <= last; ++at) {
                const long end = at + size;
                add_probe(shelf, i, shelf.bucket_of(&query_[at], size), before_[at] + after_[end]);
                if (!swaps_ || i == k || end == m || query_[end - 1] == query_[end]) continue;
                // A swap across the segment's end is charged to the next segment, so undo it.
                std::swap(query_[end - 1], query_[end]);
                add_probe(shelf, i, shelf.bucket_of(&query_[at], size), before_[at] + after_[end + 1] + query_[end]);
                std::swap(query_[end - 1], query_[end]);
            }
        }
    }

    void prefetch_signatures(const Probe& probe, u32 cache_lines) const {
        const u32* signatures = index_.signatures.data() + probe.first_posting;
        for (u32 i = probe.from; i < probe.to && cache_lines--; i += 16) __builtin_prefetch(signatures + i);
    }

    // Appends to candidates_ the slots of the postings that pass the signature test.
    void sift_postings(const Plan& plan, size_t first_probe) {
        const long gap = long(query_.size()) - long(plan.shelf->length), k = long(plan.k);
        const int missing = int(k - std::max(0L, -gap)), extra = int(k - std::max(0L, gap));
        const u32 first_slot = first_slots_[plan.shelf->length];
        for (size_t p = first_probe; p < plan.probes_end; ++p) {
            if (p + 1 < probes_.size()) prefetch_signatures(probes_[p + 1], 12);
            Probe& probe = probes_[p];
            const u32* slots = index_.slots.data() + probe.first_posting;
            if (first_slot) probe.from = u32(std::lower_bound(slots + probe.from, slots + probe.to, first_slot) - slots);
            scanned += probe.to - probe.from;
            const size_t before = candidates_.size();
            candidates_.resize(before + (probe.to - probe.from) + SegmentIndex::PADDING);
            const u32* end = sift::run(index_.signatures.data() + probe.first_posting, probe.from, probe.to,
                                       probe.signature, missing, extra, &candidates_[before]);
            candidates_.resize(size_t(end - candidates_.data()));
            for (u32* at = candidates_.data() + before; at < end; ++at) *at = slots[*at];
        }
    }

    void drop_repeats(const Shelf& shelf, size_t first) {
        const size_t length = shelf.length, count = shelf.count, end = candidates_.size();
        const u8* symbols = index_.symbols.data() + shelf.first_symbol;
        u32* const slots = candidates_.data();
        u64* const seen = seen_.data();
        size_t kept = first;
        for (size_t i = first; i < end; ++i) {
            const u32 slot = slots[kept] = slots[i];
            require(slot < count);
            __builtin_prefetch(symbols + slot * length, 0, 2);
            kept += ~seen[slot / 64] >> slot % 64 & 1;
            seen[slot / 64] |= u64(1) << slot % 64;
        }
        for (size_t i = first; i < kept; ++i) seen[slots[i] / 64] = 0;
        candidates_.resize(kept);
    }

    template <class Found> void verify(const Plan& plan, size_t first, Found& found) {
        const Shelf& shelf = *plan.shelf;
        const size_t count = plan.candidates_end - first;
        if (!count) return;
        verified += count;
        u32* slots = candidates_.data() + first;
        distances_.resize(count);
        if (query_.size() <= 64) measure(shelf, slots, count);
        else std::fill_n(distances_.begin(), count, 0);
        size_t near = 0;
        for (size_t i = 0; i < count; ++i) {
            const u32 distance = distances_[i];
            slots[near] = slots[i], distances_[near] = distance;
            near += distance <= plan.k;
        }
        for (size_t i = 0; i < near; ++i) slots[i] = index_.ids[shelf.first_name + slots[i]];
        for (size_t i = 0; i < near; ++i) {
            require(slots[i] < names_.size());
            if (!symbols_suffice_) {
                decode(names_[slots[i]], points_);
                distances_[i] = exact_.distance(points_.data(), points_.size(), plan.k);
                if (distances_[i] > plan.k) continue;
            }
            found(slots[i], shelf.length, distances_[i]);
        }
    }

    // Fills distances_, several names at a time: on one shelf they all have the same length.
    template <class Word, class Lane, bool Swaps>
    ALWAYS_INLINE size_t measure_lanes(const Shelf& shelf, const u32* slots, size_t count) {
        constexpr size_t Lanes = sizeof(Word) / sizeof(Lane), STRETCH = 32;
        const size_t length = shelf.length;
        const u8* symbols = index_.symbols.data() + shelf.first_symbol;
        alignas(Word) Lane PM[STRETCH][Lanes] = {};
        size_t done = 0;
        while (count - done > Lanes / 8) {
            const size_t lanes = std::min(Lanes, count - done);
            BitColumn<Word> column;
            for (size_t from = 0; from < length; from += STRETCH) {
                const size_t steps = std::min(STRETCH, length - from);
                for (size_t lane = 0; lane < lanes; ++lane) {
                    const u8* name = symbols + slots[done + lane] * length + from;
#pragma GCC unroll 4
                    for (size_t j = 0; j < steps; ++j) PM[j][lane] = Lane(masks_[name[j]]);
                }
                for (size_t j = 0; j < steps; ++j) {
                    Word word;
                    std::memcpy(&word, PM[j], sizeof word);
                    column.template advance<Swaps>(word);
                }
            }
            for (size_t lane = 0; lane < lanes; ++lane)
                distances_[done++] = column_distance(column.VP[lane], column.VN[lane], query_.size(), length);
        }
        return done;
    }

    template <bool Swaps> ALWAYS_INLINE void measure_all(const Shelf& shelf, const u32* slots, size_t count) {
        size_t done = 0;
        if (count > 2 && query_.size() <= 16) done = measure_lanes<u16x16, u16, Swaps>(shelf, slots, count);
        else if (count > 2 && query_.size() <= 32) done = measure_lanes<u32x8, u32, Swaps>(shelf, slots, count);
        for (; done < count; ++done) {
            const u8* name = index_.symbols.data() + shelf.first_symbol + slots[done] * shelf.length;
            BitColumn<u64> column;
            for (size_t j = 0; j < shelf.length; ++j) column.template advance<Swaps>(masks_[name[j]]);
            distances_[done] = column_distance(column.VP, column.VN, query_.size(), shelf.length);
        }
    }

#ifdef WITH_AVX2
    WITH_AVX2 void measure_avx2(const Shelf& shelf, const u32* slots, size_t count) {
        swaps_ ? measure_all<true>(shelf, slots, count) : measure_all<false>(shelf, slots, count);
    }
#endif

    void measure(const Shelf& shelf, const u32* slots, size_t count) {
#ifdef WITH_AVX2
        if (has_avx2) return measure_avx2(shelf, slots, count);
#endif
        swaps_ ? measure_all<true>(shelf, slots, count) : measure_all<false>(shelf, slots, count);
    }
};
