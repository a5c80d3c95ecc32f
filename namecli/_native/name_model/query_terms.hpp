// Turns a query into terms, which are query terms as in a search engine and not the parser's terms.
// A term stands for one or more of the query's words, and lists the words of the list that may
// match them. Most terms are one word with its neighbours. The others are exact look-ups: of an
// initial or a number, of adjacent words concatenated, or of half of a word.
//
// Sets of the query's words are bit masks, with a bit for each distinct major word.
#pragma once

#include "name_model/neighbours.hpp"
#include "name_model/preranker.hpp"

namespace name_model {

struct QueryTerm {
    u16 bits;                   // the query's words that it stands for
    const Neighbourhood* near;  // null for an exact look-up, whose one word is `only`
    Neighbour only;
    size_t posting_count;  // summed over its neighbours
    bool is_whole_name;

    std::span<const Neighbour> neighbours() const {
        return near != nullptr ? std::span<const Neighbour>(near->words) : std::span(&only, 1);
    }
};

// Finds the neighbours for a whole batch of queries at once. `load` then gives the terms of one
// query.
class Query {
public:
    Cell cell;
    Vec<QueryTerm> terms;
    Vec<Entry> entries;  // the distinct major words, in the order of their bits
    Vec<const Vector*> vectors;

    Query(const PairClassifier& classifier, const InvertedIndex& index, NeighbourFinder& neighbours,
          const Cells& queries, const SearchParameters& parameters)
        : classifier_(classifier), index_(index), queries_(queries), parameters_(parameters) {
        Vec<Lookup> wanted;
        slots_.assign(2 * queries.vocabulary.size(), NONE);
        for (size_t query = 0; query < queries.size(); ++query) {
            for (const Part part : {Part::excerpt, Part::whole}) {
                load_cell(query, part);
                add_lookups(wanted);
            }
        }
        neighbours_ = neighbours(queries.vocabulary, wanted);
    }

    void load(size_t query, Part part) {
        load_cell(query, part);
        terms.clear();
        entries.clear();
        vectors.clear();
        const Parse* previous = nullptr;
        for (const Parse& parse : cell.parses()) {
            bits_.clear();
            for (const Token& token : parse.tokens) {
                bits_.push_back(bit_of(parse, token));
                add_word(parse, token, bits_.back());
            }
            if (previous == nullptr || !std::ranges::equal(parse.tokens, previous->tokens, {},
                                                           &Token::number, &Token::number)) {
                add_joins(parse);
            }
            previous = &parse;
        }
    }

private:
    const PairClassifier& classifier_;
    const InvertedIndex& index_;
    const Cells& queries_;
    const SearchParameters& parameters_;
    std::vector<Neighbours> neighbours_;
    // Positions in `neighbours_`. Each word of the queries has two: as part of a name, and as a
    // whole name.
    Vec<u32> slots_;
    Vec<u16> bits_;  // for each token of the current parse
    Vec<Key> keys_;

    void load_cell(size_t query, Part part) {
        cell.load(queries_, query, part);
        cell.narrow(classifier_.rules.sure_kind_log_odds);
    }

    void add_lookups(Vec<Lookup>& wanted) {
        for (const Parse& parse : cell.parses()) {
            for (const Token& token : parse.tokens) {
                u32& slot = slots_[slot_of(parse, token)];
                if (slot == NONE && has_neighbours(parse, token)) {
                    slot = static_cast<u32>(wanted.size());
                    wanted.push_back({token.number, parse.majors <= 1});
                }
            }
        }
    }

    static bool is_major(const Parse& parse, const Token& token) {
        return !token.is_minor() || parse.majors == 0;
    }

    static bool has_neighbours(const Parse& parse, const Token& token) {
        return is_major(parse, token) && !token.is_exact_only() && !token.is_initial();
    }

    static size_t slot_of(const Parse& parse, const Token& token) {
        return 2 * size_t{token.number} + (parse.majors <= 1 ? 1 : 0);
    }

    // Returns the token's bit, and adds its entry if it is new. A word that occurs twice in one
    // parse gets two bits.
    u16 bit_of(const Parse& parse, const Token& token) {
        if (!is_major(parse, token)) {
            return WordMatch::BY_MINOR;
        }
        const std::span before(parse.tokens.data(), &token);
        auto repeats = std::ranges::count(before, token.number, &Token::number);
        size_t at = 0;
        while (at < entries.size() && (entries[at].word != token.number || repeats-- > 0)) {
            ++at;
        }
        if (at == entries.size()) {
            entries.push_back(Entry::of(token, false, classifier_.word_weights));
            vectors.push_back(token.vector);
        }
        return 1U << at % WordMatch::WORDS;
    }

