// Pairs each value of one cell with each value of another, for many pairs of rows. A column is the
// `starts` and `sizes` of comparisons.cells.Cells.
#include "common/arrays.hpp"

namespace {

// It begins at the pair of rows `first`, and stops once it has `most` pairs of values.
nb::tuple pair_values(const View<u32>& left_starts, const View<u32>& left_sizes,
                      const View<u32>& left_rows, const View<u32>& right_starts,
                      const View<u32>& right_sizes, const View<u32>& right_rows, size_t first,
                      size_t most) {
    require(left_starts.size() == left_sizes.size() && right_starts.size() == right_sizes.size());
    require(left_rows.size() == right_rows.size() && first <= left_rows.size());
    Vec<u64> filled;
    Vec<u32> counts;
    Vec<u64> keys;
    size_t pair = first;
    without_gil([&] {
        const size_t expected = std::min(most, left_rows.size() - first);
        filled.reserve(expected);
        counts.reserve(expected);
        keys.reserve(expected);
        for (; pair < left_rows.size() && keys.size() < most; ++pair) {
            const u32 ours = left_sizes.at(left_rows[pair]);
            const u32 theirs = right_sizes.at(right_rows[pair]);
            if (ours == 0 || theirs == 0)
                continue;
            filled.push_back(pair);
            counts.push_back(ours * theirs);
            const u64 key =
                u64(left_starts[left_rows[pair]]) << 32 | right_starts[right_rows[pair]];
            for (u64 i = 0; i < ours; ++i) {
                for (u64 j = 0; j < theirs; ++j)
                    keys.push_back(key + (i << 32) + j);
            }
        }
    });
    return nb::make_tuple(pair, to_python(std::move(filled)), to_python(std::move(counts)),
                          to_python(std::move(keys)));
}

}  // namespace

void bind_value_pairs(nb::module_& module) {
    module.def("pair_values", pair_values);
}
