// The inverted index of a list of names. It has three parts:
// - The term dictionary maps a hash to words of the list. A word is entered under its spelling and
//   under each of its keys. The hash of an acronym maps straight to names.
// - The postings of each word list the names that contain it.
// - The forward index lists the words of each name, for the pre-ranker.
//
// inverted_index_builder.hpp builds it. Indexes store these bytes, so their layout must not change.
#pragma once

#include <numeric>

#include "name_model/cells.hpp"
#include "name_model/key_table.hpp"
#include "name_model/rules.hpp"

namespace name_model {

// Packs a word's first Latin letter and two flags into seven bits.
struct FirstLetter {
    static constexpr size_t LETTERS = 32;
    static constexpr u8 IS_INITIAL = 32;
    static constexpr u8 IS_NON_LATIN = 64;

    static u8 of(const Word& word) {
        const bool is_initial =
            word.size == 1 && word.script != HAN && word.script != HANGUL && word.initial() > '9';
        return static_cast<u8>(word.initial()) % LETTERS | (is_initial ? IS_INITIAL : 0) |
               (word.script != LATIN ? IS_NON_LATIN : 0);
    }
};

// An entry of the forward index: one word of a name, with all that the pre-ranker needs of it
// except its embedding.
struct Entry {
    u32 word;
    u8 weight;
    u8 smoothed;
    u8 first_letter;
    u8 size : 7;      // in Latin letters
    u8 is_minor : 1;  // in every parse

    static Entry of(const Token& token, bool is_minor, const View<float>& weights) {
        const TermFrequencies& frequencies = token.word->frequencies;
        return {token.number,
                static_cast<u8>(UINT8_MAX * weights.at(frequencies.table_position())),
                frequencies.smoothed,
                FirstLetter::of(*token.word),
                token.word->latin_size,
                is_minor};
    }
};

// What the forward index stores of a name as a whole.
struct NameSummary {
    u32 first_entry;
    u8 optional_words;  // how many major words its shortest parse leaves out
    u8 kind_log_odds;   // from 0 for a person to 16 for an organisation
    u16 is_noisy;       // the cell holds other text besides the name

    bool is_surely_organisation() const {
        return kind_log_odds >= 12;
    }

    static NameSummary of(const Cell& cell, std::span<const Entry> entries, size_t first_entry) {
        const size_t majors =
            std::ranges::count_if(entries, [](Entry e) { return e.is_minor == 0; });
        size_t fewest = majors;
        for (const Parse& parse : cell.parses()) {
            fewest = std::min(fewest, parse.majors);
        }
        return {static_cast<u32>(first_entry), saturated(majors - fewest),
                static_cast<u8>(std::clamp(cell.known_kind_log_odds() + 8, 0.F, 16.F)),
                (cell.flags & NOISY) != 0};
    }
};

// Another word of a posting's name, packed with its first letter.
struct OtherWord {
    static constexpr u32 MOST_WORDS = 1U << 25;
    u32 bits;

    static OtherWord of(const Entry& entry) {
        return {entry.word << 7 | entry.first_letter};
    }
    u32 word() const {
        return bits >> 7;
    }
    u8 first_letter() const {
        return bits & 127;
    }
};

// A name that contains some word. The posting also carries two of the name's other words, so that
// the search can reject most names without a look at the forward index.
struct Posting {
    static constexpr u32 NOTHING = NONE;
    u32 name : 31;
    u32 has_more : 1;  // the name has further words than these
    // Its two heaviest other words. If it has only one, that one is there twice.
    std::array<OtherWord, 2> other_words;

