// Stage 4: pairs the words of two readings. tests/name_model/reference has the same in plain
// Python.
//
// What is written the same is paired first: runs of words against one word, then single words.
// Among the rest, the links with the best log_odds are taken until none is left.
#pragma once

#include "name_model/links.hpp"

namespace name_model {

class Pairing {
public:
    const Rules& rules;
    std::array<const Parse*, 2> sides{};
    Vec<Link> links;         // in the order of the first side
    bool is_turned = false;  // the first side is the right reading

    Pairing(const TokenPairClassifier& judge, const Rules& settings)
        : rules(settings), linker_(judge, settings) {}

    // The result is the same for either order of the readings.
    void pair(const Parse& left, const Parse& right, Grammar grammar) {
        const auto order = [](const Token& token) {
            return std::tuple(token.word->hash, token.flags, token.word->marks);
        };
        is_turned =
            std::ranges::lexicographical_compare(right.tokens, left.tokens, {}, order, order);
        sides = is_turned ? std::array{&right, &left} : std::array{&left, &right};
        linker_.start(*sides[0], *sides[1], grammar);
        links.clear();
        for (const int side : {0, 1}) {
            link_of_[side].assign(size(side), NONE);
        }
        offer_same();
        take_best();
        if (has_unpaired(0) && has_unpaired(1)) {
            offer_alike();
            if (grammar == ORGANISATION) {
                offer_acronyms(0);
                offer_acronyms(1);
            }
            take_best();
        }
        std::ranges::sort(links, {}, [](const Link& link) { return link.first[0]; });
        for (u32 number = 0; number < links.size(); ++number) {
            mark(links[number], number);
        }
    }

    size_t size(int side) const {
        return sides[side]->tokens.size();
    }
    const Token& token(int side, size_t position) const {
        return sides[side]->tokens[position];
    }
    std::span<const Token> run(const Link& link, int side) const {
        return {&token(side, link.first[side]), link.count[side]};
    }
    const Link* link_of(int side, size_t position) const {
        const u32 number = link_of_[side][position];
        return number == NONE ? nullptr : &links[number];
    }

private:
    struct Offer {
        float merit;
        u32 displacement;
        Link link;

        // Between equals, words in like places pair first.
        auto rank() const {
            return std::tuple(-merit, displacement, link.first, link.count, link.reason);
        }
    };

    Linker linker_;
    std::array<Vec<u32>, 2> link_of_;
    Vec<Offer> offers_;
    Vec<float> cosines_;  // of each two unpaired words

    bool is_free(int side, size_t first, size_t count = 1) const {
        return std::ranges::all_of(std::span(link_of_[side]).subspan(first, count),
                                   [](u32 number) { return number == NONE; });
    }

    bool has_unpaired(int side) const {
        return std::ranges::find(link_of_[side], NONE) != link_of_[side].end();
    }

    void mark(const Link& link, u32 number) {
        for (const int side : {0, 1}) {
            std::fill_n(&link_of_[side][link.first[side]], link.count[side], number);
        }
    }

    // `count` words of `side`, from `first` on, with word `other` of the other side.
    void offer(Link link, int side, size_t first, size_t count, size_t other) {
        link.first[side] = static_cast<u16>(first);
        link.count[side] = static_cast<u16>(count);
        link.first[1 - side] = static_cast<u16>(other);
        const float merit = link.log_odds + rules.join_bonus * static_cast<float>(count - 1);
        const bool is_minor = token(side, first).is_minor() || token(1 - side, other).is_minor();
        const size_t displacement = std::max(first, other) - std::min(first, other);
        offers_.push_back(
            {merit, static_cast<u32>(displacement + (is_minor ? Cells::MOST_WORDS : 0)), link});
    }

    void take_best() {
        std::ranges::sort(offers_, {}, &Offer::rank);
        for (const Offer& offered : offers_) {
            const Link& link = offered.link;
            if (is_free(0, link.first[0], link.count[0]) &&
                is_free(1, link.first[1], link.count[1])) {
                mark(link, 0);
                links.push_back(link);
            }
        }
        offers_.clear();
    }

    // Calls `visit` with the start and the words of each run of several unpaired words.
    template <class Visit>
    void each_run(int side, Visit&& visit) const {
        for (size_t first = 0; first + 1 < size(side); ++first) {
            const size_t most = std::min<size_t>(rules.longest_join, size(side) - first);
            for (size_t count = 2; count <= most && is_free(side, first, count); ++count) {
                visit(first, std::span(&token(side, first), count));
            }
        }
    }

    void offer_same() {
        for (size_t i = 0; i < size(0); ++i) {
            for (size_t j = 0; j < size(1); ++j) {
                if (token(0, i).word->hash == token(1, j).word->hash) {
                    offer(linker_.certain(), 0, i, 1, j);
                }
            }
        }
        for (const int side : {0, 1}) {
            each_run(side, [&](size_t first, std::span<const Token> words) {
                const u64 hash = Linker::joined_hash(words);
                for (size_t j = 0; j < size(1 - side); ++j) {
                    if (token(1 - side, j).word->hash == hash) {
                        offer(linker_.certain(), side, first, words.size(), j);
                    }
                }
            });
        }
    }

    void offer_alike() {
        cosines_.resize(size(0) * size(1));
        for (size_t i = 0; i < size(0); ++i) {
            for (size_t j = 0; j < size(1) && is_free(0, i); ++j) {
                if (!is_free(1, j)) {
                    continue;
                }
                const float likeness = cosine(*token(0, i).vector, *token(1, j).vector);
                cosines_[i * size(1) + j] = likeness;
                if (const auto link = linker_.of_words(i, j, likeness)) {
                    offer(*link, 0, i, 1, j);
                }
            }
        }
        offer_joins(0);
        offer_joins(1);
    }

    void offer_joins(int side) {
        each_run(side, [&](size_t first, std::span<const Token> words) {
            if (std::ranges::any_of(words, &Token::is_code)) {
                return;
            }
            for (size_t j = 0; j < size(1 - side); ++j) {
                const Token& whole = token(1 - side, j);
                if (!is_free(1 - side, j) || whole.is_minor() || whole.is_code() ||
                    whole.is_initial()) {
                    continue;
                }
                const float likeness = joined_cosine(side, first, words, j);
                if (const auto link = linker_.of_join(side, words, j, likeness)) {
                    offer(*link, side, first, words.size(), j);
                }
            }
        });
    }

    // As if the words' vectors were at right angles, and each as long as the root of its size.
    float joined_cosine(int side, size_t first, std::span<const Token> words, size_t other) const {
        float sum = 0;
        float letters = 0;
        for (size_t i = first; i < first + words.size(); ++i) {
            const auto weight = static_cast<float>(token(side, i).word->size);
            sum +=
                std::sqrt(weight) * cosines_[side == 0 ? i * size(1) + other : other * size(1) + i];
            letters += weight;
        }
        return std::min(sum / std::sqrt(letters), 1.F);
    }

    void offer_acronyms(int side) {
        for (size_t j = 0; j < size(1 - side); ++j) {
            const Token& whole = token(1 - side, j);
            if (!is_free(1 - side, j) || whole.role != Role::word || whole.word->latin_size < 2) {
                continue;
            }
            for (size_t first = 0; first < size(side); ++first) {
                if (const size_t count = spelled_out(side, first, whole.word->latin())) {
                    Link link;
                    link.reason = Reason::acronym;
                    link.log_odds = rules.acronym_odds;
                    offer(link, side, first, count, j);
                }
            }
        }
    }

    // How many unpaired words from `first` on have these letters for their initials, or 0. A minor
    // word inside the run may lack its letter.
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
