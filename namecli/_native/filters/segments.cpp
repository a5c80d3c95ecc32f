// Builds a SegmentIndex, and searches it for a batch of queries.
#include <numeric>

#include "common/hits.hpp"
#include "common/parallel.hpp"
#include "filters/segment_search.hpp"

namespace {

size_t length_of(Text name, bool ascii) { return ascii ? name.size() : count_code_points(name); }

nb::object count_lengths(const Strings& names) {
    return to_python(without_gil([&] {
        const bool ascii = is_ascii(names.all());
        Vec<u32> counts;
        for (size_t i = 0; i < names.size(); ++i) {
            const size_t length = length_of(names[i], ascii);
            if (length >= counts.size()) counts.resize(length + 1, 0);
            counts[length] += length > 0;
        }
        return counts;
    }));
}

void shelve(const Strings& names, const Shelves& shelves, u32* ids, u8* symbols) {
    const bool ascii = is_ascii(names.all());
    Vec<size_t> filled(shelves.by_length.size(), 0);
    size_t placed = 0;
    for (u32 i = 0; i < names.size(); ++i) {
        const Text name = names[i];
        const size_t length = length_of(name, ascii);
        if (!length) continue;
        require(length < filled.size() && filled[length] < shelves.by_length[length].count);
        const Shelf& shelf = shelves.by_length[length];
        const size_t slot = filled[length]++;
        ids[shelf.first_name + slot] = i, ++placed;
        u8* to = symbols + shelf.first_symbol + slot * length;
        if (ascii) std::memcpy(to, name.data(), length);
        else for_each_code_point(name, [&](u32 point) { *to++ = symbol_of(point); });
    }
    require(placed == shelves.names);
}

// A counting sort of one shelf by the hash of one segment.
void fill_table(const Shelf& shelf, size_t table, const u8* symbols, u32* starts, u32* slots, u32* signatures) {
    const size_t from = shelf.cut(table), to = shelf.cut(table + 1);
    Vec<u32> buckets(shelf.count);
    std::fill_n(starts, shelf.buckets + 1, 0);
    for (size_t slot = 0; slot < shelf.count; ++slot)
        ++starts[buckets[slot] = u32(shelf.bucket_of(symbols + slot * shelf.length + from, to - from))];
    std::partial_sum(starts, starts + shelf.buckets + 1, starts);
    for (size_t slot = shelf.count; slot--;) {
        const u8* name = symbols + slot * shelf.length;
        Letters rest;
        for (size_t j = 0; j < from; ++j) rest = rest + name[j];
        for (size_t j = to; j < shelf.length; ++j) rest = rest + name[j];
        const u32 posting = --starts[buckets[slot]];
        slots[posting] = u32(slot), signatures[posting] = rest.signature();
    }
}

nb::tuple build_segments(const Strings& names, const View<u32>& counts, const View<u32>& edits, size_t jobs) {
    const Shelves shelves(counts, edits);
    Vec<u32> ids(shelves.names), starts(shelves.starts), slots(shelves.postings);
    Vec<u32> signatures(shelves.postings + SegmentIndex::PADDING);
    Vec<u8> symbols(shelves.symbols);
    without_gil([&] {
        std::fill_n(signatures.rbegin(), SegmentIndex::PADDING, 0);
        shelve(names, shelves, ids.data(), symbols.data());
        std::vector<std::pair<const Shelf*, size_t>> tables;
        for (const Shelf& shelf : shelves.by_length)
            for (size_t table = 0; shelf.count && table < shelf.tables(); ++table) tables.emplace_back(&shelf, table);
        parallel_for(tables.size(), jobs, [&](size_t task) {
            const auto [shelf, table] = tables[task];
            const size_t posting = shelf->first_posting + table * shelf->count;
            fill_table(*shelf, table, &symbols[shelf->first_symbol], &starts[shelf->first_start + table * (shelf->buckets + 1)],
                       &slots[posting], &signatures[posting]);
        });
    });
    return nb::make_tuple(to_python(std::move(ids)), to_python(std::move(symbols)), to_python(std::move(starts)),
                          to_python(std::move(slots)), to_python(std::move(signatures)));
}

// Drops the last query's hits that score below its `top` best, and returns the lowest score kept.
u32 keep_best(HitsBuilder& hits, size_t top, Vec<u32>& scratch) {
    const size_t first = hits.starts.back();
    scratch.assign(hits.scores.begin() + first, hits.scores.end());
    std::nth_element(scratch.begin(), scratch.begin() + (top - 1), scratch.end(), std::greater<>());
    const u32 lowest = scratch[top - 1];
    size_t kept = first;
    for (size_t i = first; i < hits.names.size(); ++i) {
        hits.names[kept] = hits.names[i], hits.scores[kept] = hits.scores[i], hits.distances[kept] = hits.distances[i];
        kept += hits.scores[i] >= lowest;
    }
    hits.names.resize(kept), hits.scores.resize(kept), hits.distances.resize(kept);
    return lowest;
}

nb::tuple search_segments(const SegmentIndex& index, const Strings& names, const Strings& queries, size_t max_distance,
                          u32 min_score, bool swaps, size_t top, u32 first_name, size_t max_hits) {
    HitsBuilder hits;
    SegmentSearch search(index, names, swaps);
    without_gil([&] {
        search.skip_names_before(first_name);
        const size_t lengths = index.shelves.by_length.size();
        Vec<u32> query, scratch;
        for (size_t i = 0; i < queries.size() && hits.names.size() < max_hits; ++i) {
            decode(queries[i], query);
            search.set_query(query.data(), query.size());
            const size_t m = query.size();
            u32 lowest = min_score;
            const auto plan = [&](size_t length) {
                search.plan(length, lowest ? std::min(max_distance, distance_allowed(lowest, std::max(m, length)))
                                           : std::min(max_distance, std::max(m, length)));
            };
            const auto found = [&](u32 name, size_t length, u32 distance) {
                hits.add(name, distance_score(distance, std::max(m, length)), distance);
            };
            // Nearest lengths first: once `top` names are in hand, their score narrows the rest.
            for (size_t gap = 0; m && gap <= max_distance && (gap < m || m + gap < lengths); ++gap) {
                plan(m + gap);
                if (gap && gap < m) plan(m - gap);
                if (!top) continue;
                search.run(found);
                if (hits.names.size() - hits.starts.back() >= top) lowest = keep_best(hits, top, scratch);
            }
            search.run(found);
            hits.finish_query();
        }
    });
    return nb::make_tuple(hits.release(), search.scanned, search.verified);
}

}  // namespace

void bind_segments(nb::module_& module) {
    using namespace nb::literals;
    module.def("count_lengths", count_lengths);
    module.def("build_segments", build_segments);
    module.def("distance_allowed", distance_allowed);
    nb::class_<SegmentIndex>(module, "SegmentIndex")
        .def(nb::init<const View<u32>&, View<u32>, View<u32>, View<u8>, View<u32>, View<u32>, View<u32>>())
        .def("search", search_segments, "names"_a, "queries"_a, "max_distance"_a, "min_score"_a, "swaps"_a, "top"_a,
             "first_name"_a, "max_hits"_a);
}
