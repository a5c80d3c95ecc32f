// Gives words their keys, and finds the keys that two words share.
//
// The table lists pieces, such as the syllable `chang`, each with a language, a sound and a cost.
// Every way to segment a word into pieces of one language yields a key: the sounds joined, at the
// sum of the costs. A beam search over the lattice of pieces keeps the cheapest keys.
#pragma once

#include <algorithm>
#include <utility>

#include "name_model/vocabulary.hpp"

namespace name_model {

// The tables of `namecli.name_model.key_table`.
class KeyTable {
public:
    explicit KeyTable(const nb::dict& tables)
        : hashes_(field<View<u32>>(tables, "hashes")),
          languages_(field<View<u8>>(tables, "languages")),
          costs_(field<View<u8>>(tables, "costs")),
          sounds_(field<View<u16>>(tables, "sounds")),
          sound_hashes_(field<View<u32>>(tables, "sound_hashes")),
          sound_sizes_(field<View<u8>>(tables, "sound_sizes")),
          most_pieces_(field<View<u8>>(tables, "most_pieces")),
          longest_piece_(field<u8>(tables, "longest_piece")),
          most_keys_(field<u8>(tables, "most_keys")),
          is_present_(PRESENCE_BITS) {
        require(most_pieces_.size() == LANGUAGES && languages_.size() == hashes_.size() &&
                costs_.size() == hashes_.size() && sounds_.size() == hashes_.size());
        for (const u32 hash : hashes_) {
            is_present_[hash % PRESENCE_BITS] = true;
        }
    }

    // An edge of the lattice: a substring of the word, and the rows of the table that spell it.
    struct Span {
        u8 start;
        u8 end;
        u32 first_row;
        u32 last_row;
    };

    // Working memory for one word, which the caller reuses.
    struct Paths {
        Vec<Span> spans;
        std::array<Vec<Key>, Word::LONGEST + 1> keys;  // the keys of each prefix, by its length
    };

    // Returns the word's cheapest keys, sorted by identity. The result points into `paths`.
    std::span<const Key> keys_of(std::span<const u32> letters, Paths& paths) const {
        const size_t size = letters.size();
        if (size > Word::LONGEST) {
            return {};
        }
        find_spans(letters, paths.spans);
        // Most paths are dead ends, so a backward pass first finds the languages in which the end
        // of the word can be reached from each position.
        std::array<u32, Word::LONGEST + 1> can_finish{};
        can_finish[size] = NONE;
        for (size_t i = paths.spans.size(); i-- > 0;) {
            const Span& span = paths.spans[i];
            can_finish[span.start] |= languages_of(span, size) & can_finish[span.end];
        }
        if (size == 0 || can_finish[0] == 0) {
            return {};
        }
        for (size_t i = 0; i <= size; ++i) {
            paths.keys[i].clear();
        }
        size_t reached = 0;
        for (const Span& span : paths.spans) {
            if (std::exchange(reached, span.start) != span.start) {
                keep_cheapest(paths.keys[span.start]);
            }
            extend(span, size, can_finish[span.end] & can_finish[0], paths);
        }
        keep_cheapest(paths.keys[size]);
        return paths.keys[size];
    }

private:
    static constexpr u8 WHOLE_WORD_ONLY = 0x80;
    static constexpr size_t PRESENCE_BITS = 1 << 20;

    View<u32> hashes_;
    View<u8> languages_;
    View<u8> costs_;
    View<u16> sounds_;
    View<u32> sound_hashes_;
    View<u8> sound_sizes_;
    View<u8> most_pieces_;
    size_t longest_piece_;
    size_t most_keys_;
    std::vector<bool> is_present_;  // a bit filter on `hashes_`, which spares most searches

    // Finds the edges in order of their starts. It skips positions that no path reaches.
    void find_spans(std::span<const u32> letters, Vec<Span>& spans) const {
        spans.clear();
        std::array<u32, Word::LONGEST + 1> reaching{NONE};
        for (size_t start = 0; start < letters.size(); ++start) {
            u64 hash = 0;
            const size_t last =
                start == 0 ? letters.size() : std::min(letters.size(), start + longest_piece_);
            for (size_t end = start + 1; end <= last && reaching[start] != 0; ++end) {
                hash = hash * BASE + letters[end - 1];
                const u32 piece = table_hash(hash);
                const bool fits = end - start <= longest_piece_ || end == letters.size();
                if (!fits || !is_present_[piece % PRESENCE_BITS]) {
                    continue;
                }
                const auto first = static_cast<u32>(seek(hashes_, piece));
                Span span{static_cast<u8>(start), static_cast<u8>(end), first, first};
                while (span.last_row < hashes_.size() && hashes_[span.last_row] == piece) {
                    ++span.last_row;
                }
                if (const u32 languages = languages_of(span, letters.size()) & reaching[start]) {
                    reaching[end] |= languages;
                    spans.push_back(span);
                }
            }
        }
    }

