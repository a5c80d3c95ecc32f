// Describes how two name parts differ, as hashed features. Stored models depend on every one of
// them: a change here needs a new model type.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "scorers/edit_distance.hpp"
#include "common/hashing.hpp"

// One word of a name, with what Python has worked out about it. Indexes store these bytes.
struct Part {
    static constexpr size_t LONGEST = 27, SOUND = 14, KEYS = 8;
    u64 hash;
    u64 digrams[2];
    u16 keys[KEYS];
    u8 size, sound_size, phoneme_count, commonness;
    u8 is_nicknamed;            // it is a nickname, or has one
    char letters[LONGEST + 4];  // "^^", the word, "$$"
    char sound[SOUND], phonemes[SOUND];

    Text text() const { return {letters + 2, size}; }
    const char* begin() const { return letters + 2; }
    bool is_well_formed() const {
        return size && size <= LONGEST && std::max(sound_size, phoneme_count) <= SOUND && commonness <= 15 && (digrams[0] || digrams[1]);
    }
};
static_assert(sizeof(Part) == 104 && std::has_unique_object_representations_v<Part>);

inline u64 hash_word(Text word) {
    u64 hash = word.size();
    for (const char letter : word) hash = mix(hash + u8(letter));
    return mix(hash);
}

// Levenshtein distance, with swaps, between two short ASCII texts.
inline u32 short_distance(Text left, Text right) {
    u32 masks[256];
    for (const u8 letter : right) masks[letter] = 0;
    for (const u8 letter : left) masks[letter] = 0;
    for (size_t i = 0; i < left.size(); ++i) masks[u8(left[i])] |= 1u << i;
    BitColumn<u32> column;
    for (const u8 letter : right) column.advance<true>(masks[letter]);
    return column_distance(column.VP, column.VN, left.size(), right.size());
}

namespace letters {

// 1 for the vowels, another number for each group of like consonants, and 0 for all else.
inline constexpr std::array<u8, 256> sound_class = [] {
    std::array<u8, 256> table{};
    u8 number = 1;
    for (const Text group : {"aeiouy", "bp", "fvw", "ckqg", "sxz", "dt", "l", "r", "mn", "h", "j", "^", "$"}) {
        for (const char letter : group) table[u8(letter)] = number;
        ++number;
    }
    return table;
}();

inline u8 class_of(char letter) { return sound_class[u8(letter)]; }

// These costs only decide how two words are lined up. What a difference is worth is learned.
inline constexpr std::array<std::array<u8, 32>, 32> replacing = [] {
    std::array<std::array<u8, 32>, 32> table{};
    for (int a = 0; a < 32; ++a)
        for (int b = 0; b < 32; ++b) {
            const u8 left = sound_class['a' - 1 + a], right = sound_class['a' - 1 + b];
            table[a][b] = left == right ? 4 : (left == 1) == (right == 1) ? 8 : 11;
        }
    for (const Text pair : {"cs", "cz", "gj", "ij", "jy", "uv", "uw", "bv", "fp", "kx", "gh", "hk", "jz"})
        table[pair[0] & 31][pair[1] & 31] = table[pair[1] & 31][pair[0] & 31] = 5;
    return table;
}();

inline u8 skipping(const char* letter) { return letter[0] == letter[-1] ? 2 : class_of(*letter) == 1 || *letter == 'h' ? 4 : 6; }

// The cheapest way to line up two words, each of which has a character before it.
struct Alignment {
    u8 cost[Part::LONGEST + 1][Part::LONGEST + 1];  // of each two prefixes
    u32 total;

    Alignment(Text a, Text b) {
        u8 skip_b[Part::LONGEST];
        cost[0][0] = 0;
        for (size_t j = 0; j < b.size(); ++j) cost[0][j + 1] = cost[0][j] + (skip_b[j] = skipping(&b[j]));
        for (size_t i = 0; i < a.size(); ++i) {
            const u32 skip = skipping(&a[i]);
            const auto& replacing_this = replacing[a[i] & 31];
            u32 left = cost[i + 1][0] = u8(cost[i][0] + skip);
            for (size_t j = 0; j < b.size(); ++j) {
                const u32 replaced = cost[i][j] + (a[i] == b[j] ? 0 : replacing_this[b[j] & 31]);
                left = std::min(left + skip_b[j], std::min({cost[i][j + 1] + skip, replaced, 255u}));
                cost[i + 1][j + 1] = u8(left);
            }
        }
        total = cost[a.size()][b.size()];
    }
};

}  // namespace letters

