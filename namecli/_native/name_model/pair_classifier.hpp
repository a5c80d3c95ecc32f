// Stage 5, the pair classifier: scores two cells.
//
// Each parse of one cell is aligned with each parse of the other. A network turns the features of
// an alignment into log-odds, and the best alignment counts. People and organisations each have
// their own features and network. A cell that holds other text besides a name is compared in
// several ways, and again the best counts. Start reading at `PairScorer::score`.
#pragma once

#include "common/hits.hpp"
#include "name_model/glued_words.hpp"
#include "name_model/network.hpp"
#include "name_model/organisation_features.hpp"
#include "name_model/person_features.hpp"
#include "name_model/windows.hpp"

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

constexpr int NEITHER = -1;  // in place of a side

// One way to compare two cells: a part of each, of which one may be searched as text.
struct Comparison {
    std::array<const Cell*, 2> cells{};
    int text_side = NEITHER;
};

// The best pair of parses in a comparison, taken as people or as organisations (see `Grammar`).
struct Outcome {
    float log_odds = -INFINITY;
    std::array<size_t, 2> parses{};
    int glued_side = NEITHER;
    bool is_identical = false;
};

class PairScorer {
public:
    Alignment alignment;
    DerivedParse derived;  // the window or the split parse that was aligned last
    PersonExtractor person_features;
    OrganisationExtractor organisation_features;

    explicit PairScorer(const PairClassifier& classifier)
        : alignment(classifier.token_pairs, classifier.rules),
          organisation_features(classifier.word_weights),
          classifier_(classifier),
          rules_(classifier.rules),
          segmenter_(classifier.token_pairs.encoder, classifier.rules.classes),
          windows_(alignment, classifier.word_weights) {}

    u32 score(const CellParts& left, const CellParts& right) {
        const float log_odds = best_comparison(left, right).second;
        return log_odds == INFINITY ? FULL_SCORE : as_score(log_odds);
    }

    // The comparison that gives the score. Most pairs have only one, which need not be scored.
    Comparison chosen_comparison(const CellParts& left, const CellParts& right) {
        Comparison only{{&left.whole, &right.whole}};
        size_t count = 0;
        each_comparison(left, right, [&](const Comparison& comparison) {
            only = comparison;
            ++count;
        });
        return count > 1 ? best_comparison(left, right).first : only;
    }

    // Also returns its log-odds, which are infinite for two cells with the same words.
    std::pair<Comparison, float> best_comparison(const CellParts& left, const CellParts& right) {
        std::pair best(Comparison{{&left.whole, &right.whole}}, -INFINITY);
        if (!left.whole.parses().empty() &&
            std::ranges::equal(left.whole.parses(), right.whole.parses(), are_identical_in_role)) {
            return {best.first, INFINITY};
        }
        each_comparison(left, right, [&](const Comparison& comparison) {
            float log_odds = log_odds_of(comparison);
            if (comparison.cells != std::array{&left.whole, &right.whole}) {
                log_odds = std::min(log_odds, SAME_EXCERPT);
            }
            best = log_odds > best.second ? std::pair(comparison, log_odds) : best;
        });
        return best;
    }

    // The weight of the organisations' network in the score: 0 for two people, and 1 for two
    // organisations. A text takes the kind of the name that it is searched for.
    float organisation_share(const Comparison& comparison) const {
        const Cell& left = *comparison.cells[comparison.text_side == 0 ? 1 : 0];
        const Cell& right = *comparison.cells[comparison.text_side == 1 ? 0 : 1];
        const u8 common = left.grammars & right.grammars;
        if ((common & PERSON) == 0 || (common & ORGANISATION) == 0) {
            return (common & PERSON) == 0;
        }
        // A single word says little about its kind, so two of them are biased towards people.
        const auto is_single_word = [](const Cell& cell) {
            const Parse& parse = cell.parses()[0];
            return (parse.listed_as == Listed::vessel ? parse.tokens.size() : parse.majors) <= 1;
        };
        const float bias =
            is_single_word(left) && is_single_word(right) ? rules_.single_kind_log_odds : 0;
        const float kind_log_odds =
            (left.kind_log_odds + right.kind_log_odds - bias) / rules_.sure_kind_log_odds;
        return kind_log_odds > -1 ? std::min((kind_log_odds + 1) / 2, 1.F) : 0;
    }