    bool applies(u32 row, const Span& span, size_t size) const {
        return (languages_[row] & WHOLE_WORD_ONLY) == 0 || span.end == span.start + size;
    }

    u32 languages_of(const Span& span, size_t size) const {
        u32 languages = 0;
        for (u32 row = span.first_row; row < span.last_row; ++row) {
            languages |= static_cast<u32>(applies(row, span, size)) << languages_[row] % LANGUAGES;
        }
        return languages;
    }

    void extend(const Span& span, size_t size, u32 languages, Paths& paths) const {
        Vec<Key>& after = paths.keys[span.end];
        for (u32 row = span.first_row; row < span.last_row; ++row) {
            const auto language = static_cast<u8>(languages_[row] % LANGUAGES);
            if ((languages >> language & 1) == 0 || !applies(row, span, size)) {
                continue;
            }
            const Key next{sound_hashes_.at(sounds_[row]), language, costs_[row],
                           sound_sizes_.at(sounds_[row]), 1};
            if (span.start == 0) {
                after.push_back(next);
            }
            for (const Key& key : paths.keys[span.start]) {
                if (key.language == language && key.pieces < most_pieces_[language]) {
                    after.push_back(key.followed_by(next));
                }
            }
        }
    }

    void keep_cheapest(Vec<Key>& keys) const {
        if (keys.size() < 2) {
            return;
        }
        const auto by_identity = [](const Key& key) {
            return key.identity() << 16 | u64{key.cost} << 8 | key.pieces;
        };
        const auto by_cost = [](const Key& key) {
            return u64{key.cost} << 40 | key.identity();
        };
        const auto are_same = [](const Key& a, const Key& b) {
            return a.identity() == b.identity();
        };
        std::ranges::sort(keys, {}, by_identity);
        keys.erase(std::unique(keys.begin(), keys.end(), are_same), keys.end());
        if (keys.size() > most_keys_) {
            std::ranges::nth_element(keys, keys.begin() + static_cast<std::ptrdiff_t>(most_keys_),
                                     {}, by_cost);
            keys.resize(most_keys_);
            std::ranges::sort(keys, {}, by_identity);
        }
    }
};

// What two words have in common by their keys.
struct SharedKeys {
    u32 languages = 0;  // a bit for each in which they share a key
    u32 cost = NONE;    // the lowest sum of the two costs

    void add(const Key& one, const Key& other) {
        languages |= 1U << one.language % LANGUAGES;
        cost = std::min<u32>(cost, one.cost + other.cost);
    }
};

inline SharedKeys shared_keys(std::span<const Key> left, std::span<const Key> right,
                              u32 languages) {
    SharedKeys shared;
    auto other = right.begin();
    for (const Key& key : left) {
        while (other != right.end() && other->identity() < key.identity()) {
            ++other;
        }
        const bool counts = (languages >> key.language % LANGUAGES & 1) != 0;
        if (counts && other != right.end() && other->identity() == key.identity()) {
            shared.add(key, *other);
        }
    }
    return shared;
}

// Joins the keys of two adjacent words. The result is unsorted, and has no sound of more than
// `longest` letters.
inline void join_keys(std::span<const Key> left, std::span<const Key> right, u32 languages,
                      size_t longest, Vec<Key>& joined) {
    joined.clear();
    for (const Key& first : left) {
        if ((languages >> first.language % LANGUAGES & 1) == 0 || first.sound_size >= longest) {
            continue;
        }
        auto second = std::ranges::lower_bound(right, first.language, {}, &Key::language);
        for (; second != right.end() && second->language == first.language; ++second) {
            if (size_t{first.sound_size} + second->sound_size <= longest) {
                joined.push_back(first.followed_by(*second));
            }
        }
    }
}

}  // namespace name_model
