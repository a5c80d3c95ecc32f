// Python bindings for the pair classifier: scores of candidate pairs, and the alignments behind
// them.
#include "name_model/pair_classifier.hpp"

namespace name_model {
namespace {

// `kinds` has a value of `Listed` for each cell, or is empty.
void list_as(const Rules& rules, const View<u8>& kinds, size_t number, CellParts& cell) {
    if (rules.is_revised && kinds.size() > 0) {
        for (Cell* part : {&cell.excerpt, &cell.whole}) {
            part->list_as(static_cast<Listed>(kinds.at(number)), rules.sure_kind_log_odds);
        }
    }
}

nb::tuple score_cells(const PairClassifier& self, const Cells& queries, const Cells& names,
                      const View<u32>& starts, const View<u32>& candidates, u32 min_score,
                      const View<u8>& kinds) {
    HitsBuilder hits;
    without_gil([&] {
        PairScorer scorer(self);
        CellParts left;
        CellParts right;
        for (size_t query = 0; query + 1 < starts.size(); ++query) {
            const auto [first, last] = span_of(starts, query, candidates.size());
            if (first < last) {
                left.load(queries, query);
            }
            for (u32 pair = first; pair < last; ++pair) {
                for (int step = 0; step < 4; ++step) {
                    const size_t ahead = std::min<size_t>(pair + 4 - step, candidates.size() - 1);
                    names.prefetch_step(candidates[ahead], step);
                }
                right.load(names, candidates[pair]);
                list_as(self.rules, kinds, candidates[pair], right);
                if (const u32 score = scorer.score(left, right); score >= min_score) {
                    hits.add(candidates[pair], score, 0);
                }
            }
            hits.finish_query();
        }
    });
    return hits.release();
}

nb::object organisation_log_odds(const Cells& cells) {
    Vec<float> found;
    without_gil([&] {
        CellParts cell;
        for (size_t i = 0; i < cells.size(); ++i) {
            cell.load(cells, i);
            found.push_back(cell.name().known_kind_log_odds());
        }
    });
    return to_python(std::move(found));
}

// Collects the arrays of `namecli.name_model.alignment.Alignments`.
class Inspection {
public:
    explicit Inspection(const PairClassifier& classifier) : scorer_(classifier) {}

    void add(const CellParts& left, const CellParts& right, Grammar wanted) {
        const Comparison comparison = scorer_.chosen_comparison(left, right);
        const bool is_organisation = 2 * scorer_.organisation_share(comparison) > 1;
        const Grammar grammar = wanted != 0 ? wanted : (is_organisation ? ORGANISATION : PERSON);
        const Outcome outcome = scorer_.best(comparison, grammar);
        const bool exists = outcome.log_odds > -INFINITY;
        const Parse nothing;
        if (exists) {
            scorer_.align(comparison, outcome, grammar);
        } else {
            scorer_.alignment.align(nothing, nothing, grammar);
        }
        const bool is_single = grammar == PERSON && scorer_.only_pair() != nullptr;
        choices_.push_back(exists ? u32{grammar} : 0);
        for (const int side : {0, 1}) {
            const CellParts& cell = side == 0 ? left : right;
            const bool is_whole = comparison.cells[side] == &cell.whole;
            choices_.push_back(static_cast<u32>(outcome.parses[side] +
                                                (is_whole ? cell.excerpt.parses().size() : 0)));
        }
        choices_.push_back(exists && !outcome.is_identical && !is_single);
        const int derived_side = std::max(comparison.text_side, outcome.glued_side);
        const bool is_window = exists && comparison.text_side != NEITHER;
        const Vec<u32>& origins = scorer_.derived.origins;
        choices_.insert(choices_.end(),
                        {static_cast<u32>(is_window ? comparison.text_side + 1 : 0),
                         is_window ? origins.front() : 0, is_window ? origins.back() + 1 : 0});
        if (wanted == PERSON) {
            add_features(scorer_.person_features(scorer_.alignment).values);
        } else if (wanted == ORGANISATION) {
            add_features(scorer_.organisation_features(scorer_.alignment).values);
        }
        add_pairs(exists ? derived_side : NEITHER);
    }

    nb::tuple release() {
        return nb::make_tuple(to_python(std::move(choices_)), to_python(std::move(features_)),
                              to_python(std::move(pair_starts_)), to_python(std::move(pairs_)),
                              to_python(std::move(log_odds_)));
    }

private:
    PairScorer scorer_;
    Vec<u32> choices_;
    Vec<float> features_;
    Vec<u32> pair_starts_{0};
    Vec<u32> pairs_;
    Vec<float> log_odds_;

    void add_features(std::span<const float> row) {
        append(features_, row.data(), row.size());
    }

    // The words of a derived parse are reported by their positions in the cell's own parse.
    void add_pairs(int derived_side) {
        const Vec<u32>& origins = scorer_.derived.origins;
        for (const AlignedPair& pair : scorer_.alignment.pairs) {
            for (const int side : {0, 1}) {
                const int own = scorer_.alignment.is_turned ? 1 - side : side;
                u32 first = pair.first[own];
                u32 last = first + pair.count[own] - 1;
                if (side == derived_side) {
                    first = origins[first];
                    last = origins[last];
                }
                pairs_.insert(pairs_.end(), {first, last + 1 - first});
            }
            pairs_.push_back(static_cast<u32>(pair.reason));
            log_odds_.push_back(pair.log_odds);
        }
        pair_starts_.push_back(static_cast<u32>(log_odds_.size()));
    }
};

nb::tuple inspect(const PairClassifier& self, const Cells& left_cells, const Cells& right_cells,
                  const View<u32>& left, const View<u32>& right, u8 grammar,
                  const View<u8>& kinds) {
    require(grammar <= ORGANISATION);
    Inspection inspection(self);
    without_gil([&] {
        std::array<CellParts, 2> cells;
        for (size_t i = 0; i < left.size(); ++i) {
            cells[0].load(left_cells, left[i]);
            cells[1].load(right_cells, right.at(i));
            list_as(self.rules, kinds, right[i], cells[1]);
            inspection.add(cells[0], cells[1], static_cast<Grammar>(grammar));
        }
    });
    return inspection.release();
}

}  // namespace
}  // namespace name_model

void bind_scoring(nb::module_& module) {
    using namespace name_model;
    module.attr("NETWORK_LAYERS") = decltype(PairClassifier::people)::layers();
    module.attr("PERSON_FEATURES") = PersonFeatures::table();
    module.attr("ORGANISATION_FEATURES") = OrganisationFeatures::table();
    nb::class_<KindClassifier>(module, "KindClassifier").def(nb::init<const nb::dict&>());
    nb::class_<Cells>(module, "Cells")
        .def(nb::init<const Vocabulary&, const KindClassifier&, View<u32>, View<u8>, View<u32>,
                      View<u32>, View<u8>>(),
             nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
        .def("organisation_log_odds", organisation_log_odds);
    nb::class_<PairClassifier>(module, "PairClassifier")
        .def(nb::init<const TokenPairClassifier&, const nb::dict&>(), nb::keep_alive<1, 2>())
        .def("score", score_cells, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(),
             nb::arg("kinds") = nb::bytes(""))
        .def("inspect", inspect);
}