    Outcome best(const Comparison& comparison, Grammar grammar) {
        const auto [left, right] = comparison.cells;
        Outcome best;
        const auto consider = [&](Outcome outcome) {
            outcome.log_odds = evaluate(comparison, outcome, grammar);
            best = outcome.log_odds > best.log_odds ? outcome : best;
        };
        for (size_t i = 0; i < left->parses().size(); ++i) {
            for (size_t j = 0; j < right->parses().size(); ++j) {
                const Parse& a = left->parses()[i];
                const Parse& b = right->parses()[j];
                if (!takes_part(comparison, 0, a, grammar) ||
                    !takes_part(comparison, 1, b, grammar)) {
                    continue;
                }
                const bool are_names = comparison.text_side == NEITHER;
                if (are_names && ((a.flags | b.flags) & PARTIAL) == 0 && are_identical(a, b)) {
                    return {rules_.certain_log_odds, {i, j}, NEITHER, true};
                }
                consider({.parses = {i, j}});
                if (are_names && rules_.is_revised && Segmenter::may_split(a, b)) {
                    consider({.parses = {i, j}, .glued_side = 0});
                }
                if (are_names && rules_.is_revised && Segmenter::may_split(b, a)) {
                    consider({.parses = {i, j}, .glued_side = 1});
                }
            }
        }
        return best;
    }

    // Aligns the parses that `choice` names, and returns what that choice costs in log-odds. An
    // infinite cost means that it is impossible, and nothing was aligned.
    float align(const Comparison& comparison, const Outcome& choice, Grammar grammar) {
        std::array parses{&comparison.cells[0]->parses()[choice.parses[0]],
                          &comparison.cells[1]->parses()[choice.parses[1]]};
        float cost = 0;
        if (const int side = comparison.text_side; side != NEITHER) {
            cost = windows_.find(*parses[side], *parses[1 - side], grammar, derived);
            parses[side] = &derived.parse;
        } else if (const int glued = choice.glued_side; glued != NEITHER) {
            cost = segmenter_.split(*parses[glued], *parses[1 - glued], derived) ? 0 : INFINITY;
            parses[glued] = &derived.parse;
        }
        if (cost != INFINITY) {
            alignment.align_again(*parses[0], *parses[1], grammar);
        }
        return cost;
    }

