// Judges given pairs of words, and gives training the features behind each verdict.
#include "likeness/judge.hpp"

namespace likeness {
namespace {

nb::object judge_pairs(const Judge& self, const Vocabulary& words, const View<u32>& left,
                       const View<u32>& right) {
    Vec<float> odds(left.size());
    without_gil([&] {
        for (size_t i = 0; i < left.size(); ++i) {
            odds[i] = self(words[left[i]], words[right.at(i)]).odds;
        }
    });
    return to_python(std::move(odds));
}

nb::tuple feature_rows(const Judge& self, const Vocabulary& words, const View<u32>& left,
                       const View<u32>& right) {
    Vec<u32> starts{0};
    Vec<u32> rows;
    without_gil([&] {
        for (size_t i = 0; i < left.size(); ++i) {
            const Differences found = self.differences(words[left[i]], words[right.at(i)]);
            for (size_t j = 0; j < found.count; ++j) {
                rows.push_back(row_of(found.hashes[j], self.row_count()));
            }
            starts.push_back(static_cast<u32>(rows.size()));
        }
    });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(rows)));
}

}  // namespace
}  // namespace likeness

void bind_judging(nb::module_& module) {
    using namespace likeness;
    module.attr("JUDGE_WIDTH") = Judge::WIDTH;
    nb::class_<Judge>(module, "Judge")
        .def(nb::init<const Describer&, const nb::dict&>(), nb::keep_alive<1, 2>())
        .def("odds", judge_pairs)
        .def("feature_rows", feature_rows);
}
