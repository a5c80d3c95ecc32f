// Counts for --stats that would cost a Python object for each row or pair.
#include "common/arrays.hpp"

namespace {

size_t count_matched(const View<u32>& queries, const View<u32>& rows) {
    require(queries.size() == rows.size());
    size_t count = 0;
    u32 last = NONE;
    for (size_t i = 0; i < queries.size(); ++i) {
        if (rows[i] != NONE && queries[i] != last) {
            last = queries[i];
            ++count;
        }
    }
    return count;
}

nb::object absent(const View<u32>& rows, size_t count) {
    std::vector<bool> is_present(count);
    for (const u32 row : rows) {
        require(row < count);
        is_present[row] = true;
    }
    Vec<u32> missing;
    for (size_t row = 0; row < count; ++row) {
        if (!is_present[row]) {
            missing.push_back(u32(row));
        }
    }
    return to_python(std::move(missing));
}

}  // namespace

void bind_tally(nb::module_& module) {
    module.def("count_matched", count_matched);
    module.def("absent", absent);
}
