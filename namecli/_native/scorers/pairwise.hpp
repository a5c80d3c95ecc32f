// Applies a measure to each candidate pair of a batch.
#pragma once

#include "common/strings.hpp"

// `measure` has set_query(text), and is then called with each of that query's candidates.
template <class Measure>
nb::object measure_pairs(Measure measure, const Strings& queries, const Strings& names, const View<u32>& starts,
                         const View<u32>& candidates) {
    Vec<u32> values(candidates.size(), 0);
    without_gil([&] {
        for (size_t query = 0; query + 1 < starts.size(); ++query) {
            measure.set_query(queries.at(query));
            const auto [first, last] = span_of(starts, query, candidates.size());
            for (u32 pair = first; pair < last; ++pair) values[pair] = measure(names.at(candidates[pair]));
        }
    });
    return to_python(std::move(values));
}
