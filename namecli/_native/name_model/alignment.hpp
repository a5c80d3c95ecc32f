// Stage 4, alignment: pairs the words of two parses, in any order, by greedy matching.
//
// Identical words are paired first, including runs of words that equal one word when they are
// concatenated. Among the remaining words every possible pair is proposed, and the pairs with the
// highest log-odds are taken while their words are free. Words that are left over are called
// unpaired. tests/name_model/reference has the same algorithm in plain Python.
#pragma once

#include "name_model/aligned_pairs.hpp"

namespace name_model {

class Alignment {
public:
    const Rules& rules;
    std::array<const Parse*, 2> sides{};
    Vec<AlignedPair> pairs;  // in the order of the first side
    bool is_turned = false;  // the parses were swapped, so side 0 is `right`

    Alignment(const TokenPairClassifier& token_pairs, const Rules& settings)
        : rules(settings), finder_(token_pairs, settings) {}

    // The parses are put in a canonical order, so the result is symmetric.
    void align(const Parse& left, const Parse& right, Grammar grammar) {
        const auto order = [](const Token& token) {
            return std::tuple(token.word->hash, token.flags, token.word->marks);
        };
        is_turned =
            std::ranges::lexicographical_compare(right.tokens, left.tokens, {}, order, order);
        sides = is_turned ? std::array{&right, &left} : std::array{&left, &right};
        versions_ = {sides[0]->version, sides[1]->version};
        grammar_ = grammar;
        finder_.start(*sides[0], *sides[1], grammar);
        pairs.clear();
        for (const int side : {0, 1}) {
            pair_of_[side].assign(size(side), NONE);
        }
        propose_identical();
        take_best();
        if (has_unpaired(0) && has_unpaired(1)) {
            propose_similar();
            if (grammar == ORGANISATION) {
                propose_acronyms(0);
                propose_acronyms(1);
            }
            take_best();
        }
        std::ranges::sort(pairs, {}, [](const AlignedPair& pair) { return pair.first[0]; });
        for (u32 number = 0; number < pairs.size(); ++number) {
            mark(pairs[number], number);
        }
    }

    // Does the same, but keeps the present alignment if it is of these very parses.
    void align_again(const Parse& left, const Parse& right, Grammar grammar) {
        is_turned = sides[0] == &right;
        const auto& [first, second] = is_turned ? std::tie(right, left) : std::tie(left, right);
        if (grammar != grammar_ || sides != std::array{&first, &second} ||
            versions_ != std::array{first.version, second.version}) {
            align(left, right, grammar);
        }
    }

    size_t size(int side) const {
        return sides[side]->tokens.size();
    }
    const Token& token(int side, size_t position) const {
        return sides[side]->tokens[position];
    }
    std::span<const Token> run(const AlignedPair& pair, int side) const {
        return {&token(side, pair.first[side]), pair.count[side]};
    }
    const AlignedPair* pair_of(int side, size_t position) const {
        const u32 number = pair_of_[side][position];
        return number == NONE ? nullptr : &pairs[number];
    }
    // Whether an unpaired word only repeats an aligned one that stands beside it.
    bool is_repeat(int side, size_t position) const {
        const auto repeats = [&](size_t other) {
            return other < size(side) && pair_of(side, other) != nullptr &&
                   token(side, other).word->hash == token(side, position).word->hash;
        };
        return repeats(position - 1) || repeats(position + 1);
    }

private:
    struct Proposal {
        float merit;       // the log-odds, plus a bonus for a join
        u32 displacement;  // between the words' positions, plus a penalty for a minor word
        AlignedPair pair;

        // Ties go to the words whose positions in the two names are closest.
        auto rank() const {
            return std::tuple(-merit, displacement, pair.first, pair.count, pair.reason);
        }
    };

    PairFinder finder_;
    std::array<Vec<u32>, 2> pair_of_;
    Vec<Proposal> proposals_;
    Vec<float> cosines_;  // a matrix over both sides, filled for the unpaired words
    Vec<size_t> wholes_;  // the words of one side that a run of the other may be paired with
    Vec<float> joined_cosines_;
    std::array<u64, 2> versions_{};
    Grammar grammar_ = PERSON;

