// Cuts a word into listed pieces, each way of which gives a key, and compares words by their keys.
#pragma once

#include "likeness/words.hpp"

namespace likeness {

// The tables of `namecli.likeness.pieces`.
class Pieces {
public:
    explicit Pieces(const nb::dict& tables)
        : hashes_(entry<View<u32>>(tables, "hashes")),
          languages_(entry<View<u8>>(tables, "languages")),
          costs_(entry<View<u8>>(tables, "costs")),
          sounds_(entry<View<u16>>(tables, "sounds")),
          sound_hashes_(entry<View<u32>>(tables, "sound_hashes")),
          sound_sizes_(entry<View<u8>>(tables, "sound_sizes")),
          most_pieces_(entry<View<u8>>(tables, "most_pieces")),
          longest_piece_(entry<u8>(tables, "longest_piece")),
          most_keys_(entry<u8>(tables, "most_keys")) {
        require(most_pieces_.size() == LANGUAGES && languages_.size() == hashes_.size() &&
                costs_.size() == hashes_.size() && sounds_.size() == hashes_.size());
    }

    // For each count of letters read, the ways to have read them.
    using Paths = std::array<Vec<Key>, Word::LONGEST + 1>;

    // The word's cheapest keys, in the order of their identities. They lie in `paths`.
    std::span<const Key> keys_of(std::span<const u32> letters, Paths& paths) const {
        const size_t size = letters.size();
        if (size > Word::LONGEST) {
            return {};
        }
        for (size_t i = 0; i <= size; ++i) {
            paths[i].clear();
        }
        for (size_t start = 0; start < size; ++start) {
            if (start > 0 && paths[start].empty()) {
                continue;
            }
            keep_cheapest(paths[start]);
            u64 hash = 0;
            for (size_t end = start + 1; end <= size; ++end) {
                hash = hash * BASE + letters[end - 1];
                const bool is_whole = end - start == size;
                if (end - start <= longest_piece_ || is_whole) {
                    extend(paths[start], table_hash(hash), is_whole, paths[end]);
                } else if (start > 0) {
                    break;
                }
            }
        }
        keep_cheapest(paths[size]);
        return paths[size];
    }

private:
    static constexpr u8 WHOLE_WORD_ONLY = 0x80;

    View<u32> hashes_;
    View<u8> languages_;
    View<u8> costs_;
    View<u16> sounds_;
    View<u32> sound_hashes_;
    View<u8> sound_sizes_;
    View<u8> most_pieces_;
    size_t longest_piece_;
    size_t most_keys_;

    // `before` is empty at the start of the word.
    void extend(const Vec<Key>& before, u32 piece, bool is_whole, Vec<Key>& after) const {
        for (size_t at = seek(hashes_, piece); at < hashes_.size() && hashes_[at] == piece; ++at) {
            if ((languages_[at] & WHOLE_WORD_ONLY) != 0 && !is_whole) {
                continue;
            }
            const Key next{sound_hashes_.at(sounds_[at]),
                           static_cast<u8>(languages_[at] % LANGUAGES), costs_[at],
                           sound_sizes_.at(sounds_[at]), 1};
            if (before.empty()) {
                after.push_back(next);
            }
            for (const Key& key : before) {
                if (key.language == next.language && key.pieces < most_pieces_[key.language]) {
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
        std::ranges::sort(keys, {}, by_identity);
        keys.erase(std::ranges::unique(keys, {}, &Key::identity).begin(), keys.end());
        if (keys.size() > most_keys_) {
            std::ranges::sort(keys, {}, by_cost);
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

// The keys of two words in a row whose sounds are at most `longest`, in no order.
inline void join_keys(std::span<const Key> left, std::span<const Key> right, u32 languages,
                      size_t longest, Vec<Key>& joined) {
    joined.clear();
    for (const Key& first : left) {
        if ((languages >> first.language % LANGUAGES & 1) == 0) {
            continue;
        }
        for (const Key& second : right) {
            const size_t size = first.sound_size + second.sound_size;
            if (first.language == second.language && size <= longest) {
                joined.push_back(first.followed_by(second));
            }
        }
    }
}

}  // namespace likeness
