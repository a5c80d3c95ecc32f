// Finds the distinct texts of a column, and the rows that hold each.
#include <algorithm>
#include <bit>
#include <numeric>

#include "common/hashing.hpp"
#include "common/strings.hpp"

namespace {

// Numbers the distinct texts in the order met, and returns the row at which each was met.
Vec<u32> number_texts(const Strings& texts, bool from_end, Vec<u32>& labels) {
    struct Slot { u32 hash, label; };
    const size_t count = texts.size(), mask = std::bit_ceil(count + count / 2 + 1) - 1;
    const auto row_at = [&](size_t step) { return u32(from_end ? count - 1 - step : step); };
    Vec<Slot> slots(mask + 1, Slot{0, NONE});
    Vec<u32> met;
    met.reserve(count);
    for (size_t row = 0; row < count; ++row) labels[row] = hash_bytes(texts[row].data(), texts[row].size());
    for (size_t step = 0; step < count; ++step) {
        if (step + 16 < count) __builtin_prefetch(&slots[labels[row_at(step + 16)] & mask]);
        const u32 row = row_at(step), hash = std::exchange(labels[row], NONE);
        if (texts[row].empty()) continue;
        size_t at = hash & mask;
        while (slots[at].label != NONE && (slots[at].hash != hash || texts[met[slots[at].label]] != texts[row]))
            at = (at + 1) & mask;
        if (slots[at].label == NONE) slots[at] = {hash, u32(met.size())}, met.push_back(row);
        labels[row] = slots[at].label;
    }
    return met;
}

nb::tuple distinct(const Strings& texts, bool by_last_row) {
    Vec<u32> labels(texts.size());
    StringsBuilder names;
    const bool all_differ = without_gil([&] {
        Vec<u32> met = number_texts(texts, by_last_row, labels);
        if (by_last_row) {
            std::reverse(met.begin(), met.end());
            for (u32& label : labels) label = label == NONE ? NONE : u32(met.size()) - 1 - label;
        }
        if (met.size() == texts.size()) return true;
        for (const u32 row : met) names.add(texts[row]);
        return false;
    });
    return nb::make_tuple(all_differ ? texts : Strings(std::move(names)), to_python(std::move(labels)));
}

nb::tuple invert(const View<u32>& labels, size_t count) {
    Vec<u32> starts(count + 2, 0), rows;
    without_gil([&] {
        for (const u32 label : labels)
            if (label != NONE) require(label < count), ++starts[label + 2];
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        rows.resize(starts.back());
        for (u32 row = 0; row < labels.size(); ++row)
            if (labels[row] != NONE) rows[starts[labels[row] + 1]++] = row;
        starts.pop_back();
    });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(rows)));
}

}  // namespace

void bind_group(nb::module_& module) {
    using namespace nb::literals;
    module.def("distinct", distinct, "texts"_a, "by_last_row"_a = false);
    module.def("invert", invert);
}