    bool is_free(int side, size_t position) const {
        return pair_of_[side][position] == NONE;
    }

    bool are_free(int side, size_t first, size_t count) const {
        return std::ranges::all_of(std::span(pair_of_[side]).subspan(first, count),
                                   [](u32 number) { return number == NONE; });
    }

    bool has_unpaired(int side) const {
        return std::ranges::find(pair_of_[side], NONE) != pair_of_[side].end();
    }

    void mark(const AlignedPair& pair, u32 number) {
        for (const int side : {0, 1}) {
            std::fill_n(&pair_of_[side][pair.first[side]], pair.count[side], number);
        }
    }

    // Proposes to pair `count` words of `side`, from `first` on, with word `other` of the other
    // side.
    void propose(AlignedPair pair, int side, size_t first, size_t count, size_t other) {
        pair.first[side] = static_cast<u16>(first);
        pair.count[side] = static_cast<u16>(count);
        pair.first[1 - side] = static_cast<u16>(other);
        const float merit = pair.log_odds + rules.join_bonus * static_cast<float>(count - 1);
        const bool is_minor = token(side, first).is_minor() || token(1 - side, other).is_minor();
        const size_t displacement = std::max(first, other) - std::min(first, other);
        proposals_.push_back(
            {merit, static_cast<u32>(displacement + (is_minor ? Cells::MOST_WORDS : 0)), pair});
    }

    // The greedy step: accepts the proposals from the best down, if their words are still unpaired.
    void take_best() {
        std::ranges::sort(proposals_, {}, &Proposal::rank);
        for (const Proposal& proposal : proposals_) {
            const AlignedPair& pair = proposal.pair;
            if (are_free(0, pair.first[0], pair.count[0]) &&
                are_free(1, pair.first[1], pair.count[1])) {
                mark(pair, 0);
                pairs.push_back(pair);
            }
        }
        proposals_.clear();
    }

    // Calls `visit` with the start and the words of each run of several unpaired words.
    template <class Visit>
    void each_run(int side, Visit&& visit) const {
        for (size_t first = 0; first + 1 < size(side); ++first) {
            const size_t most = std::min<size_t>(rules.longest_join, size(side) - first);
            for (size_t count = 2;
                 count <= most && is_free(side, first) && is_free(side, first + count - 1);
                 ++count) {
                visit(first, std::span(&token(side, first), count));
            }
        }
    }

    void propose_identical() {
        for (size_t i = 0; i < size(0); ++i) {
            for (size_t j = 0; j < size(1); ++j) {
                if (token(0, i).word->hash == token(1, j).word->hash) {
                    propose(finder_.certain(), 0, i, 1, j);
                }
            }
        }
        propose_concatenations(0);
        propose_concatenations(1);
    }

    void propose_concatenations(int side) {
        const auto bit_of = [](u64 hash) {
            return u64{1} << (hash * BASE >> 58);
        };
        u64 present = 0;  // a bit filter on the other side's words, which spares most runs a search
        for (const Token& whole : sides[1 - side]->tokens) {
            present |= bit_of(whole.word->hash);
        }
        each_run(side, [&](size_t first, std::span<const Token> words) {
            const u64 hash = PairFinder::joined_hash(words);
            for (size_t j = 0; (present & bit_of(hash)) != 0 && j < size(1 - side); ++j) {
                if (token(1 - side, j).word->hash == hash) {
                    propose(finder_.certain(), side, first, words.size(), j);
                }
            }
        });
    }

    void propose_similar() {
        cosines_.resize(size(0) * size(1));
        for (size_t i = 0; i < size(0); ++i) {
            for (size_t j = 0; j < size(1) && is_free(0, i); ++j) {
                if (!is_free(1, j)) {
                    continue;
                }
                const float similarity = cosine(*token(0, i).vector, *token(1, j).vector);
                cosines_[i * size(1) + j] = similarity;
                if (const auto pair = finder_.of_words(i, j, similarity)) {
                    propose(*pair, 0, i, 1, j);
                }
            }
        }
        propose_joins(0);
        propose_joins(1);
    }

