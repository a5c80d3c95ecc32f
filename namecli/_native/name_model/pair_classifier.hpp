// Stage 5, the pair classifier: scores two cells.
//
// Each parse of one cell is aligned with each parse of the other. A network turns the features of
// an alignment into log-odds, and the best alignment counts. People and organisations each have
// their own features and network. Start reading at `PairScorer::score`.
#pragma once

#include "common/hits.hpp"
#include "name_model/network.hpp"
#include "name_model/organisation_features.hpp"
#include "name_model/person_features.hpp"

namespace name_model {

// The parts of a model that scoring needs. Threads share it, and each has its own PairScorer.
struct PairClassifier {
    const TokenPairClassifier& token_pairs;
    Rules rules;
    Network<PersonFeatures, 48, 16> people;
    Network<OrganisationFeatures, 48, 16> organisations;
    View<float> word_weights;

    PairClassifier(const TokenPairClassifier& words, const nb::dict& model)
        : token_pairs(words),
          rules(field<nb::dict>(model, "rules")),
          people(field<nb::dict>(model, "people")),
          organisations(field<nb::dict>(model, "organisations")),
          word_weights(field<View<float>>(model, "word_weights")) {
        require(std::ranges::all_of(word_weights, [](float w) { return w > 0 && w <= 1; }),
                "a weight is out of range");
    }
};

// The best pair of parses of two cells, taken as people or as organisations (see `Grammar`).
struct Outcome {
    float log_odds = -INFINITY;
    std::array<size_t, 2> parses{};
    bool is_identical = false;
};

class PairScorer {
public:
    Alignment alignment;
    PersonExtractor person_features;
    OrganisationExtractor organisation_features;

    explicit PairScorer(const PairClassifier& classifier)
        : alignment(classifier.token_pairs, classifier.rules),
          organisation_features(classifier.word_weights),
          classifier_(classifier) {}

    // The weight of the organisations' network in the score: 0 for two people, and 1 for two
    // organisations.
    float organisation_share(const Cell& left, const Cell& right) const {
        const u8 common = left.grammars & right.grammars;
        if ((common & PERSON) == 0 || (common & ORGANISATION) == 0) {
            return (common & PERSON) == 0;
        }
        // A single word says little about its kind, so two of them are biased towards people.
        const Rules& rules = classifier_.rules;
        const auto is_single_word = [](const Cell& cell) {
            return cell.parses()[0].majors <= 1;
        };
        const float bias =
            is_single_word(left) && is_single_word(right) ? rules.single_kind_log_odds : 0;
        const float kind_log_odds =
            (left.kind_log_odds + right.kind_log_odds - bias) / rules.sure_kind_log_odds;
        return kind_log_odds > -1 ? std::min((kind_log_odds + 1) / 2, 1.F) : 0;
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
                    return {classifier_.rules.certain_log_odds, {i, j}, true};
                }
                alignment.align(a, b, grammar);
                if (const float log_odds = classify(grammar); log_odds > outcome.log_odds) {
                    outcome = {log_odds, {i, j}, false};
                }
            }
        }
        return outcome;
    }

    // Returns the score of two cells. Where it is uncertain whether they are people or
    // organisations, the log-odds of the two networks are averaged, by `organisation_share`.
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

    // If both names are a single word, returns their pair, and otherwise null. For people, the
    // log-odds of that pair give the score, and no network runs.
    const AlignedPair* only_pair() const {
        for (const Parse* side : alignment.sides) {
            if (side->majors != 1 || std::ranges::any_of(side->tokens, &Token::is_exact_only)) {
                return nullptr;
            }
        }
        const auto major = std::ranges::find_if_not(alignment.sides[0]->tokens, &Token::is_minor);
        const AlignedPair* pair = alignment.pair_of(0, major - alignment.sides[0]->tokens.begin());
        const bool is_whole = pair != nullptr && pair->reason != Reason::initial &&
                              (pair->is_join() || !alignment.token(1, pair->first[1]).is_minor());
        return is_whole ? pair : nullptr;
    }

private:
    const PairClassifier& classifier_;

    // Tone marks count only if both words have them.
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

    float classify(Grammar grammar) {
        if (grammar == ORGANISATION) {
            return classifier_.organisations(organisation_features(alignment));
        }
        if (const AlignedPair* pair = only_pair()) {
            const u8 script = alignment.token(0, pair->first[0]).word->script;
            const Rules& rules = classifier_.rules;
            if (script != alignment.token(1, pair->first[1]).word->script) {
                return pair->log_odds - rules.foreign_shift;
            }
            const bool may_be_full_name = script == HAN || script == HANGUL;
            return pair->log_odds - (may_be_full_name ? rules.syllabic_shift : rules.single_shift);
        }
        return classifier_.people(person_features(alignment));
    }

    // Turns log-odds into a score. Four decimals would round all poor pairs to 0 and all good ones
    // to 1, and `--top` could not rank them. So beyond `tail_log_odds`, on either side, the
    // log-odds are compressed logarithmically. Only identical names reach the full score.
    u32 as_score(double log_odds) const {
        const double tail = std::abs(classifier_.rules.tail_log_odds);
        if (std::abs(log_odds) > tail) {
            log_odds = std::copysign(tail + std::log1p(std::abs(log_odds) - tail), log_odds);
        }
        const double score = std::nearbyint(FULL_SCORE / (1 + std::exp(-log_odds)));
        return std::min(FULL_SCORE - 1, static_cast<u32>(score));
    }
};

}  // namespace name_model
