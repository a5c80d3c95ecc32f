// The comparison of the match rating approach (Western Airlines, 1977), on two codexes.
#include <algorithm>

#include "scorers/pairwise.hpp"

namespace {

constexpr size_t CODEX = 6;

size_t minimum_rating(size_t length_sum) { return length_sum <= 4 ? 5 : length_sum <= 7 ? 4 : length_sum <= 11 ? 3 : 2; }

// The rating, or 0 if the codexes are not compared or fall short of their minimum.
struct MatchRating {
    Text query;

    void set_query(Text codex) { query = codex; }

    u32 operator()(Text name) const {
        const auto [shorter, longer] = query.size() < name.size() ? std::pair(query, name) : std::pair(name, query);
        require(longer.size() <= CODEX);
        if (shorter.empty() || longer.size() - shorter.size() >= 3) return 0;
        // From the left, drop the letters that agree. Then do the same to what is left, from the right.
        char left_of_shorter[CODEX], left_of_longer[CODEX];
        size_t few = 0, many = 0;
        for (size_t i = 0; i < longer.size(); ++i) {
            if (i < shorter.size() && shorter[i] == longer[i]) continue;
            if (i < shorter.size()) left_of_shorter[few++] = shorter[i];
            left_of_longer[many++] = longer[i];
        }
        size_t rating = CODEX - many;
        while (few) rating += left_of_shorter[--few] == left_of_longer[--many];
        return rating >= minimum_rating(shorter.size() + longer.size()) ? u32(rating) : 0;
    }
};

}  // namespace

void bind_match_rating(nb::module_& module) {
    module.def("match_ratings", [](const Strings& queries, const Strings& names, const View<u32>& starts, const View<u32>& candidates) {
        return measure_pairs(MatchRating(), queries, names, starts, candidates);
    });
}