class PairFeatures {
public:
    static constexpr size_t MOST = 320;
    u32 hashes[MOST];
    size_t count = 0;

    // The same for either order of the parts.
    PairFeatures(const Part& one, const Part& other) : a_(shorter(one, other)), b_(&a_ == &one ? other : one),
          lean_((a_.commonness > b_.commonness + 1) - (b_.commonness > a_.commonness + 1)),
          alignment_(a_.text(), b_.text()) {
        describe_edits();
        describe_words();
        describe_codes(50, {a_.sound, a_.sound_size}, {b_.sound, b_.sound_size});
        describe_codes(54, {a_.phonemes, a_.phoneme_count}, {b_.phonemes, b_.phoneme_count});
    }

private:
    const Part &a_, &b_;
    const int lean_;  // 1 if a_ is clearly the commoner spelling, -1 if b_ is
    const letters::Alignment alignment_;
    u32 blocks_ = 0, consonant_edits_ = 0, vowel_edits_ = 0;

    static const Part& shorter(const Part& one, const Part& other) {
        return std::pair(one.size, one.text()) <= std::pair(other.size, other.text()) ? one : other;
    }

    template <class... Values> void add(u64 kind, Values... values) {
        u64 hash = kind;
        ((hash = hash * 0x100000001B3 + u64(values)), ...);
        hashes[count] = u32(mix(mix(hash)));
        count += count + 1 < MOST;
    }

    // Walks the alignment backwards. A block is a run of edits between matching letters.
    void describe_edits() {
        const char *a = a_.begin(), *b = b_.begin();
        const auto& cost = alignment_.cost;
        size_t i = a_.size, j = b_.size, block_i = i, block_j = j;
        while (i || j) {
            const u32 here = cost[i][j];
            const bool skips_b = j && (!i || here == u32(cost[i][j - 1] + letters::skipping(b + j - 1)));
            const bool skips_a = !skips_b && (!j || here == u32(cost[i - 1][j] + letters::skipping(a + i - 1)));
            if (skips_b) describe_skip(b + --j, -lean_);
            else if (skips_a) describe_skip(a + --i, lean_);
            else if (a[--i] != b[--j]) describe_replacement(a + i, b + j);
            else describe_block({a + i + 1, a + block_i}, {b + j + 1, b + block_j}), block_i = i, block_j = j;
        }
        describe_block({a, block_i}, {b, block_j});
    }

    void describe_skip(const char* x, int lean) {
        add(16, x[0], lean, x[-1] == '^', x[1] == '$');
        ++(letters::class_of(*x) == 1 ? vowel_edits_ : consonant_edits_);
        add(1, x[0], x[-1]), add(2, x[0], x[1]), add(3, x[0], letters::class_of(x[-1]), letters::class_of(x[1]));
    }

    void describe_replacement(const char* x, const char* y) {
        const int lean = *x > *y ? -lean_ : lean_;
        if (*x > *y) std::swap(x, y);
        add(17, x[0], y[0], lean, x[-1] == '^');
        ++(letters::class_of(*x) == 1 && letters::class_of(*y) == 1 ? vowel_edits_ : consonant_edits_);
        add(4, x[0], y[0]), add(5, x[0], y[0], x[-1], y[-1]), add(6, x[0], y[0], x[1], y[1]);
    }

    void describe_block(Text x, Text y) {
        if (x.empty() && y.empty()) return;
        ++blocks_;
        const int lean = x > y ? -lean_ : lean_;
        if (x > y) std::swap(x, y);
        const char *before = y.data() - 1, *after = y.data() + y.size();
        const u8 left = letters::class_of(*before), right = letters::class_of(*after);
        const bool first = *before == '^', last = *after == '$';
        u64 edit = 0, classes = 0;
        for (const Text side : {x, y}) {
            for (const char letter : side) edit = edit * 131 + u8(letter), classes = classes * 17 + letters::class_of(letter) + 1;
            edit *= 131, classes *= 17;
        }
        add(7, x.size(), y.size(), first, last, std::min<u8>(a_.size, 8));
        add(8, classes, first, last), add(9, classes, left, right), add(10, edit, first, last);
        add(18, edit, lean, first, last), add(19, classes, lean, first, last);
        if (x.size() + y.size() > 5) return;
        add(11, edit, *before), add(12, edit, *after), add(13, edit, *before, *after);
        add(14, edit, before[-1], *before, last), add(15, edit, *after, after[1], first);
    }

