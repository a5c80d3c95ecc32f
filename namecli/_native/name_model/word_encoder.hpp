// Stage 2: gives a word its record, its vector and its keys.
#pragma once

#include "name_model/alphabet.hpp"
#include "name_model/keys.hpp"

namespace name_model {

class WordEncoder {
public:
    const Alphabet alphabet;

    explicit WordEncoder(const nb::dict& model)
        : alphabet(entry<nb::dict>(model, "alphabet")),
          pieces_(entry<nb::dict>(model, "pieces")),
          rows_owner_(entry<View<u8>>(model, "gram_vectors")),
          rows_(records_in<Vector>(rows_owner_)),
          known_(entry<View<u32>>(entry<nb::dict>(model, "usage"), "hashes")),
          usages_owner_(entry<View<u8>>(entry<nb::dict>(model, "usage"), "levels")),
          usages_(records_in<TermFrequencies>(usages_owner_)),
          syllabic_languages_(entry<u16>(entry<nb::dict>(model, "pieces"), "syllabic_languages")),
          plain_cost_(entry<u8>(entry<nb::dict>(model, "pieces"), "plain_cost")) {
        require(!rows_.empty() && usages_.size() == known_.size());
    }

    // The record, as yet without keys.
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
            word.usage = usages_[at];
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

    void add_keys(const Spelling& spelling, Pieces::Paths& paths, Word& word, Vec<Key>& to) const {
        const std::span<const Key> keys = pieces_.keys_of(spelling.letters, paths);
        word.first_key = static_cast<u32>(to.size());
        word.key_count = saturated(keys.size());
        for (const Key& key : keys) {
            word.languages |= 1U << key.language;
            word.is_syllabic |= (syllabic_languages_ >> key.language & 1) != 0 &&
                                (key.cost <= plain_cost_ || word.script != LATIN);
        }
        word.is_syllabic &= word.usage.western == 0;
        append(to, keys.data(), keys.size());
    }

private:
    Pieces pieces_;
    View<u8> rows_owner_;
    std::span<const Vector> rows_;
    View<u32> known_;
    View<u8> usages_owner_;
    std::span<const TermFrequencies> usages_;
    u32 syllabic_languages_;
    u32 plain_cost_;
};

}  // namespace name_model
