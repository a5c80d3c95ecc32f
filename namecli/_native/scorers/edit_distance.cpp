// Verifies candidate pairs by edit distance.
#include "scorers/edit_distance.hpp"

#include "common/hits.hpp"

namespace {

nb::tuple verify_edits(const Strings& queries, const Strings& names, const View<u32>& starts,
                       const View<u32>& candidates, size_t max_distance, u32 min_score, bool swaps) {
    HitsBuilder hits;
    without_gil([&] {
        EditPattern pattern(swaps);
        Vec<u32> name;
        for (size_t query = 0; query + 1 < starts.size(); ++query) {
            pattern.assign(queries.at(query));
            const auto [first, last] = span_of(starts, query, candidates.size());
            for (u32 i = first; i < last; ++i) {
                decode(names.at(candidates[i]), name);
                if (name.empty() || !pattern.length()) continue;
                const size_t longer = std::max(name.size(), pattern.length());
                const size_t limit = std::min(max_distance, distance_allowed(min_score, longer));
                const u32 distance = pattern.distance(name.data(), name.size(), limit);
                if (distance <= limit) hits.add(candidates[i], distance_score(distance, longer), distance);
            }
            hits.finish_query();
        }
    });
    return hits.release();
}

}  // namespace

void bind_edit_distance(nb::module_& module) { module.def("verify_edits", verify_edits); }