    void propose_joins(int side) {
        wholes_.clear();
        for (size_t j = 0; j < size(1 - side); ++j) {
            const Token& whole = token(1 - side, j);
            if (is_free(1 - side, j) && !whole.is_minor() && !whole.is_exact_only() &&
                !whole.is_initial()) {
                wholes_.push_back(j);
            }
        }
        each_run(side, [&](size_t first, std::span<const Token> words) {
            if (std::ranges::any_of(words, &Token::is_exact_only)) {
                propose_digits_for_letters(side, first, words);
                return;
            }
            if (wholes_.empty()) {
                return;
            }
            const Run run = finder_.run_of(words);
            estimate_cosines(side, first, words);
            for (size_t i = 0; i < wholes_.size(); ++i) {
                const size_t j = wholes_[i];
                if (!finder_.may_join(run, *token(1 - side, j).word, joined_cosines_[i])) {
                    continue;
                }
                if (const auto pair = finder_.of_join(side, run, j, joined_cosines_[i])) {
                    propose(*pair, side, first, words.size(), j);
                }
            }
        });
    }

    // The tokenizer splits `FIOR4` into a word and a number, since it cannot tell it from
    // `Channel4`.
    void propose_digits_for_letters(int side, size_t first, std::span<const Token> words) {
        for (size_t j = 0; j < size(1 - side); ++j) {
            if (is_free(1 - side, j)) {
                if (const auto pair = finder_.of_tied_digits(words, token(1 - side, j))) {
                    propose(*pair, side, first, words.size(), j);
                }
            }
        }
    }

    // Estimates the cosine of a concatenation with each of `wholes_`, without encoding it. It
    // assumes that the words' vectors are orthogonal, and that each has a length of the square root
    // of its number of letters.
    void estimate_cosines(int side, size_t first, std::span<const Token> words) {
        const size_t own_stride = side == 0 ? size(1) : 1;
        const size_t other_stride = side == 0 ? 1 : size(1);
        joined_cosines_.assign(wholes_.size(), 0);
        float letters = 0;
        for (size_t i = 0; i < words.size(); ++i) {
            const auto weight = static_cast<float>(words[i].word->size);
            const float length = std::sqrt(weight);
            const float* cosines = &cosines_[(first + i) * own_stride];
            for (size_t j = 0; j < wholes_.size(); ++j) {
                joined_cosines_[j] += length * cosines[wholes_[j] * other_stride];
            }
            letters += weight;
        }
        const float length = std::sqrt(letters);
        for (float& sum : joined_cosines_) {
            sum = std::min(sum / length, 1.F);
        }
    }

    void propose_acronyms(int side) {
        for (size_t j = 0; j < size(1 - side); ++j) {
            const Token& whole = token(1 - side, j);
            if (!is_free(1 - side, j) || whole.role != Role::word || whole.word->latin_size < 2) {
                continue;
            }
            for (size_t first = 0; first + whole.word->latin_size <= size(side); ++first) {
                if (const size_t count = spelled_out(side, first, whole.word->latin())) {
                    AlignedPair pair;
                    pair.reason = Reason::acronym;
                    pair.log_odds = rules.acronym_log_odds;
                    propose(pair, side, first, count, j);
                }
            }
        }
    }

    // Returns how many unpaired words from `first` on spell the acronym `letters`, or 0 if they do
    // not. The acronym may skip a minor word inside the run.
    size_t spelled_out(int side, size_t first, Text letters) const {
        size_t at = first;
        for (; !letters.empty() && at < size(side) && is_free(side, at); ++at) {
            if (token(side, at).word->initial() == letters.front()) {
                letters.remove_prefix(1);
            } else if (at == first || !token(side, at).is_minor()) {
                return 0;
            }
        }
        return letters.empty() ? at - first : 0;
    }
};

}  // namespace name_model