    // What is left of two codes without their common start and end, and what only one of them has.
    void describe_codes(u64 kind, Text x, Text y) {
        size_t start = 0, end = 0;
        for (; !x.empty() && !y.empty() && x.front() == y.front(); ++start) x.remove_prefix(1), y.remove_prefix(1);
        for (; !x.empty() && !y.empty() && x.back() == y.back(); ++end) x.remove_suffix(1), y.remove_suffix(1);
        add(kind, std::min(x.size(), y.size()), std::max(x.size(), y.size()), std::min<size_t>(start, 2), !end);
        if (x.size() + y.size() <= 3) add(kind + 1, hash_word(x) + hash_word(y), !start, !end);
        u64 differing = 0, in_y = 0;
        for (const char symbol : x) differing |= u64(1) << symbol % 64u;
        for (const char symbol : y) in_y |= u64(1) << symbol % 64u;
        for (differing ^= in_y; differing; differing &= differing - 1) add(kind + 2, std::countr_zero(differing));
    }

    void describe_words() {
        const char *a = a_.begin(), *b = b_.begin(), *a_end = a + a_.size, *b_end = b + b_.size;
        const u32 size = std::min<u32>(a_.size, 10), gap = std::min(b_.size - a_.size, 6), cost = alignment_.total;
        u32 prefix = 0, suffix = 0, same_keys = 0;
        while (prefix < a_.size && a[prefix] == b[prefix]) ++prefix;
        while (suffix < a_.size && *(a_end - 1 - suffix) == *(b_end - 1 - suffix)) ++suffix;
        for (size_t key = 0; key < Part::KEYS; ++key) same_keys = 2 * same_keys + (a_.keys[key] == b_.keys[key]);
        const auto digrams = [](u64 low, u64 high) { return u32(std::popcount(low) + std::popcount(high)); };
        const u32 dice = 24 * digrams(a_.digrams[0] & b_.digrams[0], a_.digrams[1] & b_.digrams[1]) /
                         (digrams(a_.digrams[0], a_.digrams[1]) + digrams(b_.digrams[0], b_.digrams[1]));
        const u32 spelled = std::min(short_distance(a_.text(), b_.text()), 6u);
        const u32 sounded = std::min(short_distance({a_.sound, a_.sound_size}, {b_.sound, b_.sound_size}), 4u);
        const auto [rarer, commoner] = std::minmax(a_.commonness, b_.commonness);

        add(20, size, gap), add(21, std::min(cost / 3, 14u), size), add(22, std::min(12 * cost / (a_.size + b_.size + 1u), 30u));
        add(23, spelled, size), add(24, sounded, std::min<u32>(a_.sound_size, 7)), add(25, dice), add(26, same_keys % 16), add(41, same_keys / 16);
        for (size_t key = 0; key < Part::KEYS; ++key)
            if (same_keys >> key & 1) add(47, key);
        add(48, a_.commonness > 0, b_.commonness > 0, std::popcount(same_keys) / 2), add(49, spelled, sounded, a[0] == b[0]);
        add(42, std::min(short_distance({a_.phonemes, a_.phoneme_count}, {b_.phonemes, b_.phoneme_count}), 6u), std::min(a_.phoneme_count + b_.phoneme_count, 16) / 4);
        // Coarse steps learn a trend from fewer examples than the fine ones above.
        add(43, std::popcount(same_keys)), add(44, dice / 3), add(45, std::min(4 * cost / (a_.size + b_.size + 1u), 10u));
        add(46, 6 * (prefix + std::min(suffix, a_.size - prefix)) / std::max<u32>(b_.size, 1));
        add(27, std::min(prefix, 7u), prefix == a_.size, gap), add(28, std::min(suffix, 7u), suffix == a_.size, gap);
        add(29, std::min(consonant_edits_, 5u), std::min(vowel_edits_, 4u)), add(30, std::min(blocks_, 5u), size);
        add(31, std::min(a[0], b[0]), std::max(a[0], b[0])), add(32, a_end[-1], b_end[-1]);
        add(33, rarer / 2, commoner / 2), add(34, rarer / 3, spelled, sounded);
        add(39, gap, lean_, prefix == a_.size, suffix == a_.size), add(40, int(a_.sound_size) - b_.sound_size, lean_, sounded);
        add(35, a_.hash), add(35, b_.hash);
        for (const Part* part : {&a_, &b_}) {
            const char *start = part->begin(), *end = start + part->size;
            add(36, start[0], start[1], part->size > 2 ? start[2] : 0, prefix >= 3);
            add(37, end[-1], end[-2], part->size > 2 ? end[-3] : 0, suffix >= 3);
        }
        add(38, std::min(a_.keys[0], b_.keys[0]), std::max(a_.keys[0], b_.keys[0]));
    }
};
