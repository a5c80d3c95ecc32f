// Stage 2, encoding: gives a word its record, its subword embedding and its keys.
//
// The embedding is built as in fastText. Each character n-gram of the word is hashed to a row of a
// learned table, the rows are summed, and the sum is normalised. Any word therefore has a vector,
// even one that training never saw, and spellings of one name lie close together in any script.
#pragma once

#include "name_model/alphabet.hpp"
#include "name_model/key_table.hpp"

namespace name_model {

class WordEncoder {
public:
    const Alphabet alphabet;

    explicit WordEncoder(const nb::dict& model)
        : alphabet(field<nb::dict>(model, "alphabet")),
          key_table_(field<nb::dict>(model, "pieces")),
          rows_owner_(field<View<u8>>(model, "gram_vectors")),
          rows_(records_in<Vector>(rows_owner_)),
          known_(field<View<u32>>(field<nb::dict>(model, "usage"), "hashes")),
          frequencies_owner_(field<View<u8>>(field<nb::dict>(model, "usage"), "levels")),
          frequencies_(records_in<TermFrequencies>(frequencies_owner_)),
          syllabic_languages_(field<u16>(field<nb::dict>(model, "pieces"), "syllabic_languages")),
          plain_cost_(field<u8>(field<nb::dict>(model, "pieces"), "plain_cost")) {
        require(!rows_.empty() && frequencies_.size() == known_.size());
    }

    // Returns the record with the word's term frequencies, which the model stores as "usage".
    // `add_keys` fills in the rest.
    Word record(const Spelling& spelling) const {
        Word word{};
        word.hash = hash_points(spelling.letters);
        word.marks = spelling.marks;
        word.script = spelling.script;
        word.size = saturated(std::max<size_t>(spelling.letters.size(), 1));
        word.marked.fill(END_MARK);
        std::fill_n(word.marked.begin(), Word::MARGIN, START_MARK);
        word.latin_size = saturated(spelling.latin.copy(&word.marked[Word::MARGIN], Word::LONGEST));
        const u32 wanted = table_hash(word.hash);
        if (const size_t at = seek(known_, wanted); at < known_.size() && known_[at] == wanted) {
            word.frequencies = frequencies_[at];
        }
        return word;
    }

    Vector vector(const Spelling& spelling) const {
        std::array<const Vector*, Alphabet::MOST_GRAMS> rows;  // NOLINT: filled up to `count`
        size_t count = 0;
        alphabet.grams(spelling, [&](u64 gram) {
            rows[count] = &rows_[row_of(gram, rows_.size())];
            __builtin_prefetch(rows[count++]);
        });
        std::array<int, DIMENSIONS> sums{};
        constexpr size_t rows_in_16_bits = 256;
        for (size_t first = 0; first < count; first += rows_in_16_bits) {
            std::array<std::int16_t, DIMENSIONS> some{};
            for (size_t row = first; row < std::min(count, first + rows_in_16_bits); ++row) {
                for (size_t i = 0; i < DIMENSIONS; ++i) {
                    some[i] = static_cast<std::int16_t>(some[i] + (*rows[row])[i]);
                }
            }
            std::ranges::transform(sums, some, sums.begin(), std::plus<>());
        }
        return normalised(sums);
    }

    void add_keys(const Spelling& spelling, KeyTable::Paths& paths, Word& word,
                  Vec<Key>& to) const {
        const std::span<const Key> keys = key_table_.keys_of(spelling.letters, paths);
        word.first_key = static_cast<u32>(to.size());
        word.key_count = saturated(keys.size());
        for (const Key& key : keys) {
            word.languages |= 1U << key.language;
            word.is_syllabic |= (syllabic_languages_ >> key.language & 1) != 0 &&
                                (key.cost <= plain_cost_ || word.script != LATIN);
        }
        word.is_syllabic &= word.frequencies.western == 0;
        append(to, keys.data(), keys.size());
    }

private:
    KeyTable key_table_;
    View<u8> rows_owner_;
    std::span<const Vector> rows_;
    View<u32> known_;
    View<u8> frequencies_owner_;
    std::span<const TermFrequencies> frequencies_;
    u32 syllabic_languages_;
    u32 plain_cost_;
};

}  // namespace name_model
