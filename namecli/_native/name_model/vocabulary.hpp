// The distinct words of a list or of a batch of queries, as word_encoder.hpp encodes them. Each has
// a record of fixed size (`Word`), an embedding (`Vector`) and some keys (`Key`). Indexes store
// these bytes, so their layout must not change.
#pragma once

#include "common/hashing.hpp"
#include "name_model/stored_data.hpp"
#include "name_model/vectors.hpp"

namespace name_model {

// Words and sounds have polynomial (Rabin-Karp) hashes. The hash of a concatenation, or of a word
// with one edit, can therefore be computed without building the text.
constexpr u64 BASE = 0x9E3779B97F4A7C15;
constexpr size_t LONGEST_HASHED = 255;
inline constexpr std::array<u64, LONGEST_HASHED + 1> POWERS = [] {
    std::array<u64, LONGEST_HASHED + 1> powers{1};
    for (size_t i = 1; i < powers.size(); ++i) {
        powers[i] = powers[i - 1] * BASE;
    }
    return powers;
}();

inline u64 hash_points(std::span<const u32> points) {
    u64 hash = 0;
    for (const u32 point : points) {
        hash = hash * BASE + point;
    }
    return hash;
}

// The 32-bit hash by which the tables of a model and the inverted index are sorted.
inline u32 table_hash(u64 hash) {
    return static_cast<u32>(mix(mix(hash)));
}

inline u8 saturated(size_t value) {
    return static_cast<u8>(std::min<size_t>(value, UINT8_MAX));
}

// One thing that a word may stand for: a sequence of syllables in one language, or the full name
// behind a nickname. Like a phonetic code, it makes words that share it comparable. See
// key_table.hpp.
struct Key {
    u32 sound;  // the hash of the syllables or of the full name
    u8 language;
    u8 cost;  // minus the log-probability of this key, in eighths of a nat
    u8 sound_size;
    u8 pieces;  // how many entries of the key table it is made of

    u64 identity() const {
        return u64{language} << 32 | sound;
    }
    Key followed_by(const Key& next) const {
        return {sound * static_cast<u32>(POWERS[next.sound_size]) + next.sound, language,
                saturated(cost + next.cost), saturated(sound_size + next.sound_size),
                saturated(pieces + next.pieces)};
    }
};
constexpr size_t LANGUAGES = 16;

// The values of `tools.builders.scorer.letters.Script`.
enum Script : u8 { LATIN, CYRILLIC, GREEK, ARABIC, HEBREW, KANA, HANGUL, HAN, INDIC, THAI, OTHER };
constexpr size_t SCRIPTS = OTHER + 1;

// `namecli.name_model.embeddings.TermFrequencies` documents these fields.
struct TermFrequencies {
    u8 given;
    u8 family;
    u8 organisation;
    u8 eastern;
    u8 dispensable;
    u8 western;
    u8 smoothed;

    u8 personal() const {
        return std::max(given, family);
    }
    // The word's position in a table whose rows are the levels among organisations, and whose
    // columns are the levels among people.
    size_t table_position() const {
        constexpr size_t levels = 16;
        return organisation * levels + personal();
    }
};

constexpr char START_MARK = '^';
constexpr char END_MARK = '$';
constexpr char UNREADABLE = '_';

struct Word {
    static constexpr size_t LONGEST = 32;
    static constexpr size_t MARGIN = 2;

    u64 hash;  // of its folded letters, in its own script
    u32 first_key;
    u16 marks;      // a hash of its letters with their tone marks, or 0 if it has none
    u16 languages;  // a bit for each language in which it has a key
    TermFrequencies frequencies;
    u8 key_count;
    u8 script;
    u8 size;
    u8 latin_size;
    u8 is_syllabic;  // it is a plain spelling of Chinese, Korean or Vietnamese syllables
    // Its romanisation, cut to LONGEST letters and padded with START_MARK and END_MARK.
    std::array<char, LONGEST + 2 * MARGIN> marked;

    Text latin() const {
        return {marked.data() + MARGIN, latin_size};
    }
    // Whether it could be a single romanised syllable.
    bool is_syllable() const {
        constexpr size_t longest_syllable = 6;
        return (is_syllabic != 0 || frequencies.western != 0) && script == LATIN &&
               size <= longest_syllable;
    }
    char initial() const {
        return marked[MARGIN];
    }
};
static_assert(sizeof(Word) == 64 && std::has_unique_object_representations_v<Word>);

// A view of one word's record, embedding and text.
struct EncodedWord {
    const Word* word;
    const Vector* vector;
    Text text;
};

// Records are checked as they are used, so that opening a large index touches none of them.
class Vocabulary {
public:
    Vocabulary(Strings texts, View<u8> words, View<u8> vectors, View<u8> keys)
        : texts_(std::move(texts)),
          owners_{std::move(words), std::move(vectors), std::move(keys)},
          words_(records_in<Word>(owners_[0])),
          vectors_(records_in<Vector>(owners_[1])),
          keys_(records_in<Key>(owners_[2])) {
        require(words_.size() == texts_.size() && vectors_.size() == texts_.size(),
                "its words and their descriptions differ in number");
    }

    size_t size() const {
        return words_.size();
    }
    const Word& word(size_t number) const {
        require(number < size());
        const Word& found = words_[number];
        require(found.latin_size <= Word::LONGEST && found.script < SCRIPTS && found.size > 0,
                "a word's record is out of range");
        return found;
    }
    const Vector& vector(size_t number) const {
        require(number < size());
        return vectors_[number];
    }
    void prefetch(size_t number) const {
        if (number < size()) {
            __builtin_prefetch(&words_[number]);
            __builtin_prefetch(&vectors_[number]);
        }
    }
    EncodedWord operator[](size_t number) const {
        return {&word(number), &vectors_[number], texts_[number]};
    }
    // A word's keys are sorted by `Key::identity`.
    std::span<const Key> keys(const Word& of) const {
        require(size_t{of.first_key} + of.key_count <= keys_.size());
        require((of.key_count == 0) == (of.languages == 0), "a word's keys are missing");
        return keys_.subspan(of.first_key, of.key_count);
    }

private:
    Strings texts_;
    std::array<View<u8>, 3> owners_;
    std::span<const Word> words_;
    std::span<const Vector> vectors_;
    std::span<const Key> keys_;
};

}  // namespace name_model
