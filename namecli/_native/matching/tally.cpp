// Counts for --stats that would cost a Python object for each pair.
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

}  // namespace

void bind_tally(nb::module_& module) {
    module.def("count_matched", count_matched);
}
