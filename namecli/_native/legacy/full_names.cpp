// Splits names into words, and scores pairs of full names.
#include "common/hits.hpp"
#include "legacy/name_pairing.hpp"

namespace {

bool is_consonant(char letter) { return letters::class_of(letter) > 1; }

nb::tuple split_words(const Strings& names, const Strings& kept_whole) {
    StringsBuilder words;
    Vec<u32> starts{0};
    without_gil([&] {
        const auto is_two_initials = [&](Text word) {
            if (word.size() != 2 || !is_consonant(word[0]) || !is_consonant(word[1])) return false;
            for (size_t i = 0; i < kept_whole.size(); ++i)
                if (kept_whole[i] == word) return false;
            return true;
        };
        for (size_t i = 0; i < names.size(); ++i) {
            for (Text rest = names[i]; !rest.empty();) {
                const Text word = rest.substr(0, rest.find(' '));
                rest.remove_prefix(std::min(rest.size(), word.size() + 1));
                if (word.size() < names[i].size() && is_two_initials(word)) words.add(word.substr(0, 1)), words.add(word.substr(1));
                else if (!word.empty()) words.add(word);
            }
            starts.push_back(u32(words.size()));
        }
    });
    return nb::make_tuple(Strings(std::move(words)), to_python(std::move(starts)));
}

// Calls visit(pairing, query, name) for each candidate pair, and done() after each query.
template <class Visit, class Done>
void each_pairing(const PartJudge& judge, const FullNames& queries, const FullNames& names, const View<u32>& starts,
                  const View<u32>& candidates, Visit&& visit, Done&& done) {
    nb::gil_scoped_release released;
    Pairing pairing(judge);
    for (size_t query = 0; query + 1 < starts.size(); ++query) {
        const FullName left = queries[query];
        const auto [first, last] = span_of(starts, query, candidates.size());
        for (u32 pair = first; pair < last; ++pair) {
            pairing.compare(left, names[candidates[pair]]);
            visit(pairing, query, candidates[pair]);
        }
        done();
    }
}

nb::tuple score_names(const PartJudge& judge, const View<float>& weights, const FullNames& queries, const FullNames& names,
                      const Strings& query_texts, const Strings& name_texts, const View<u32>& starts, const View<u32>& candidates,
                      u32 min_score) {
    require(weights.size() == TRAITS && std::ranges::all_of(weights, [](float weight) { return std::abs(weight) < 1e6f; }));
    HitsBuilder hits;
    each_pairing(judge, queries, names, starts, candidates, [&](const Pairing& pairing, size_t query, u32 name) {
        float log_odds = 0;
        for (size_t i = 0; i < TRAITS; ++i) log_odds += weights[i] * pairing.traits[i];
        // Four decimals would round all poor pairs to 0, and `--top` could not rank them.
        if (log_odds < -4) log_odds = -4 - std::log1p(-4 - log_odds) * 1.5f;
        u32 score = std::min(FULL_SCORE - 1, u32(std::nearbyint(FULL_SCORE * logistic(log_odds))));
        if (query_texts.at(query) == name_texts.at(name)) score = FULL_SCORE;
        if (score >= min_score) hits.add(name, score, 0);
    }, [&] { hits.finish_query(); });
    return hits.release();
}

nb::tuple pair_words(const PartJudge& judge, const FullNames& queries, const FullNames& names, const View<u32>& starts,
                     const View<u32>& candidates) {
    Vec<float> traits, links;
    Vec<u32> link_starts{0};
    each_pairing(judge, queries, names, starts, candidates, [&](const Pairing& pairing, size_t, u32) {
        append(traits, pairing.traits, TRAITS);
        for (const Link& link : pairing.links)
            links.insert(links.end(), {float(link.first[0]), float(link.count[0]), float(link.first[1]), float(link.count[1]),
                                       float(link.reason), logistic(link.log_odds)});
        link_starts.push_back(link_starts.back() + u32(pairing.links.size()));
    }, [] {});
    return nb::make_tuple(to_python(std::move(traits)), to_python(std::move(link_starts)), to_python(std::move(links)));
}

}  // namespace

void bind_full_names(nb::module_& module) {
    module.def("split_words", split_words);
    nb::class_<FullNames>(module, "FullNames")
        .def("__init__", [](FullNames* self, const Parts& parts, View<u8> roles, View<u32> starts, View<u32> words) {
            require(starts.size() && roles.size() == parts.size());
            new (self) FullNames{parts, roles, starts, words};
        })
        .def("roles", [](const FullNames& self, size_t name) {
            nb::list roles;
            const FullName full = self[name];
            for (size_t i = 0; i < full.size; ++i) roles.append(int(full.words[i].role));
            return roles;
        });
    nb::class_<PartJudge>(module, "PartJudge")
        .def(nb::init<const PartNetwork&>(), nb::keep_alive<1, 2>())
        .def("score_names", score_names)
        .def("pair_words", pair_words);
}
