// Whole columns of cells: which rows are blank, and numbers as text.
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <charconv>

#include "tables/cells.hpp"

namespace {

nb::object blank_rows(const std::vector<Strings>& columns) {
    const size_t count = columns.empty() ? 0 : columns[0].size();
    for (const Strings& column : columns) {
        require(column.size() == count);
    }
    Vec<u32> rows;
    without_gil([&] {
        for (size_t row = 0; row < count; ++row) {
            const auto is_blank_here = [&](const Strings& column) {
                return is_blank(column[row]);
            };
            if (std::all_of(columns.begin(), columns.end(), is_blank_here)) {
                rows.push_back(u32(row));
            }
        }
    });
    return to_python(std::move(rows));
}

template <class Bits>
Strings integer_texts(const View<Bits>& integers) {
    constexpr size_t most_digits = 20;
    StringsBuilder out;
    without_gil([&] {
        out.offsets.reserve(integers.size() + 1);
        out.data.resize(integers.size() * most_digits);
        char* const begin = reinterpret_cast<char*>(out.data.data());
        char* to = begin;
        for (const Bits bits : integers) {
            to = std::to_chars(to, to + most_digits, std::make_signed_t<Bits>(bits)).ptr;
            out.finish_at(size_t(to - begin));
        }
        out.data.resize(size_t(to - begin));
        out.data.shrink_to_fit();
    });
    return out;
}

}  // namespace

void bind_columns(nb::module_& module) {
    module.def("blank_rows", blank_rows);
    module.def("integer_texts", integer_texts<u64>);
    module.def("integer_texts", integer_texts<u32>);
}
