// What leads from a word to the names that hold it, and from a sound to the words that have it.
#pragma once

#include <numeric>

#include "likeness/cells.hpp"
#include "likeness/keys.hpp"
#include "likeness/rules.hpp"

namespace likeness {

// A name that holds some word, and what else it holds: that settles most names unseen.
struct Posting {
    static constexpr u32 NOTHING = NONE;
    static constexpr u32 SEVERAL = NONE - 1;
    u32 name;
    u32 partner;
};

// Marks a minor word among a name's distinct words.
constexpr u32 MINOR = 1U << 31;

inline u32 sound_hash(const Key& key) {
    return table_hash(key.identity());
}

// The initials of a reading's major words, hashed as the word that they would make.
inline u64 acronym_hash(const Reading& reading) {
    u64 hash = 0;
    for (const Token& token : reading.tokens) {
        hash = token.is_minor() ? hash : hash * BASE + static_cast<u8>(token.word->initial());
    }
    return hash;
}

inline bool has_acronym(const Cell& cell, const Reading& reading) {
    return (reading.flags & ORGANISATION) != 0 && reading.majors > 2 && cell.leaning > 0;
}

// Calls `visit` with each key of each two syllables in a row, and the place of the first.
template <class Visit>
void each_joined_key(const Reading& reading, u32 languages, Vec<Key>& keys, Visit&& visit) {
    for (size_t i = 0; i + 1 < reading.tokens.size(); ++i) {
        const Word& first = *reading.tokens[i].word;
        const Word& second = *reading.tokens[i + 1].word;
        const bool are_syllables = first.is_syllabic != 0 && second.is_syllabic != 0;
        if (are_syllables && first.script == LATIN && second.script == LATIN) {
            join_keys(reading.keys(i), reading.keys(i + 1), languages, UINT8_MAX, keys);
            for (const Key& key : keys) {
                if (key.pieces == 2) {
                    visit(key, i);
                }
            }
        }
    }
}

// Builds the arrays of `Postings`.
class Poster {
public:
    Poster(const Cells& names, const Rules& rules) : names_(names), rules_(rules) {
        require(names.vocabulary.size() + names.size() < MINOR, "the list is too long");
    }

    nb::tuple build() {
        without_gil([&] {
            list_words();
            read_names();
            post();
            std::ranges::sort(sounds_);
            sounds_.erase(std::ranges::unique(sounds_).begin(), sounds_.end());
        });
        Vec<u32> hashes(sounds_.size());
        Vec<u32> owners(sounds_.size());
        for (size_t i = 0; i < sounds_.size(); ++i) {
            hashes[i] = static_cast<u32>(sounds_[i] >> 32);
            owners[i] = static_cast<u32>(sounds_[i]);
        }
        return nb::make_tuple(to_python(std::move(name_starts_)), to_python(std::move(name_words_)),
                              to_python(std::move(starts_)), to_python(std::move(postings_)),
                              to_python(std::move(hashes)), to_python(std::move(owners)));
    }

private:
    const Cells& names_;
    const Rules& rules_;
    Vec<u32> name_starts_{0};
    Vec<u32> name_words_;
    Vec<u32> starts_;
    Vec<u8> postings_;
    Vec<u64> sounds_;

    void add_sound(u32 hash, size_t owner) {
        sounds_.push_back(u64{hash} << 32 | owner);
    }

    void list_words() {
        const Vocabulary& vocabulary = names_.vocabulary;
        for (size_t number = 0; number < vocabulary.size(); ++number) {
            const Word& word = vocabulary.word(number);
            add_sound(table_hash(word.hash), number);
            for (const Key& key : vocabulary.keys(word)) {
                add_sound(sound_hash(key), number);
            }
        }
    }

    void read_names() {
        Cell cell;
        Vec<Key> keys;
        for (size_t name = 0; name < names_.size(); ++name) {
            cell.load(names_, name);
            for (const Reading& reading : cell.readings()) {
                for (const Token& token : reading.tokens) {
                    add_word(token.number, token.is_minor() && reading.majors > 0);
                }
                if (reading.eastern > 0) {
                    each_joined_key(reading, rules_.syllable_languages, keys,
                                    [&](const Key& key, size_t i) {
                                        add_sound(sound_hash(key), reading.tokens[i].number);
                                    });
                }
                if (has_acronym(cell, reading)) {
                    add_sound(table_hash(acronym_hash(reading)), names_.vocabulary.size() + name);
                }
            }
            name_starts_.push_back(static_cast<u32>(name_words_.size()));
        }
    }

    // A word is minor only if it is so in every reading.
    void add_word(u32 word, bool is_minor) {
        for (size_t i = name_starts_.back(); i < name_words_.size(); ++i) {
            if ((name_words_[i] & ~MINOR) == word) {
                name_words_[i] = is_minor ? name_words_[i] : word;
                return;
            }
        }
        name_words_.push_back(is_minor ? word | MINOR : word);
    }

    void post() {
        starts_.assign(names_.vocabulary.size() + 2, 0);
        for (const u32 word : name_words_) {
            starts_[(word & ~MINOR) + 2] += word < MINOR;
        }
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        postings_.resize(starts_.back() * sizeof(Posting));
        auto* const postings = reinterpret_cast<Posting*>(postings_.data());
        for (u32 name = 0; name < names_.size(); ++name) {
            const u32 first = name_starts_[name];
            const u32 count = name_starts_[name + 1] - first;
            for (u32 i = 0; i < count; ++i) {
                const u32 other = count == 2 ? name_words_[first + 1 - i] : Posting::SEVERAL;
                const u32 partner = other < MINOR ? other : Posting::SEVERAL;
                if (const u32 word = name_words_[first + i]; word < MINOR) {
                    postings[starts_[word + 1]++] = {name, count == 1 ? Posting::NOTHING : partner};
                }
            }
        }
        starts_.pop_back();
    }
};

struct Postings {
    View<u32> name_starts;
    View<u32> name_words;  // each name's distinct words
    View<u32> starts;
    View<u8> postings;  // by word
    View<u32> sound_hashes;
    View<u32> sound_owners;  // a word, or for an acronym the count of words plus a name

    std::span<const Posting> of(u32 word) const {
        const std::span<const Posting> all = records_in<Posting>(postings);
        const auto [first, last] = span_of(starts, word, all.size());
        return all.subspan(first, last - first);
    }

    std::span<const u32> words_of(u32 name) const {
        const auto [first, last] = span_of(name_starts, name, name_words.size());
        return {name_words.data() + first, last - first};
    }

    template <class Visit>
    void each_owner(u32 hash, Visit&& visit) const {
        size_t at = seek(sound_hashes, hash);
        for (; at < sound_hashes.size() && sound_hashes[at] == hash; ++at) {
            visit(sound_owners.at(at));
        }
    }
};

}  // namespace likeness
