// Folds a word's letters, romanises them, and cuts them into the character n-grams ("grams") from
// which its subword embedding is summed.
#pragma once

#include <string>

#include "name_model/vocabulary.hpp"

namespace name_model {

// `letters` are the folded code points, and `latin` is their romanisation. `marks` is as in `Word`.
struct Spelling {
    Vec<u32> letters;
    std::string latin;
    Script script = LATIN;
    u16 marks = 0;
};

// The tables of `tools.builders.scorer.letters`.
class Alphabet {
public:
    static constexpr size_t LONGEST_READ = 48;  // letters of a word
    static constexpr size_t LONGEST_GRAM = 4;
    static constexpr size_t MOST_GRAMS = (LONGEST_GRAM + 1 + 2 + 3) * (LONGEST_READ + 2);

    explicit Alphabet(const nb::dict& tables)
        : points_(field<View<u32>>(tables, "points")),
          folds_(field<View<u32>>(tables, "folds")),
          scripts_(field<View<u8>>(tables, "scripts")),
          latin_(field<Strings>(tables, "latin")),
          consonants_(field<View<u8>>(tables, "consonants")),
          vowels_(field<View<u8>>(tables, "vowels")),
          longest_grams_(field<View<u8>>(tables, "longest_grams")) {
        require(consonants_.size() == 256 && vowels_.size() == 256 &&
                longest_grams_.size() == SCRIPTS &&
                std::ranges::max(longest_grams_) <= LONGEST_GRAM);
    }

    void spell(Text text, Spelling& out) const {
        out.letters.clear();
        out.latin.clear();
        out.script = LATIN;
        bool is_marked = false;
        for_each_code_point(text, [&](u32 point) {
            if (point < 0x80) {
                out.letters.push_back(point);
                out.latin.push_back(static_cast<char>(point));
                return;
            }
            const size_t at = std::ranges::lower_bound(points_, point) - points_.begin();
            if (at == points_.size() || points_[at] != point) {
                out.letters.push_back(point);
                out.script = out.script == LATIN ? OTHER : out.script;
                return;
            }
            require(scripts_.at(at) < SCRIPTS);
            out.letters.push_back(folds_.at(at));
            out.latin += latin_.at(at);
            out.script = std::max(out.script, static_cast<Script>(scripts_[at]));
            is_marked |= scripts_[at] == LATIN;
        });
        out.marks = is_marked ? static_cast<u16>(hash_bytes(text.data(), text.size()) | 1) : 0;
    }

    // Returns the sound class of a Latin consonant, or 0 for a letter that a skeleton leaves out.
    u8 consonant(char letter) const {
        return consonants_[static_cast<u8>(letter)];
    }

    // Whether words in two scripts may start with the same sound. Arabic and Hebrew do not show
    // which vowel a word starts with, so any vowel agrees with them.
    bool start_alike(const Word& a, const Word& b) const {
        const auto is_abjad = [](const Word& word) {
            return word.script == ARABIC || word.script == HEBREW;
        };
        const u8 groups =
            vowels_[static_cast<u8>(a.initial())] & vowels_[static_cast<u8>(b.initial())];
        return consonant(a.initial()) == consonant(b.initial()) &&
               (groups != 0 || is_abjad(a) || is_abjad(b));
    }

    // Writes the consonant skeleton: the classes of the consonants, with repeats collapsed as in
    // Soundex.
    void skeleton(Text latin, std::string& out) const {
        out.clear();
        for (const char letter : latin) {
            const auto sound = static_cast<char>(consonant(letter));
            if (sound != 0 && (out.empty() || out.back() != sound)) {
                out.push_back(sound);
            }
        }
    }

    // Calls `emit` with the hash of each gram: the n-grams of the letters, each letter with the
    // third of the word that it lies in, and the n-grams of the skeleton. A word in another script
    // also gets the short n-grams of its romanisation, so that a script with little training data
    // benefits from the others.
    template <class Emit>
    void grams(const Spelling& word, Emit&& emit) const {
        const size_t size = std::min(word.letters.size(), LONGEST_READ);
        const std::span letters(word.letters.data(), size);
        const Text latin = Text(word.latin).substr(0, LONGEST_READ);
        ngrams(LETTERS, letters, 1, longest_grams_[word.script], emit);
        for (size_t i = 0; i < size; ++i) {
            emit(mix(mix(u64{letters[i]} << 8 | (3 * i / size) << 4 | PLACED_LETTER)));
        }
        std::string consonants;
        skeleton(latin, consonants);
        ngrams(CONSONANTS, consonants, 2, 3, emit);
        if (word.script != LATIN) {
            ngrams(LETTERS, latin, 1, 3, emit);
        }
    }

private:
    enum Gram : u8 { LETTERS = 1, PLACED_LETTER, CONSONANTS };

    View<u32> points_;
    View<u32> folds_;
    View<u8> scripts_;
    Strings latin_;
    View<u8> consonants_;
    View<u8> vowels_;
    View<u8> longest_grams_;

    // Emits every n-gram of `shortest` to `longest` symbols, with a boundary mark at each end of
    // the word.
    template <class Symbols, class Emit>
    static void ngrams(Gram kind, const Symbols& symbols, size_t shortest, size_t longest,
                       Emit& emit) {
        std::array<u32, LONGEST_READ + 2> marked{START_MARK};
        std::copy(symbols.begin(), symbols.end(), marked.begin() + 1);
        const size_t size = symbols.size() + 2;
        marked[size - 1] = END_MARK;
        for (size_t start = 0; start + 1 < size; ++start) {
            u64 hash = kind;
            for (size_t length = 1; length <= longest && start + length <= size; ++length) {
                hash = hash * BASE + marked[start + length - 1];
                if (length >= shortest && start + length > 1) {
                    emit(mix(mix(hash)));
                }
            }
        }
    }
};

// The hashing trick: maps a gram or a feature to a row of a table of weights.
inline u32 row_of(u64 hash, size_t rows) {
    return static_cast<u32>((hash & UINT32_MAX) * rows >> 32);
}

}  // namespace name_model
