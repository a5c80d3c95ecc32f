// Scores candidate pairs of cells, and shows the pairing behind a score.
#include "name_model/comparing.hpp"

namespace name_model {
namespace {

nb::tuple score_cells(const PairClassifier& self, const Cells& queries, const Cells& names,
                      const View<u32>& starts, const View<u32>& candidates, u32 min_score) {
    HitsBuilder hits;
    without_gil([&] {
        Comparison comparison(self);
        Cell left;
        Cell right;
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
                if (const u32 score = comparison.score(left, right); score >= min_score) {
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
        Cell cell;
        for (size_t i = 0; i < cells.size(); ++i) {
            cell.load(cells, i);
            found.push_back(cell.known_leaning());
        }
    });
    return to_python(std::move(found));
}

// The arrays of `namecli.name_model.alignment.Pairings`.
class Inspection {
public:
    explicit Inspection(const PairClassifier& classifier) : comparison_(classifier) {}

    void add(const Cell& left, const Cell& right, Grammar wanted) {
        const bool leans = 2 * comparison_.organisation_share(left, right) > 1;
        const Grammar grammar = wanted != 0 ? wanted : (leans ? ORGANISATION : PERSON);
        const Outcome outcome = comparison_.best(left, right, grammar);
        const bool exists = outcome.log_odds > -INFINITY;
        const Parse nothing;
        comparison_.pairing.pair(exists ? left.parses()[outcome.parses[0]] : nothing,
                                 exists ? right.parses()[outcome.parses[1]] : nothing, grammar);
        const bool is_single = grammar == PERSON && comparison_.only_link() != nullptr;
        choices_.insert(
            choices_.end(),
            {exists ? u32{grammar} : 0, static_cast<u32>(outcome.parses[0]),
             static_cast<u32>(outcome.parses[1]), exists && !outcome.is_identical && !is_single});
        if (wanted == PERSON) {
            add_traits(as_row(comparison_.describe_people(comparison_.pairing)));
        } else if (wanted == ORGANISATION) {
            add_traits(as_row(comparison_.describe_organisations(comparison_.pairing)));
        }
        add_links();
    }

    nb::tuple release() {
        return nb::make_tuple(to_python(std::move(choices_)), to_python(std::move(traits_)),
                              to_python(std::move(link_starts_)), to_python(std::move(links_)),
                              to_python(std::move(odds_)));
    }

private:
    Comparison comparison_;
    Vec<u32> choices_;
    Vec<float> traits_;
    Vec<u32> link_starts_{0};
    Vec<u32> links_;
    Vec<float> odds_;

    void add_traits(std::span<const float> row) {
        append(traits_, row.data(), row.size());
    }

    void add_links() {
        const int left = comparison_.pairing.is_turned ? 1 : 0;
        for (const Link& link : comparison_.pairing.links) {
            links_.insert(links_.end(), {link.first[left], link.count[left], link.first[1 - left],
                                         link.count[1 - left], static_cast<u32>(link.reason)});
            odds_.push_back(link.log_odds);
        }
        link_starts_.push_back(static_cast<u32>(odds_.size()));
    }
};

nb::tuple inspect(const PairClassifier& self, const Cells& left_cells, const Cells& right_cells,
                  const View<u32>& left, const View<u32>& right, u8 grammar) {
    require(grammar <= ORGANISATION);
    Inspection inspection(self);
    without_gil([&] {
        std::array<Cell, 2> cells;
        for (size_t i = 0; i < left.size(); ++i) {
            cells[0].load(left_cells, left[i]);
            cells[1].load(right_cells, right.at(i));
            inspection.add(cells[0], cells[1], static_cast<Grammar>(grammar));
        }
    });
    return inspection.release();
}

}  // namespace
}  // namespace name_model

void bind_scoring(nb::module_& module) {
    using namespace name_model;
    module.attr("NETWORK_LAYERS") = Decision::layers();
    nb::class_<KindClassifier>(module, "KindClassifier").def(nb::init<const nb::dict&>());
    nb::class_<Cells>(module, "Cells")
        .def(nb::init<const Vocabulary&, const KindClassifier&, View<u32>, View<u8>, View<u32>,
                      View<u32>, View<u8>>(),
             nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
        .def("organisation_log_odds", organisation_log_odds);
    nb::class_<PairClassifier>(module, "PairClassifier")
        .def(nb::init<const TokenPairClassifier&, const nb::dict&>(), nb::keep_alive<1, 2>())
        .def("score", score_cells)
        .def("inspect", inspect);
}