    void add(const QueryTerm& term) {
        const auto is_same = [&](const QueryTerm& other) {
            return other.near == term.near && other.only.word == term.only.word &&
                   other.bits == term.bits;
        };
        if (std::ranges::none_of(terms, is_same)) {
            terms.push_back(term);
        }
    }

    void add_word(const Parse& parse, const Token& token, u16 bit) {
        if (has_neighbours(parse, token)) {
            const Neighbourhood* near = neighbours_[slots_[slot_of(parse, token)]].get();
            add({bit, near, {NONE, 0}, near->posting_count, parse.majors <= 1});
        } else {
            add_exact(table_hash(token.word->hash), bit, parse.majors <= 1);
        }
    }

    void add_exact(u32 hash, u16 bits, bool is_whole_name, u8 nearness = UINT8_MAX) {
        index_.each_word(hash, [&](u32 word) {
            const PostingRange range = index_.postings_of(word);
            add({bits, nullptr, {word, nearness, range}, range.count(), is_whole_name});
        });
    }

    u16 bits_of(size_t first, size_t count) const {
        u16 bits = 0;
        for (const u16 bit : std::span(bits_).subspan(first, count)) {
            bits |= bit;
        }
        return bits == WordMatch::BY_MINOR ? bits : static_cast<u16>(bits & ~WordMatch::BY_MINOR);
    }

    void add_joins(const Parse& parse) {
        const Rules& rules = classifier_.rules;
        const std::span<const Token> tokens = parse.tokens;
        for (size_t first = 0; first < tokens.size(); ++first) {
            const size_t most = std::min<size_t>(rules.longest_join, tokens.size() - first);
            for (size_t count = 2; count <= most; ++count) {
                const u64 hash = PairFinder::joined_hash(tokens.subspan(first, count));
                if (index_.may_have_word(hash)) {
                    add_exact(table_hash(hash), bits_of(first, count), false);
                }
                add_digits_as_letters(tokens.subspan(first, count), bits_of(first, count),
                                      count == tokens.size());
            }
        }
        if (tokens.size() > rules.longest_join) {  // a listed name may have lost all its spaces
            add_exact(table_hash(PairFinder::joined_hash(tokens)), bits_of(0, tokens.size()),
                      false);
        }
        if (parse.eastern > 0) {
            each_joined_key(parse, rules.syllable_languages, keys_, [&](const Key& key, size_t i) {
                if (key.cost <= parameters_.max_key_cost) {
                    add_exact(key_hash(key), bits_of(i, 2), false);
                }
            });
        }
        for (size_t i = 0; i < tokens.size(); ++i) {
            if (has_neighbours(parse, tokens[i])) {
                add_halves(*tokens[i].word, bits_[i]);
            }
        }
    }

    // Lets `9RINCH` find `GRINCH`. A digit stands for two letters at most.
    void add_digits_as_letters(std::span<const Token> run, u16 bits, bool is_whole_name) {
        if (!are_tied(run) || std::ranges::find(run, Role::number, &Token::role) == run.end()) {
            return;
        }
        std::array<u64, 2> hashes{};
        for (const Token& token : run) {
            for (const char& byte : token.word->latin()) {
                const Text letters =
                    byte >= '0' && byte <= '9' ? LIKE_DIGIT[byte - '0'] : Text(&byte, 1);
                hashes[0] = hashes[0] * BASE + static_cast<u8>(letters.front());
                hashes[1] = hashes[1] * BASE + static_cast<u8>(letters.back());
            }
        }
        for (const u64 hash : hashes) {
            add_exact(table_hash(hash), bits, is_whole_name);
        }
    }

    // Splits a word that may be two words of the list, with the space left out or mistyped as a
    // letter. Each half also gets a spare high bit, so that it counts as a second match for the
    // other half.
    void add_halves(const Word& word, u16 bit) {
        const u8 nearness = parameters_.strong_nearness - 1;
        u64 start = 0;
        for (size_t size = 1; size + 1 < word.latin_size && word.script == LATIN; ++size) {
            start = start * BASE + static_cast<u8>(word.latin()[size - 1]);
            if (size < 2 || !index_.may_have_word(start)) {
                continue;
            }
            const size_t rest = word.size - size;
            const u64 end = word.hash - start * POWERS[rest];
            const auto add_with = [&](u64 second) {
                if (index_.may_have_word(second)) {
                    add_exact(table_hash(start), bit | WordMatch::BY_MINOR >> 1, false, nearness);
                    add_exact(table_hash(second), bit | WordMatch::BY_MINOR >> 2, false, nearness);
                }
            };
            add_with(end);
            if (std::min(size, rest - 1) >= parameters_.shortest_typo) {
                add_with(end - static_cast<u8>(word.latin()[size]) * POWERS[rest - 1]);
            }
        }
    }
};

}  // namespace name_model
