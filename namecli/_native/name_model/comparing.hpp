// Scores two cells: pairs each reading of one with each of the other, and keeps the best.
#pragma once

#include "common/hits.hpp"
#include "name_model/network.hpp"
#include "name_model/organisation_traits.hpp"
#include "name_model/person_traits.hpp"

namespace name_model {

// A whole model. Threads share it, and each compares through a Comparison of its own.
struct PairClassifier {
    const TokenPairClassifier& judge;
    Rules rules;
    Decision people;
    Decision organisations;
    View<float> word_weights;

    PairClassifier(const TokenPairClassifier& words, const nb::dict& model)
        : judge(words),
          rules(entry<nb::dict>(model, "rules")),
          people(entry<nb::dict>(model, "people"), sizeof(PersonTraits) / sizeof(float)),
          organisations(entry<nb::dict>(model, "organisations"),
                        sizeof(OrganisationTraits) / sizeof(float)),
          word_weights(entry<View<float>>(model, "word_weights")) {
        require(std::ranges::all_of(word_weights, [](float w) { return w > 0 && w <= 1; }),
                "a weight is out of range");
    }
};

// The best pair of readings by one grammar.
struct Outcome {
    float log_odds = -INFINITY;
    std::array<size_t, 2> parses{};
    bool is_identical = false;
};

class Comparison {
public:
    Pairing pairing;
    PersonDescriber describe_people;
    OrganisationDescriber describe_organisations;

    explicit Comparison(const PairClassifier& classifier)
        : pairing(classifier.judge, classifier.rules),
          describe_organisations(classifier.word_weights),
          decider_(classifier) {}

    // From 0 for two people to 1 for two organisations.
    float organisation_share(const Cell& left, const Cell& right) const {
        const u8 common = left.grammars & right.grammars;
        if ((common & PERSON) == 0 || (common & ORGANISATION) == 0) {
            return (common & PERSON) == 0;
        }
        // A lone word says little of its kind, and a person's name must not be missed for that.
        const Rules& rules = decider_.rules;
        const auto is_lone = [](const Cell& cell) {
            return cell.parses()[0].majors <= 1;
        };
        const float doubt = is_lone(left) && is_lone(right) ? rules.single_leaning : 0;
        const float leaning = (left.leaning + right.leaning - doubt) / rules.sure_leaning;
        return leaning > -1 ? std::min((leaning + 1) / 2, 1.F) : 0;
    }

    Outcome best(const Cell& left, const Cell& right, Grammar grammar) {
        Outcome outcome;
        for (size_t i = 0; i < left.parses().size(); ++i) {
            for (size_t j = 0; j < right.parses().size(); ++j) {
                const Parse& a = left.parses()[i];
                const Parse& b = right.parses()[j];
                if ((a.flags & b.flags & grammar) == 0) {
                    continue;
                }
                if (((a.flags | b.flags) & PARTIAL) == 0 && are_identical(a, b)) {
                    return {decider_.rules.certain_odds, {i, j}, true};
                }
                pairing.pair(a, b, grammar);
                if (const float log_odds = decide(grammar); log_odds > outcome.log_odds) {
                    outcome = {log_odds, {i, j}, false};
                }
            }
        }
        return outcome;
    }

    // Where the kind is in doubt, both decisions count in proportion.
    u32 score(const Cell& left, const Cell& right) {
        if (!left.parses().empty() &&
            std::ranges::equal(left.parses(), right.parses(), are_identical_in_role)) {
            return FULL_SCORE;
        }
        const float share = organisation_share(left, right);
        float log_odds = 0;
        for (const auto& [grammar, weight] :
             {std::pair(PERSON, 1 - share), {ORGANISATION, share}}) {
            if (weight > 0) {
                const Outcome outcome = best(left, right, grammar);
                if (outcome.is_identical && 2 * weight >= 1) {
                    return FULL_SCORE;
                }
                log_odds += weight * outcome.log_odds;
            }
        }
        return as_score(log_odds);
    }

    // Whether the pairing is of two names of one word, which the judge alone decides.
    const Link* only_link() const {
        for (const Parse* side : pairing.sides) {
            if (side->majors != 1 || std::ranges::any_of(side->tokens, &Token::is_code)) {
                return nullptr;
            }
        }
        const auto major = std::ranges::find_if_not(pairing.sides[0]->tokens, &Token::is_minor);
        const Link* link = pairing.link_of(0, major - pairing.sides[0]->tokens.begin());
        const bool is_whole = link != nullptr && link->reason != Reason::initial &&
                              (link->is_join() || !pairing.token(1, link->first[1]).is_minor());
        return is_whole ? link : nullptr;
    }

private:
    const PairClassifier& decider_;

    static bool are_identical(const Parse& left, const Parse& right) {
        return std::ranges::equal(left.tokens, right.tokens, [](const Token& a, const Token& b) {
            const bool marks_agree =
                a.word->marks == b.word->marks || a.word->marks == 0 || b.word->marks == 0;
            return a.word->hash == b.word->hash && marks_agree;
        });
    }

    static bool are_identical_in_role(const Parse& left, const Parse& right) {
        return left.flags == right.flags && are_identical(left, right);
    }

    float decide(Grammar grammar) {
        if (grammar == ORGANISATION) {
            return decider_.organisations(as_row(describe_organisations(pairing)));
        }
        if (const Link* link = only_link()) {
            const u8 script = pairing.token(0, link->first[0]).word->script;
            const Rules& rules = decider_.rules;
            if (script != pairing.token(1, link->first[1]).word->script) {
                return link->log_odds - rules.foreign_shift;
            }
            const bool may_be_full_name = script == HAN || script == HANGUL;
            return link->log_odds - (may_be_full_name ? rules.syllabic_shift : rules.single_shift);
        }
        return decider_.people(as_row(describe_people(pairing)));
    }

    // Four decimals would round all poor pairs to 0 and all good ones to 1, and `--top` could not
    // rank them. So the log_odds grow more slowly from some point on, either way. Only identical
    // names reach the full score.
    u32 as_score(double log_odds) const {
        const double tail = std::abs(decider_.rules.tail_odds);
        if (std::abs(log_odds) > tail) {
            log_odds = std::copysign(tail + std::log1p(std::abs(log_odds) - tail), log_odds);
        }
        const double score = std::nearbyint(FULL_SCORE / (1 + std::exp(-log_odds)));
        return std::min(FULL_SCORE - 1, static_cast<u32>(score));
    }
};

}  // namespace name_model
