// What leads from a word to the names that hold it, and from a sound to the words that have it.
// Indexes store these bytes.
#pragma once

#include <functional>
#include <ranges>

#include <numeric>

#include "name_model/cells.hpp"
#include "name_model/keys.hpp"
#include "name_model/rules.hpp"

namespace name_model {

// A word's first letter, and two flags, in seven bits.
struct Head {
    static constexpr size_t LETTERS = 32;
    static constexpr u8 IS_INITIAL = 32;
    static constexpr u8 IS_FOREIGN = 64;

    static u8 of(const Word& word) {
        const bool is_initial =
            word.size == 1 && word.script != HAN && word.script != HANGUL && word.initial() > '9';
        return static_cast<u8>(word.initial()) % LETTERS | (is_initial ? IS_INITIAL : 0) |
               (word.script != LATIN ? IS_FOREIGN : 0);
    }
};

// One of a name's distinct words, with all that the sieve asks about it but its vector.
struct Entry {
    u32 word;
    u8 weight;
    u8 familiarity;
    u8 head;
    u8 size : 7;      // in Latin letters
    u8 is_minor : 1;  // in every reading

    static Entry of(const Token& token, bool is_minor, const View<float>& weights) {
        const TermFrequencies& usage = token.word->usage;
        return {token.number,           static_cast<u8>(UINT8_MAX * weights.at(usage.cell())),
                usage.familiarity,      Head::of(*token.word),
                token.word->latin_size, is_minor};
    }
};

// A name at a glance.
struct Outline {
    u32 first_entry;
    u8 spare;    // the major words that its shortest reading does without
    u8 leaning;  // from 0 for a person to 16 for an organisation
    u16 unused;

    static Outline of(const Cell& cell, std::span<const Entry> entries, size_t first_entry) {
        const size_t majors =
            std::ranges::count_if(entries, [](Entry e) { return e.is_minor == 0; });
        size_t fewest = majors;
        for (const Parse& reading : cell.parses()) {
            fewest = std::min(fewest, reading.majors);
        }
        return {static_cast<u32>(first_entry), saturated(majors - fewest),
                static_cast<u8>(std::clamp(cell.known_leaning() + 8, 0.F, 16.F)), 0};
    }
};

// Another word of a name, and its head.
struct Partner {
    static constexpr u32 MOST_WORDS = 1U << 25;
    u32 bits;

    static Partner of(const Entry& entry) {
        return {entry.word << 7 | entry.head};
    }
    u32 word() const {
        return bits >> 7;
    }
    u8 head() const {
        return bits & 127;
    }
};

// A name that holds some word, and what else it holds: that settles most names unseen.
struct Posting {
    static constexpr u32 NOTHING = NONE;
    u32 name : 31;
    u32 has_more : 1;                 // words than these
    std::array<Partner, 2> partners;  // its heaviest other words; a single one is there twice

    bool is_alone() const {
        return partners[0].bits == NOTHING;
    }
};

inline u32 sound_hash(const Key& key) {
    return table_hash(key.identity());
}

// The initials of a reading's major words, hashed as the word that they would make.
inline u64 acronym_hash(const Parse& reading) {
    u64 hash = 0;
    for (const Token& token : reading.tokens) {
        hash = token.is_minor() ? hash : hash * BASE + static_cast<u8>(token.word->initial());
    }
    return hash;
}

inline bool has_acronym(const Cell& cell, const Parse& reading) {
    return (reading.flags & ORGANISATION) != 0 && reading.majors > 2 && cell.leaning > 0;
}

// Calls `visit` with a hash for the first major word beside the initials of the others, and one for
// the last. So `LTER Network` meets `Long Term Ecological Research Network`: in a name of two
// words, one that is short enough stands for initials.
template <class Visit>
void each_partial_acronym(const Cell& cell, const Parse& reading, Visit&& visit) {
    constexpr size_t longest = 7;  // it only bounds the size of the table
    if ((reading.flags & ORGANISATION) == 0 || reading.majors < 2 || cell.leaning <= 0) {
        return;
    }
    auto majors = reading.tokens | std::views::filter(std::not_fn(&Token::is_minor));
    for (const Token* kept : {&majors.front(), &majors.back()}) {
        u64 hash = 0;
        size_t letters = 0;
        for (const Token& token : majors) {
            if (&token != kept) {
                const bool is_whole = reading.majors == 2;
                hash = hash * BASE +
                       (is_whole ? token.word->hash : static_cast<u8>(token.word->initial()));
                letters += is_whole ? token.word->size : 1;
            }
        }
        if (letters <= longest) {
            visit(mix(mix(hash)) + kept->word->hash);
        }
    }
}

// Calls `visit` with each key of each two syllables in a row, and the place of the first.
template <class Visit>
void each_joined_key(const Parse& reading, u32 languages, Vec<Key>& keys, Visit&& visit) {
    for (size_t i = 0; i + 1 < reading.tokens.size(); ++i) {
        const Word& first = *reading.tokens[i].word;
        const Word& second = *reading.tokens[i + 1].word;
        if (first.is_syllable() && second.is_syllable()) {
            join_keys(reading.keys(i), reading.keys(i + 1), languages, UINT8_MAX, keys);
            for (const Key& key : keys) {
                if (key.pieces == 2) {
                    visit(key, i);
                }
            }
        }
    }
}

// Where a word's two lists of postings lie.
struct Holders {
    u32 first;
    u32 middle;
    u32 last;