    bool is_alone() const {
        return other_words[0].bits == NOTHING;
    }
};

inline u32 key_hash(const Key& key) {
    return table_hash(key.identity());
}

// The initials of a parse's major words, hashed as the word that they would make.
inline u64 acronym_hash(const Parse& parse) {
    u64 hash = 0;
    for (const Token& token : parse.tokens) {
        hash = token.is_minor() ? hash : hash * BASE + static_cast<u8>(token.word->initial());
    }
    return hash;
}

inline bool has_acronym(const Cell& cell, const Parse& parse) {
    return (parse.flags & ORGANISATION) != 0 && parse.majors > 2 && cell.kind_log_odds > 0;
}

// Lets `LTER Network` find `Long Term Ecological Research Network`. It calls `visit` with two
// hashes: the first major word with the initials of the others, and the last major word with the
// initials of the others. In a name of two words, the other word is itself taken for the initials.
template <class Visit>
void each_partial_acronym(const Cell& cell, const Parse& parse, Visit&& visit) {
    constexpr size_t longest = 7;  // it only bounds the size of the table
    if ((parse.flags & ORGANISATION) == 0 || parse.majors < 2 || cell.kind_log_odds <= 0) {
        return;
    }
    const auto is_major = [](const Token& token) {
        return !token.is_minor();
    };
    const Token& first = *std::find_if(parse.tokens.begin(), parse.tokens.end(), is_major);
    const Token& last = *std::find_if(parse.tokens.rbegin(), parse.tokens.rend(), is_major);
    for (const Token* kept : {&first, &last}) {
        u64 hash = 0;
        size_t letters = 0;
        for (const Token& token : parse.tokens) {
            if (is_major(token) && &token != kept) {
                const bool is_whole = parse.majors == 2;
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

// Calls `visit` with each key of two adjacent syllables, and with the position of the first. This
// lets `Xiao Yu` find `Hsiaoyu`.
template <class Visit>
void each_joined_key(const Parse& parse, u32 languages, Vec<Key>& keys, Visit&& visit) {
    for (size_t i = 0; i + 1 < parse.tokens.size(); ++i) {
        const Word& first = *parse.tokens[i].word;
        const Word& second = *parse.tokens[i + 1].word;
        if (first.is_syllable() && second.is_syllable()) {
            join_keys(parse.keys(i), parse.keys(i + 1), languages, UINT8_MAX, keys);
            for (const Key& key : keys) {
                if (key.pieces == 2) {
                    visit(key, i);
                }
            }
        }
    }
}

// Where a word's postings lie. They form two lists, which `InvertedIndex::lone` and `others`
// return.
struct PostingRange {
    u32 first;
    u32 middle;
    u32 last;

    size_t count() const {
        return last - first;
    }
};

class InvertedIndex {
public:
    InvertedIndex(View<u8> summaries, View<u8> entries, View<u32> starts, View<u8> postings,
                  View<u32> term_hashes, View<u32> term_targets, View<u8> bloom_filter)
        : owners_{std::move(summaries), std::move(entries), std::move(postings)},
          summaries_(records_in<NameSummary>(owners_[0])),
          entries_(records_in<Entry>(owners_[1])),
          postings_(records_in<Posting>(owners_[2])),
          starts_(std::move(starts)),
          term_hashes_(std::move(term_hashes)),
          term_targets_(std::move(term_targets)),
          bloom_filter_(std::move(bloom_filter)) {
        require(!summaries_.empty() && starts_.size() > 0 && bloom_filter_.size() > 0);
    }

    size_t name_count() const {
        return summaries_.size() - 1;
    }
    size_t word_count() const {
        return starts_.size() / 2;
    }

    PostingRange postings_of(u32 word) const {
        const auto [first, middle] = span_of(starts_, 2 * size_t{word}, postings_.size());
        return {first, middle, span_of(starts_, 2 * size_t{word} + 1, postings_.size()).second};
    }
    void prefetch_postings_of(u32 word) const {
        __builtin_prefetch(starts_.data() + std::min(2 * size_t{word}, starts_.size()));
    }

    // The names that can be found through this word only, because their other words are initials,
    // minor or optional.
    std::span<const Posting> lone(const PostingRange& postings) const {
        return postings_.subspan(postings.first, postings.middle - postings.first);
    }
    std::span<const Posting> others(const PostingRange& postings) const {
        return postings_.subspan(postings.middle, postings.last - postings.middle);
    }
    void prefetch(const PostingRange& postings) const {
        __builtin_prefetch(postings_.data() + std::max(postings.last, 1U) - 1);
    }

    const NameSummary& summary(u32 name) const {
        require(name < name_count());
        return summaries_[name];
    }

    std::span<const Entry> words_of(u32 name) const {
        const u32 first = summary(name).first_entry;
        const u32 last = summaries_[name + 1].first_entry;
        require(first <= last && last <= entries_.size());
        return entries_.subspan(first, last - first);
    }

    void prefetch_summary(u32 name) const {
        __builtin_prefetch(&summary(name));
    }
    void prefetch_words(u32 name) const {
        __builtin_prefetch(words_of(name).data());
    }

    // Calls `visit` with each word that has this hash for its spelling or for one of its keys.
    template <class Visit>
    void each_word(u32 hash, Visit&& visit) const {
        each_target(hash, 0, word_count(), visit);
    }

    // Asks the Bloom filter whether some word may be spelled so, which is far quicker than
    // `each_word`.
    bool may_have_word(u64 hash) const {
        const auto [byte, bits] = bloom_bits(hash, bloom_filter_.size());
        return (bloom_filter_[byte] & bits) == bits;
    }

    // Returns a hash's byte and bits in the Bloom filter. All three bits lie in one byte, so a test
    // costs one memory access.
    static std::pair<size_t, u8> bloom_bits(u64 hash, size_t bytes) {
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

    // Calls `visit` with each name that has this acronym.
    template <class Visit>
    void each_name(u32 hash, Visit&& visit) const {
        each_target(hash, word_count(), name_count(), visit);
    }

private:
    std::array<View<u8>, 3> owners_;
    std::span<const NameSummary> summaries_;  // and one more, where the last name's entries end
    std::span<const Entry> entries_;
    std::span<const Posting> postings_;
    View<u32> starts_;
    View<u32> term_hashes_;
    View<u32> term_targets_;  // a word's number, or the number of words plus a name's
    View<u8> bloom_filter_;

    template <class Visit>
    void each_target(u32 hash, size_t first, size_t count, Visit& visit) const {
        size_t at = seek(term_hashes_, hash);
        for (; at < term_hashes_.size() && term_hashes_[at] == hash; ++at) {
            if (const size_t target = term_targets_.at(at) - first; target < count) {
                visit(static_cast<u32>(target));
            }
        }
    }
};

}  // namespace name_model
