// Turns matches between distinct names into matches between rows, best first.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>

#include <optional>

#include "common/hits.hpp"

namespace {

struct Selector {
    View<u32> row_starts, rows;  // the reference rows of each name, ascending within each block
    size_t row_count;
    std::optional<View<u32>> row_blocks;  // if given, a row matches only the queries of its block
    size_t top;                           // 0: all
    bool ties, unmatched;
};

// A match as one number that sorts best score first, then in reference order.
struct Ranked {
    static constexpr u32 MOST_EDITS = (1 << 18) - 1;
    u64 key;

    static Ranked of(u32 score, u32 row, u32 distance) {
        return {u64(FULL_SCORE - score) << 50 | u64(row) << 18 | std::min(distance, MOST_EDITS)};
    }
    u32 score() const { return FULL_SCORE - u32(key >> 50); }
    u32 row() const { return u32(key >> 18); }
    u32 distance() const { return key & MOST_EDITS; }
    auto operator<=>(const Ranked&) const = default;
};

nb::tuple select_rows(const Selector& self, const View<u32>& starts, const View<u32>& names, const View<u32>& scores,
                      const View<u32>& distances, const View<u32>& labels, size_t start,
                      const std::optional<View<u32>>& blocks, std::optional<std::pair<u32, u32>> own_rows, size_t max_rows) {
    require(starts.size() && scores.size() == names.size() && (!distances.size() || distances.size() == names.size()));
    require(blocks.has_value() == self.row_blocks.has_value());
    Vec<u32> out_queries, out_rows, out_scores, out_distances;
    size_t query = 0, matched = 0;
    without_gil([&] {
        const bool one_row_each = self.row_starts.size() == self.row_count + 1;
        Vec<Ranked> ranked;
        bool has_earlier = false;

        const auto gather = [&](u32 label, u32 min_score, size_t rows_per_name) {
            ranked.clear();
            const auto [first, last] = span_of(starts, label, names.size());
            const u32 own_row = own_rows ? own_rows->first + u32(start + query) * own_rows->second : 0;
            for (u32 hit = first; hit < last; ++hit) {
                if (scores[hit] < min_score) continue;
                require(scores[hit] <= FULL_SCORE, "a score is above 1");
                const u32 *row = &names[hit], *end = row + 1;
                if (!one_row_each) {
                    const auto [from, to] = span_of(self.row_starts, names[hit], self.rows.size());
                    row = self.rows.data() + from, end = self.rows.data() + to;
                }
                if (blocks) {
                    const auto block_of = [&](u32 of_row) { return self.row_blocks->at(of_row); };
                    const u32 block = blocks->at(start + query);
                    row = std::partition_point(row, end, [&](u32 other) { return block_of(other) < block; });
                    end = std::partition_point(row, end, [&](u32 other) { return block_of(other) == block; });
                }
                if (own_rows && row < end) {
                    has_earlier |= *row < own_row;
                    row = std::upper_bound(row, end, own_row);
                }
                for (size_t taken = 0; row < end && taken < rows_per_name; ++row, ++taken) {
                    require(*row < self.row_count);
                    ranked.push_back(Ranked::of(scores[hit], *row, distances.size() ? distances[hit] : 0));
                }
            }
        };

        for (; query < labels.size() && out_rows.size() < max_rows; ++query) {
            const u32 label = labels[query];
            if (label != NONE && label + 1 >= starts.size()) break;  // not searched yet
            ranked.clear(), has_earlier = false;
            if (label != NONE) gather(label, 0, self.top ? self.top : SIZE_MAX);
            if (self.top && ranked.size() >= self.top) {
                std::nth_element(ranked.begin(), ranked.begin() + (self.top - 1), ranked.end());
                if (self.ties) gather(label, ranked[self.top - 1].score(), SIZE_MAX);
                else ranked.resize(self.top);
            }
            std::sort(ranked.begin(), ranked.end());

            const bool listed_alone = ranked.empty() && self.unmatched && !has_earlier;
            size_t at = out_rows.size();
            out_queries.resize(at + ranked.size() + listed_alone, u32(start + query));
            matched += ranked.size();
            for (auto* column : {&out_rows, &out_scores, &out_distances}) column->resize(out_queries.size());
            if (listed_alone) out_rows[at] = out_scores[at] = out_distances[at] = NONE;
            for (const Ranked match : ranked)
                out_rows[at] = match.row(), out_scores[at] = match.score(), out_distances[at++] = match.distance();
        }
    });
    return nb::make_tuple(query, matched, to_python(std::move(out_queries)), to_python(std::move(out_rows)),
                          to_python(std::move(out_scores)), to_python(std::move(out_distances)));
}

}  // namespace

void bind_select(nb::module_& module) {
    using namespace nb::literals;
    nb::class_<Selector>(module, "Selector")
        .def(nb::init<View<u32>, View<u32>, size_t, std::optional<View<u32>>, size_t, bool, bool>(), "row_starts"_a, "rows"_a, "row_count"_a,
             "row_blocks"_a.none(), "top"_a, "ties"_a, "unmatched"_a)
        .def("select", select_rows, "starts"_a, "names"_a, "scores"_a, "distances"_a, "labels"_a, "start"_a,
             "blocks"_a.none(), "own_rows"_a.none(), "max_rows"_a);
}