    // The log-odds of the parses that `choice` names.
    float evaluate(const Comparison& comparison, const Outcome& choice, Grammar grammar) {
        const float cost = align(comparison, choice, grammar);
        if (cost == INFINITY) {
            return -INFINITY;
        }
        const auto& parses = alignment.sides;
        const bool is_derived = parses[0] == &derived.parse || parses[1] == &derived.parse;
        const float least = is_derived && are_identical(*parses[0], *parses[1])
                                ? rules_.certain_log_odds
                                : -INFINITY;
        return std::max(classify(grammar), least) - cost -
               (is_no_vessel() ? rules_.vessel_cost : 0);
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
    // The log-odds of an excerpt with the same words as the other name. They rank above any
    // network's.
    static constexpr float SAME_EXCERPT = 1e4;

    const PairClassifier& classifier_;
    const Rules& rules_;
    Segmenter segmenter_;
    WindowFinder windows_;

    // Sure noise must not make a match, so a cell that has some is compared only by its excerpt and
    // its windows. Doubtful noise, such as a bare number, may tell two organisations apart. So two
    // cells that both have some are compared by their excerpts only if those are people's names.
    template <class Visit>
    void each_comparison(const CellParts& left, const CellParts& right, Visit&& visit) const {
        const std::array sides{&left, &right};
        const bool share_noise = left.is_replaced() && right.is_replaced();
        const auto may_be_whole = [&](const CellParts& cell) {
            return !cell.is_replaced() || (!rules_.is_revised && !share_noise);
        };
        if (may_be_whole(left) && may_be_whole(right)) {
            visit({{&left.whole, &right.whole}});
        }
        const auto meets_whole = [](const CellParts& own, const CellParts& other) {
            return own.has_excerpt() &&
                   (own.is_replaced() ? !other.is_replaced() : !other.has_excerpt());
        };
        if (meets_whole(left, right)) {
            visit({{&left.excerpt, &right.whole}});
        }
        if (meets_whole(right, left)) {
            visit({{&left.whole, &right.excerpt}});
        }
        if (const Comparison both{{&left.excerpt, &right.excerpt}};
            left.has_excerpt() && right.has_excerpt() &&
            (left.is_replaced() || right.is_replaced() || 2 * organisation_share(both) < 1)) {
            visit(both);
        }
        for (const int side : {0, 1}) {
            const Cell& name = sides[1 - side]->name();
            if (rules_.is_revised && may_hold(sides[side]->whole, name)) {
                Comparison comparison{{&name, &name}, side};
                comparison.cells[side] = &sides[side]->whole;
                visit(comparison);
            }
        }
    }

    bool may_hold(const Cell& text, const Cell& name) const {
        if (text.parses().empty() || name.parses().empty()) {
            return false;
        }
        if (name.parses()[0].listed_as == Listed::vessel &&
            is_about_a_ship(text.parses().back(), rules_.classes)) {
            return true;
        }
        return (text.flags & NOISY) != 0 ||
               may_surround(text.parses()[0].majors, text, name.parses()[0].majors);
    }

    // A text is searched in its parse as an organisation, which keeps all its words in order. With
    // `--kind person` it has no such parse.
    static bool takes_part(const Comparison& comparison, int side, const Parse& parse,
                           Grammar grammar) {
        if (side != comparison.text_side) {
            return (parse.flags & grammar) != 0;
        }
        return (comparison.cells[side]->grammars & ORGANISATION) == 0 ||
               (parse.flags & (ORGANISATION | PARTIAL)) == ORGANISATION;
    }

    // Where it is uncertain whether the names are people or organisations, the log-odds of the two
    // networks are averaged, by `organisation_share`.
    float log_odds_of(const Comparison& comparison) {
        const float share = organisation_share(comparison);
        float log_odds = 0;
        for (const auto& [grammar, weight] :
             {std::pair(PERSON, 1 - share), {ORGANISATION, share}}) {
            if (weight > 0) {
                const Outcome outcome = best(comparison, grammar);
                if (outcome.is_identical && 2 * weight >= 1) {
                    return INFINITY;
                }
                log_odds += weight * outcome.log_odds;
            }
        }
        return log_odds;
    }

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
            if (script != alignment.token(1, pair->first[1]).word->script) {
                return pair->log_odds - rules_.foreign_shift;
            }
            const bool may_be_full_name = script == HAN || script == HANGUL;
            return pair->log_odds -
                   (may_be_full_name ? rules_.syllabic_shift : rules_.single_shift);
        }
        return classifier_.people(person_features(alignment));
    }

    // Whether one name is listed as a vessel, and the other has a word that shows it to be
    // something else: a company's legal form, or any further word if the vessel's name is one word.
    bool is_no_vessel() const {
        const int side = alignment.sides[0]->listed_as == Listed::vessel ? 1 : 0;
        if (alignment.sides[1 - side]->listed_as != Listed::vessel) {
            return false;
        }
        for (size_t i = 0; i < alignment.size(side); ++i) {
            const Token& token = alignment.token(side, i);
            const bool is_more = token.role == Role::word && alignment.sides[1 - side]->majors == 1;
            if ((is_more || token.role == Role::legal) && alignment.pair_of(side, i) == nullptr &&
                !alignment.is_repeat(side, i) && !rules_.classes.has(token.word->hash, SHIP)) {
                return true;
            }
        }
        return false;
    }

    // Turns log-odds into a score. Four decimals would round all poor pairs to 0 and all good ones
    // to 1, and `--top` could not rank them. So beyond `tail_log_odds`, on either side, the
    // log-odds are compressed logarithmically. Only identical names reach the full score.
    u32 as_score(double log_odds) const {
        const double tail = std::abs(rules_.tail_log_odds);
        if (std::abs(log_odds) > tail) {
            log_odds = std::copysign(tail + std::log1p(std::abs(log_odds) - tail), log_odds);
        }
        const double score = std::nearbyint(FULL_SCORE / (1 + std::exp(-log_odds)));
        return std::min(FULL_SCORE - 1, static_cast<u32>(score));
    }
};

}  // namespace name_model
