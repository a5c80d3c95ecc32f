// A query as the search needs it: its distinct words, and the listed words that each leads to.
#pragma once

#include "name_model/neighbours.hpp"
#include "name_model/sieve.hpp"

namespace name_model {

struct Anchor {
    u16 bits;                   // the query's words that it stands for
    const Neighbourhood* near;  // or else `only`
    Neighbour only;
    size_t holders;
    bool is_whole_name;

    std::span<const Neighbour> neighbours() const {
        return near != nullptr ? std::span<const Neighbour>(near->words) : std::span(&only, 1);
    }
};

class Anchors {
public:
    Cell cell;
    Vec<Anchor> anchors;
    Vec<Entry> entries;  // the distinct major words, in the order of their bits
    Vec<const Vector*> vectors;

    Anchors(const PairClassifier& classifier, const Postings& postings, NeighbourFinder& neighbours,
            const Cells& queries, const SearchParameters& reach)
        : decider_(classifier), postings_(postings), queries_(queries), reach_(reach) {
        Vec<Wanted> wanted;
        slots_.assign(2 * queries.vocabulary.size(), NONE);
        for (size_t query = 0; query < queries.size(); ++query) {
            load_cell(query);
            for (const Parse& reading : cell.parses()) {
                for (const Token& token : reading.tokens) {
                    u32& slot = slots_[slot_of(reading, token)];
                    if (slot == NONE && has_neighbours(reading, token)) {
                        slot = static_cast<u32>(wanted.size());
                        wanted.push_back({token.number, reading.majors <= 1});
                    }
                }
            }
        }
        neighbours_ = neighbours(queries.vocabulary, wanted);
    }

    void load(size_t query) {
        load_cell(query);
        anchors.clear();
        entries.clear();
        vectors.clear();
        const Parse* previous = nullptr;
        for (const Parse& reading : cell.parses()) {
            bits_.clear();
            for (const Token& token : reading.tokens) {
                bits_.push_back(bit_of(reading, token));
                add_word(reading, token, bits_.back());
            }
            if (previous == nullptr || !std::ranges::equal(reading.tokens, previous->tokens, {},
                                                           &Token::number, &Token::number)) {
                add_joins(reading);
            }
            previous = &reading;
        }
    }

private:
    const PairClassifier& decider_;
    const Postings& postings_;
    const Cells& queries_;
    const SearchParameters& reach_;
    std::vector<Neighbours> neighbours_;
    Vec<u32> slots_;  // in `neighbours_`, for each word of the queries and then as a whole name
    Vec<u16> bits_;   // of the reading's words
    Vec<Key> keys_;

    void load_cell(size_t query) {
        cell.load(queries_, query);
        cell.narrow(decider_.rules.sure_leaning);
    }

    static bool is_major(const Parse& reading, const Token& token) {
        return !token.is_minor() || reading.majors == 0;
    }

    static bool has_neighbours(const Parse& reading, const Token& token) {
        return is_major(reading, token) && !token.is_code() && !token.is_initial();
    }

    static size_t slot_of(const Parse& reading, const Token& token) {
        return 2 * size_t{token.number} + (reading.majors <= 1 ? 1 : 0);
    }

    // A word that a reading holds twice has two bits.
    u16 bit_of(const Parse& reading, const Token& token) {
        if (!is_major(reading, token)) {
            return Mark::BY_MINOR;
        }
        const std::span before(reading.tokens.data(), &token);
        auto repeats = std::ranges::count(before, token.number, &Token::number);
        size_t at = 0;
        while (at < entries.size() && (entries[at].word != token.number || repeats-- > 0)) {
            ++at;
        }
        if (at == entries.size()) {
            entries.push_back(Entry::of(token, false, decider_.word_weights));
            vectors.push_back(token.vector);
        }
        return 1U << at % Mark::WORDS;
    }

    void add(const Anchor& anchor) {
        const auto is_same = [&](const Anchor& other) {
            return other.near == anchor.near && other.only.word == anchor.only.word &&
                   other.bits == anchor.bits;
        };
        if (std::ranges::none_of(anchors, is_same)) {
            anchors.push_back(anchor);
        }
    }

    void add_word(const Parse& reading, const Token& token, u16 bit) {
        if (has_neighbours(reading, token)) {
            const Neighbourhood* near = neighbours_[slots_[slot_of(reading, token)]].get();
            add({bit, near, {NONE, 0}, near->holders, reading.majors <= 1});
        } else {
            add_sound(table_hash(token.word->hash), bit, reading.majors <= 1);
        }
    }

    void add_sound(u32 hash, u16 bits, bool is_whole_name, u8 nearness = UINT8_MAX) {
        postings_.each_word(hash, [&](u32 word) {
            const Holders holders = postings_.holders_of(word);
            add({bits, nullptr, {word, nearness, holders}, holders.count(), is_whole_name});
        });
    }

    u16 bits_of(size_t first, size_t count) const {
        u16 bits = 0;
        for (const u16 bit : std::span(bits_).subspan(first, count)) {
            bits |= bit;
        }
        return bits == Mark::BY_MINOR ? bits : static_cast<u16>(bits & ~Mark::BY_MINOR);
    }

    void add_joins(const Parse& reading) {
        const Rules& rules = decider_.rules;
        const std::span<const Token> tokens = reading.tokens;
        for (size_t first = 0; first < tokens.size(); ++first) {
            const size_t most = std::min<size_t>(rules.longest_join, tokens.size() - first);
            for (size_t count = 2; count <= most; ++count) {
                const u64 hash = Linker::joined_hash(tokens.subspan(first, count));
                if (postings_.may_have_word(hash)) {
                    add_sound(table_hash(hash), bits_of(first, count), false);
                }
            }
        }
        if (reading.eastern > 0) {
            each_joined_key(reading, rules.syllable_languages, keys_,
                            [&](const Key& key, size_t i) {
                                if (key.cost <= reach_.dearest_key) {
                                    add_sound(sound_hash(key), bits_of(i, 2), false);
                                }
                            });
        }
        for (size_t i = 0; i < tokens.size(); ++i) {
            if (has_neighbours(reading, tokens[i])) {
                add_halves(*tokens[i].word, bits_[i]);
            }
        }
    }

    // Two listed words written solid, or with a letter for their space. Each half also has a bit of
    // its own, to count as a second word.
    void add_halves(const Word& word, u16 bit) {
        const u8 nearness = reach_.strong_nearness - 1;
        u64 start = 0;
        for (size_t size = 1; size + 1 < word.latin_size && word.script == LATIN; ++size) {
            start = start * BASE + static_cast<u8>(word.latin()[size - 1]);
            if (size < 2 || !postings_.may_have_word(start)) {
                continue;
            }
            const size_t rest = word.size - size;
            const u64 end = word.hash - start * POWERS[rest];
            const auto add_with = [&](u64 second) {
                if (postings_.may_have_word(second)) {
                    add_sound(table_hash(start), bit | Mark::BY_MINOR >> 1, false, nearness);
                    add_sound(table_hash(second), bit | Mark::BY_MINOR >> 2, false, nearness);
                }
            };
            add_with(end);
            if (std::min(size, rest - 1) >= reach_.shortest_slip) {
                add_with(end - static_cast<u8>(word.latin()[size]) * POWERS[rest - 1]);
            }
        }
    }
};

}  // namespace name_model
