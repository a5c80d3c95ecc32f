// Inverted lists and set overlap, for the filters and scorers that see a name as a set of features.
#include "common/arrays.hpp"

namespace {

nb::tuple gather_postings(const View<u32>& query_starts, const View<u32>& query_features, const View<u32>& starts,
                          const View<u32>& postings, size_t name_count, size_t max_pairs) {
    Vec<u32> out_starts{0}, out;
    without_gil([&] {
        std::vector<bool> seen(name_count);
        for (size_t query = 0; query + 1 < query_starts.size() && out.size() < max_pairs; ++query) {
            const auto [first, last] = span_of(query_starts, query, query_features.size());
            for (u32 i = first; i < last; ++i) {
                if (query_features[i] == NONE) continue;
                const auto [from, to] = span_of(starts, query_features[i], postings.size());
                for (u32 posting = from; posting < to; ++posting) {
                    const u32 name = postings[posting];
                    require(name < name_count);
                    if (!seen[name]) seen[name] = true, out.push_back(name);
                }
            }
            for (size_t i = out_starts.back(); i < out.size(); ++i) seen[out[i]] = false;
            out_starts.push_back(u32(out.size()));
        }
    });
    return nb::make_tuple(to_python(std::move(out_starts)), to_python(std::move(out)));
}

nb::object count_shared(const View<u32>& query_starts, const View<u32>& query_features, const View<u32>& name_starts,
                        const View<u32>& name_features, size_t feature_count, const View<u32>& starts,
                        const View<u32>& candidates) {
    Vec<u32> shared(candidates.size(), 0);
    without_gil([&] {
        Vec<u8> held(feature_count, 0);
        for (size_t query = 0; query + 1 < starts.size(); ++query) {
            const auto mark = [&](u8 value) {
                const auto [from, to] = span_of(query_starts, query, query_features.size());
                for (u32 i = from; i < to; ++i)
                    if (query_features[i] < feature_count) held[query_features[i]] = value;
            };
            mark(1);
            const auto [first, last] = span_of(starts, query, candidates.size());
            for (u32 pair = first; pair < last; ++pair) {
                const auto [from, to] = span_of(name_starts, candidates[pair], name_features.size());
                u32 count = 0;
                for (u32 i = from; i < to; ++i) require(name_features[i] < feature_count), count += held[name_features[i]];
                shared[pair] = count;
            }
            mark(0);
        }
    });
    return to_python(std::move(shared));
}

}  // namespace

void bind_features(nb::module_& module) {
    module.def("gather_postings", gather_postings);
    module.def("count_shared", count_shared);
}