    size_t count() const {
        return last - first;
    }
};

class Postings {
public:
    Postings(View<u8> outlines, View<u8> entries, View<u32> starts, View<u8> postings,
             View<u32> sound_hashes, View<u32> sound_owners, View<u8> presence)
        : owners_{std::move(outlines), std::move(entries), std::move(postings)},
          outlines_(records_in<Outline>(owners_[0])),
          entries_(records_in<Entry>(owners_[1])),
          postings_(records_in<Posting>(owners_[2])),
          starts_(std::move(starts)),
          sound_hashes_(std::move(sound_hashes)),
          sound_owners_(std::move(sound_owners)),
          presence_(std::move(presence)) {
        require(!outlines_.empty() && starts_.size() > 0 && presence_.size() > 0);
    }

    size_t name_count() const {
        return outlines_.size() - 1;
    }
    size_t word_count() const {
        return starts_.size() / 2;
    }

    Holders holders_of(u32 word) const {
        const auto [first, middle] = span_of(starts_, 2 * size_t{word}, postings_.size());
        return {first, middle, span_of(starts_, 2 * size_t{word} + 1, postings_.size()).second};
    }
    void prefetch_holders_of(u32 word) const {
        __builtin_prefetch(starts_.data() + std::min(2 * size_t{word}, starts_.size()));
    }

    // The names in which nothing else could be found: their other words are initials, or minor.
    std::span<const Posting> lone(const Holders& holders) const {
        return postings_.subspan(holders.first, holders.middle - holders.first);
    }
    std::span<const Posting> others(const Holders& holders) const {
        return postings_.subspan(holders.middle, holders.last - holders.middle);
    }
    void prefetch(const Holders& holders) const {
        __builtin_prefetch(postings_.data() + std::max(holders.last, 1U) - 1);
    }

    const Outline& outline(u32 name) const {
        require(name < name_count());
        return outlines_[name];
    }

    std::span<const Entry> words_of(u32 name) const {
        const u32 first = outline(name).first_entry;
        const u32 last = outlines_[name + 1].first_entry;
        require(first <= last && last <= entries_.size());
        return entries_.subspan(first, last - first);
    }

    void prefetch_outline(u32 name) const {
        __builtin_prefetch(&outline(name));
    }
    void prefetch_words(u32 name) const {
        __builtin_prefetch(words_of(name).data());
    }

    // The words that are spelled or may sound like this.
    template <class Visit>
    void each_word(u32 hash, Visit&& visit) const {
        each_owner(hash, 0, word_count(), visit);
    }

    // False for all but a few hashes that no word is spelled as, and far quicker than a search.
    bool may_have_word(u64 hash) const {
        const auto [byte, bits] = presence_of(hash, presence_.size());
        return (presence_[byte] & bits) == bits;
    }

    // A Bloom filter in which a word's bits share one byte.
    static std::pair<size_t, u8> presence_of(u64 hash, size_t bytes) {
        static constexpr auto THREE_BITS = [] {
            std::array<u8, 512> all{};
            for (size_t i = 0; i < all.size(); ++i) {
                all[i] = static_cast<u8>(1U << i % 8 | 1U << i / 8 % 8 | 1U << i / 64);
            }
            return all;
        }();
        const u64 spread = hash * BASE;
        return {(spread >> 32) * bytes >> 32, THREE_BITS[(spread >> 23) % THREE_BITS.size()]};
    }

    // The names that have this acronym.
    template <class Visit>
    void each_name(u32 hash, Visit&& visit) const {
        each_owner(hash, word_count(), name_count(), visit);
    }

private:
    std::array<View<u8>, 3> owners_;
    std::span<const Outline> outlines_;  // and one more, where the last name's entries end
    std::span<const Entry> entries_;
    std::span<const Posting> postings_;
    View<u32> starts_;
    View<u32> sound_hashes_;
    View<u32> sound_owners_;  // words, and after them names
    View<u8> presence_;

    template <class Visit>
    void each_owner(u32 hash, size_t first, size_t count, Visit& visit) const {
        size_t at = seek(sound_hashes_, hash);
        for (; at < sound_hashes_.size() && sound_hashes_[at] == hash; ++at) {
            if (const size_t owner = sound_owners_.at(at) - first; owner < count) {
                visit(static_cast<u32>(owner));
            }
        }
    }
};

}  // namespace name_model
