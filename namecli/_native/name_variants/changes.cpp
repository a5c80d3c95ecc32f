// Aligns a batch of words with their variants, and gives Python the changes.
#include "name_variants/changes.hpp"

namespace name_variants {
namespace {

Compared compare_all(const Comparer& self, const Strings& words, const View<u32>& starts,
                     const Strings& variants) {
    require(starts.size() == words.size() + 1 && starts[0] == 0 &&
            starts[words.size()] == variants.size());
    Compared all{words, starts, variants};
    without_gil([&] {
        Vec<Change> changes;
        for (size_t word = 0; word < words.size(); ++word) {
            const auto [first, last] = span_of(starts, word, variants.size());
            for (size_t i = first; i < last; ++i) {
                all.costs.push_back(self.compare(words[word], variants[i], changes));
                all.changes.insert(all.changes.end(), changes.rbegin(), changes.rend());
                all.change_starts.push_back(static_cast<u32>(all.changes.size()));
            }
        }
    });
    return all;
}

nb::tuple as_arrays(const Compared& self) {
    Vec<u32> bounds;
    for (const Change& change : self.changes) {
        bounds.insert(bounds.end(), {change.start, change.stop, change.new_start, change.new_stop});
    }
    return nb::make_tuple(to_python(Vec<u32>(self.costs)), to_python(Vec<u32>(self.change_starts)),
                          to_python(std::move(bounds)));
}

}  // namespace
}  // namespace name_variants

void bind_changes(nb::module_& module) {
    using namespace name_variants;
    nb::class_<Compared>(module, "Compared").def("arrays", as_arrays);
    nb::class_<Comparer>(module, "Comparer")
        .def(nb::init<const View<u8>&>())
        .def("compare", compare_all);
}
