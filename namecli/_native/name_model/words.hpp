// Described words: a record, a vector and some keys for each. Indexes store these bytes.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "common/hashing.hpp"
#include "common/simd.hpp"
#include "common/strings.hpp"

namespace name_model {

using i8 = std::int8_t;

// A vector has the length NORM. Its components stay within LARGEST, so that processors can
// multiply them as bytes without overflow.
constexpr size_t DIMENSIONS = 64;
constexpr int NORM = 160;
constexpr int LARGEST = 63;
using Vector = std::array<i8, DIMENSIONS>;

#ifdef __x86_64__
// The instruction wants one side unsigned, so the other takes its signs.
WITH_AVX2 inline int dot_with_avx2(const Vector& a, const Vector& b) {
    __m256i pairs = _mm256_setzero_si256();
    for (size_t half = 0; half < 2; ++half) {
        const __m256i x = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(a.data()) + half);
        const __m256i y = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(b.data()) + half);
        pairs = _mm256_add_epi16(pairs,
                                 _mm256_maddubs_epi16(_mm256_abs_epi8(x), _mm256_sign_epi8(y, x)));
    }
    const __m256i eight = _mm256_madd_epi16(pairs, _mm256_set1_epi16(1));
    __m128i four = _mm_add_epi32(_mm256_castsi256_si128(eight), _mm256_extracti128_si256(eight, 1));
    four = _mm_add_epi32(four, _mm_unpackhi_epi64(four, four));
    return _mm_cvtsi128_si32(four) + _mm_extract_epi32(four, 1);
}
#endif

inline int dot(const Vector& a, const Vector& b) {
#ifdef __x86_64__
    if (has_avx2) {
        return dot_with_avx2(a, b);
    }
#endif
    int sum = 0;
    for (size_t i = 0; i < DIMENSIONS; ++i) {
        sum += a[i] * b[i];
    }
    return sum;
}

inline float cosine(const Vector& a, const Vector& b) {
    return static_cast<float>(dot(a, b)) * (1.F / (NORM * NORM));
}

inline void add_to(std::array<int, DIMENSIONS>& sums, const Vector& vector) {
    for (size_t i = 0; i < DIMENSIONS; ++i) {
        sums[i] += vector[i];
    }
}

inline Vector normalised(const std::array<int, DIMENSIONS>& sums) {
    std::int64_t square = 1;
    for (const int sum : sums) {
        square += std::int64_t{sum} * sum;
    }
    const auto scale = static_cast<float>(NORM / std::sqrt(static_cast<double>(square)));
    Vector out{};
    for (size_t i = 0; i < DIMENSIONS; ++i) {
        // Shifted above zero, where cutting off the fraction rounds alike on both sides.
        const float shifted = static_cast<float>(sums[i]) * scale + (NORM + 0.5F);
        out[i] = static_cast<i8>(std::clamp(static_cast<int>(shifted) - NORM, -LARGEST, LARGEST));
    }
    return out;
}

// Words and sounds are hashed as polynomials, so that the hash of two texts in a row follows from
// their own hashes.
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

// What the tables of a model are sorted by.
inline u32 table_hash(u64 hash) {
    return static_cast<u32>(mix(mix(hash)));
}

inline u8 saturated(size_t value) {
    return static_cast<u8>(std::min<size_t>(value, UINT8_MAX));
}

// Something that a word may stand for: syllables of one language, or the name behind a nickname.
struct Key {
    u32 sound;
    u8 language;
    u8 cost;  // how unlikely this reading of the word is
    u8 sound_size;
    u8 pieces;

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

// A row of `namecli.name_model.embeddings.Usage`, which says what each field means.
struct TermFrequencies {
    u8 given;
    u8 family;
    u8 organisation;
    u8 eastern;
    u8 dispensable;
    u8 western;
    u8 familiarity;

    u8 personal() const {
        return std::max(given, family);
    }
    // Its place in a table by the level among organisations, then by that among people.
    size_t cell() const {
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

    u64 hash;  // of its own letters
    u32 first_key;
    u16 marks;      // a hash of its letters with their tone marks, or 0 if it has none
    u16 languages;  // a bit for each that its keys are in
    TermFrequencies usage;
    u8 key_count;
    u8 script;
    u8 size;
    u8 latin_size;
    u8 is_syllabic;  // it is a plain spelling of Chinese, Korean or Vietnamese syllables
    std::array<char, LONGEST + 2 * MARGIN> marked;  // its start in Latin letters, between marks

    Text latin() const {
        return {marked.data() + MARGIN, latin_size};
    }
    // In Latin letters, and short enough to be a single one.
    bool is_syllable() const {
        constexpr size_t longest_syllable = 6;
        return (is_syllabic != 0 || usage.western != 0) && script == LATIN &&
               size <= longest_syllable;
    }
    char initial() const {
        return marked[MARGIN];
    }
};
static_assert(sizeof(Word) == 64 && std::has_unique_object_representations_v<Word>);

// All that is known of one word, wherever it is kept.
struct Described {
    const Word* word;
    const Vector* vector;
    Text text;
};

template <class T>
std::span<const T> records_in(const View<u8>& bytes) {
    if (bytes.size() == 0) {
        return {};
    }
    require(bytes.size() % sizeof(T) == 0 &&
            reinterpret_cast<uintptr_t>(bytes.data()) % alignof(T) == 0);
    return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
}

template <class T>
nb::object as_bytes(Vec<T>&& records) {
    const auto owner = std::make_shared<Vec<T>>(std::move(records));
    return export_buffer(owner, owner->data(), owner->size() * sizeof(T), 1, "B");
}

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
    Described operator[](size_t number) const {
        return {&word(number), &vectors_[number], texts_[number]};
    }
    // In the order of their identities.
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

// The first position whose hash is at least `wanted`. Hashes are spread evenly, so two guesses
// land within a few places of it.
inline size_t seek(const View<u32>& ascending, u32 wanted) {
    const auto size = static_cast<std::int64_t>(ascending.size());
    if (size == 0) {
        return 0;
    }
    std::int64_t at = static_cast<std::int64_t>(u64{wanted} * ascending.size() >> 32);
    for (int guess = 0; guess < 2; ++guess) {
        const std::int64_t missing = (std::int64_t{wanted} - ascending[at]) / 2;
        at = std::clamp<std::int64_t>(at + (missing * size >> 31), 0, size - 1);
    }
    while (at > 0 && ascending[at - 1] >= wanted) {
        --at;
    }
    while (at < size && ascending[at] < wanted) {
        ++at;
    }
    return static_cast<size_t>(at);
}

inline bool is_moderate(float weight) {
    return std::abs(weight) < 1e4;
}

// One named entry of a model's data, which may come from any file.
template <class T>
T entry(const nb::dict& data, const char* name) {
    require(data.contains(name), "a table is missing");
    try {
        return nb::cast<T>(data[name]);
    } catch (const nb::cast_error&) {
        throw Damaged("a table is of the wrong type");
    }
}

}  // namespace name_model
