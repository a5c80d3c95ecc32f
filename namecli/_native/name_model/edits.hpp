// Edit distances between two words: the plain count, and the costs of a weighted alignment of their
// letters.
#pragma once

#include "name_model/alphabet.hpp"
#include "scorers/edit_distance.hpp"

namespace name_model {

// The optimal string alignment distance between two texts of at most Word::LONGEST bytes, by Myers'
// bit-parallel algorithm. A transposition is one edit.
inline u32 edit_count(Text left, Text right) {
    std::array<u32, 256> masks;  // NOLINT: only the entries of these letters are set and read
    for (const Text text : {left, right}) {
        for (const char letter : text) {
            masks[static_cast<u8>(letter)] = 0;
        }
    }
    for (size_t i = 0; i < left.size(); ++i) {
        masks[static_cast<u8>(left[i])] |= 1U << i;
    }
    BitColumn<u32> column;
    for (const char letter : right) {
        column.advance<true>(masks[static_cast<u8>(letter)]);
    }
    return column_distance(column.VP, column.VN, left.size(), right.size());
}

// Two words of one script are compared in that script, and others in Latin letters.
inline u32 edit_count(const EncodedWord& a, const EncodedWord& b) {
    if (a.word->script == LATIN || a.word->script != b.word->script) {
        return edit_count(a.word->latin(), b.word->latin());
    }
    EditPattern pattern(true);
    Vec<u32> points;
    pattern.assign(a.text);
    decode(b.text, points);
    return std::min<u32>(pattern.distance(points.data(), points.size(), Word::LONGEST),
                         Word::LONGEST);
}

// The costs of substituting and of skipping letters, and a rough pronunciation.
// `tools.builders.scorer.letters` makes the tables.
class LetterCosts {
public:
    explicit LetterCosts(const nb::dict& tables)
        : classes_(field<View<u8>>(tables, "classes")),
          replacing_(field<View<u8>>(tables, "replacing")),
          skipping_(field<View<u8>>(tables, "skipping")),
          sounds_(field<View<u8>>(tables, "sounds")),
          doubling_(field<u8>(tables, "doubling")) {
        require(classes_.size() == 256 && skipping_.size() == 256 &&
                replacing_.size() == LETTERS * LETTERS && sounds_.size() == LETTERS * LETTERS);
    }

    u8 class_of(char letter) const {
        return classes_[static_cast<u8>(letter)];
    }
    bool is_vowel(char letter) const {
        return class_of(letter) == VOWEL;
    }
    u32 replacing(char one, char other) const {
        return one == other ? 0 : replacing_[cell(one, other)];
    }
    // The cost of an insertion or deletion, which is lower for a doubled letter. This reads
    // `letter[-1]`, for which a word's record has a margin.
    u32 skipping(const char* letter) const {
        return letter[0] == letter[-1] ? doubling_ : skipping_[static_cast<u8>(*letter)];
    }

    // A rough pronunciation, in which each letter's sound depends on the next letter.
    void pronounce(Text word, std::string& out) const {
        for (size_t i = 0; i < word.size(); ++i) {
            const char next = i + 1 < word.size() ? word[i + 1] : '\0';
            const auto sound = static_cast<char>(sounds_[cell(word[i], next)]);
            if (sound != 0 && (out.empty() || out.back() != sound)) {
                out.push_back(sound);
            }
        }
    }

private:
    static constexpr size_t LETTERS = 32;
    static constexpr u8 VOWEL = 1;
    View<u8> classes_;
    View<u8> replacing_;
    View<u8> skipping_;
    View<u8> sounds_;
    u32 doubling_;

    static size_t cell(char one, char other) {
        return static_cast<u8>(one) % LETTERS * LETTERS + static_cast<u8>(other) % LETTERS;
    }
};

}  // namespace name_model
