// Python bindings for the token-pair classifier: its log-odds, and its features for training.
#include "name_model/token_pair_classifier.hpp"

namespace name_model {
namespace {

nb::object classify_token_pairs(const TokenPairClassifier& self, const Vocabulary& words,
                                const View<u32>& left, const View<u32>& right) {
    Vec<float> log_odds(left.size());
    without_gil([&] {
        for (size_t i = 0; i < left.size(); ++i) {
            log_odds[i] = self(words[left[i]], words[right.at(i)]).log_odds;
        }
    });
    return to_python(std::move(log_odds));
}

nb::tuple feature_rows(const TokenPairClassifier& self, const Vocabulary& words,
                       const View<u32>& left, const View<u32>& right) {
    Vec<u32> starts{0};
    Vec<u32> rows;
    without_gil([&] {
        for (size_t i = 0; i < left.size(); ++i) {
            const TokenPairFeatures found = self.features(words[left[i]], words[right.at(i)]);
            for (size_t j = 0; j < found.count; ++j) {
                rows.push_back(row_of(found.hashes[j], self.row_count()));
            }
            starts.push_back(static_cast<u32>(rows.size()));
        }
    });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(rows)));
}

}  // namespace
}  // namespace name_model

void bind_token_pairs(nb::module_& module) {
    using namespace name_model;
    module.attr("TOKEN_PAIR_WIDTH") = TokenPairClassifier::WIDTH;
    nb::class_<TokenPairClassifier>(module, "TokenPairClassifier")
        .def(nb::init<const WordEncoder&, const nb::dict&>(), nb::keep_alive<1, 2>())
        .def("log_odds", classify_token_pairs)
        .def("feature_rows", feature_rows);
}
