// The search parameters, which trade the recall of candidate generation against its speed.
// `namecli.name_model.candidates.SearchParameters` chooses them and documents each one.
#pragma once

#include "name_model/stored_data.hpp"

namespace name_model {

struct SearchParameters {
    size_t neighbours;
    size_t weak_neighbours;
    float least_cosine;
    size_t single_neighbours;
    float single_cosine;
    u8 strong_nearness;
    u8 key_nearness;
    u8 max_key_cost;
    size_t shortest_typo;
    size_t few_postings;
    size_t some_postings;
    size_t budget;
    size_t glued_budget;
    float dispensable_share;
    float least_cover;
    float least_log_odds;
    float least_log_odds_across;
    float organisation_log_odds;
    bool one_word_suffices;

    explicit SearchParameters(const nb::dict& data)
        : neighbours(field<size_t>(data, "neighbours")),
          weak_neighbours(field<size_t>(data, "weak_neighbours")),
          least_cosine(field<float>(data, "least_cosine")),
          single_neighbours(field<size_t>(data, "single_neighbours")),
          single_cosine(field<float>(data, "single_cosine")),
          strong_nearness(nearness_of(field<float>(data, "strong_cosine"))),
          key_nearness(nearness_of(field<float>(data, "key_cosine"))),
          max_key_cost(field<u8>(data, "max_key_cost")),
          shortest_typo(field<size_t>(data, "shortest_typo")),
          few_postings(field<size_t>(data, "few_postings")),
          some_postings(field<size_t>(data, "some_postings")),
          budget(field<size_t>(data, "budget")),
          glued_budget(field<size_t>(data, "glued_budget")),
          dispensable_share(field<float>(data, "dispensable_share")),
          least_cover(field<float>(data, "least_cover")),
          least_log_odds(field<float>(data, "least_log_odds")),
          least_log_odds_across(field<float>(data, "least_log_odds_across")),
          organisation_log_odds(field<float>(data, "organisation_log_odds")),
          one_word_suffices(field<bool>(data, "one_word_suffices")) {
        require(neighbours > 0 && single_neighbours > 0);
    }

    // Nearness is a cosine scaled to a byte. 0 means no neighbour, and 255 is kept for the same
    // word.
    static u8 nearness_of(float cosine) {
        return static_cast<u8>(std::clamp(cosine * UINT8_MAX, 1.F, UINT8_MAX - 1.F));
    }
};

}  // namespace name_model
