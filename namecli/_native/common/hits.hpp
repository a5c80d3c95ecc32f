// The scored matches of a batch of queries, as `namecli.arrays.pairs.Hits` holds them.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/arrays.hpp"

// Scores are whole ten-thousandths, so that what is compared is what is printed.
constexpr u32 FULL_SCORE = 10000;

inline u32 distance_score(size_t distance, size_t longer) {
    return longer ? u32(std::nearbyint(double(FULL_SCORE * (longer - distance)) / double(longer))) : 0;
}

// The greatest distance that still earns `score` when the longer name has `longer` characters.
inline size_t distance_allowed(u32 score, size_t longer) {
    size_t distance = std::min(longer, (FULL_SCORE - std::min(score, FULL_SCORE)) * longer / FULL_SCORE);
    while (distance < longer && distance_score(distance + 1, longer) >= score) ++distance;
    return distance;
}

struct HitsBuilder {
    Vec<u32> starts{0}, names, scores, distances;

    void add(u32 name, u32 score, u32 distance) {
        names.push_back(name), scores.push_back(score), distances.push_back(distance);
    }
    void finish_query() { starts.push_back(u32(names.size())); }
    nb::tuple release() {
        return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(names)),
                              to_python(std::move(scores)), to_python(std::move(distances)));
    }
};
