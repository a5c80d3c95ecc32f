// The settings of the pairing, all of which come from the model. `tools.builders.scorer.rules` says
// what each one is.
#pragma once

#include <cmath>

#include "name_model/words.hpp"

namespace name_model {

struct Rules {
    float least_cosine;
    float least_join_cosine;
    float least_join_share;
    float weakest_odds;
    float weakest_spelling_odds;
    float certain_odds;
    float slip_odds;
    float shortened_odds;
    float initial_odds;
    float acronym_odds;
    float key_odds;
    float odds_per_cost;
    float join_bonus;
    float single_shift;
    float foreign_shift;
    float syllabic_shift;
    float sure_leaning;
    float single_leaning;
    float tail_odds;
    u32 shortest_slip;
    u32 shortest_start;
    u32 longest_join;
    u32 alias_languages;
    u32 abbreviation_languages;
    u32 marker_languages;
    u32 syllable_languages;

    explicit Rules(const nb::dict& data)
        : least_cosine(number(data, "least_cosine")),
          least_join_cosine(number(data, "least_join_cosine")),
          least_join_share(number(data, "least_join_share")),
          weakest_odds(number(data, "weakest_odds")),
          weakest_spelling_odds(number(data, "weakest_spelling_odds")),
          certain_odds(number(data, "certain_odds")),
          slip_odds(number(data, "slip_odds")),
          shortened_odds(number(data, "shortened_odds")),
          initial_odds(number(data, "initial_odds")),
          acronym_odds(number(data, "acronym_odds")),
          key_odds(number(data, "key_odds")),
          odds_per_cost(number(data, "odds_per_cost")),
          join_bonus(number(data, "join_bonus")),
          single_shift(number(data, "single_shift")),
          foreign_shift(number(data, "foreign_shift")),
          syllabic_shift(number(data, "syllabic_shift")),
          sure_leaning(number(data, "sure_leaning")),
          single_leaning(number(data, "single_leaning")),
          tail_odds(number(data, "tail_odds")),
          shortest_slip(entry<u8>(data, "shortest_slip")),
          shortest_start(entry<u8>(data, "shortest_start")),
          longest_join(entry<u8>(data, "longest_join")),
          alias_languages(entry<u16>(data, "alias_languages")),
          abbreviation_languages(entry<u16>(data, "abbreviation_languages")),
          marker_languages(entry<u16>(data, "marker_languages")),
          syllable_languages(entry<u16>(data, "syllable_languages")) {
        require(certain_odds >= weakest_odds + 1 && sure_leaning > 0, "a rule is out of range");
    }

    // From 0 for the weakest link to 1 for a certain one.
    float quality(float log_odds) const {
        return std::clamp((log_odds - weakest_odds) / (certain_odds - weakest_odds), 0.F, 1.F);
    }

private:
    static float number(const nb::dict& data, const char* name) {
        const auto value = entry<float>(data, name);
        require(is_moderate(value), "a rule is out of range");
        return value;
    }
};

}  // namespace name_model
