// Finds the changes that turn a word into a variant, by a weighted edit distance. A change is a run
// of adjacent edits, such as "ph" to "f". Both texts are in the letters a to z.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "common/strings.hpp"

namespace name_variants {

constexpr size_t LONGEST = 64;
constexpr char EDGE = '#';

// The word's letters from `start` to `stop` become the variant's from `new_start` to `new_stop`.
struct Change {
    u32 start;
    u32 stop;
    u32 new_start;
    u32 new_stop;

    Text old_in(Text word) const {
        return word.substr(start, stop - start);
    }
    Text new_in(Text variant) const {
        return variant.substr(new_start, new_stop - new_start);
    }
};

// A word padded with `EDGE` on both sides, so that context can be read beyond its ends.
class Padded {
public:
    static constexpr int MARGIN = 4;

    explicit Padded(Text word) {
        require(word.size() <= LONGEST, "a word is too long");
        letters_.fill(EDGE);
        word.copy(&letters_[MARGIN], LONGEST);
    }

    Text around(u32 start, u32 stop, u32 before, u32 after) const {
        return {&letters_[MARGIN + start - before], before + stop - start + after};
    }
    Text before(u32 position, u32 count) const {
        return around(position, position, count, 0);
    }
    Text after(u32 position, u32 count) const {
        return around(position, position, 0, count);
    }

private:
    std::array<char, LONGEST + MARGIN + MARGIN> letters_{};
};

// Aligns two words by a weighted Damerau-Levenshtein distance. Substituting a letter of the same
// class, and doubling or undoubling a letter, cost less than other edits.
class Comparer {
public:
    explicit Comparer(const View<u8>& classes) {
        require(classes.size() == classes_.size());
        std::ranges::copy(classes, classes_.begin());
    }

    u8 class_of(char letter) const {
        return classes_[static_cast<u8>(letter)];
    }

    // Returns the cost of the cheapest alignment, and sets `changes` to the spans between its
    // matching letters, from last to first. A common prefix and suffix are matched beforehand.
    u32 compare(Text word, Text variant, Vec<Change>& changes) const {
        require(word.size() <= LONGEST && variant.size() <= LONGEST, "a word is too long");
        const auto shared =
            static_cast<u32>(std::ranges::mismatch(word, variant).in1 - word.begin());
        auto i = static_cast<u32>(word.size());
        auto j = static_cast<u32>(variant.size());
        while (i > shared && j > shared && word[i - 1] == variant[j - 1]) {
            --i;
            --j;
        }
        Costs costs;  // NOLINT: `fill` sets the cells that are read
        fill(word.substr(0, i), variant.substr(0, j), shared, costs);
        const u32 total = costs[i][j];
        Change open{i, i, j, j};
        changes.clear();
        const auto close = [&] {
            if (i < open.stop || j < open.new_stop) {
                changes.push_back({i, open.stop, j, open.new_stop});
            }
        };
        while (i > shared && j > shared) {
            if (costs[i][j] == costs[i - 1][j] + gap_cost(word, i)) {
                --i;
            } else if (costs[i][j] == costs[i][j - 1] + gap_cost(variant, j)) {
                --j;
            } else if (costs[i][j] !=
                       costs[i - 1][j - 1] + substitution_cost(word[i - 1], variant[j - 1])) {
                i -= 2;
                j -= 2;
            } else if (word[i - 1] != variant[j - 1]) {
                --i;
                --j;
            } else {
                close();
                open.stop = --i;
                open.new_stop = --j;
            }
        }
        i = shared;
        j = shared;
        close();
        return total;
    }

private:
    using Costs = std::array<std::array<u32, LONGEST + 1>, LONGEST + 1>;
    static constexpr u32 DOUBLED_LETTER = 2;
    static constexpr u32 GAP = 4;
    static constexpr u32 TRANSPOSITION = 4;
    static constexpr u32 WITHIN_CLASS = 3;
    static constexpr u32 ACROSS_CLASSES = 5;
    std::array<u8, 256> classes_{};

    // The cost of inserting or deleting the letter `text[stop - 1]`.
    static u32 gap_cost(Text text, size_t stop) {
        return stop > 1 && text[stop - 1] == text[stop - 2] ? DOUBLED_LETTER : GAP;
    }

    u32 substitution_cost(char one, char other) const {
        const u32 cost = class_of(one) == class_of(other) ? WITHIN_CLASS : ACROSS_CLASSES;
        return one == other ? 0 : cost;
    }

    void fill(Text a, Text b, size_t shared, Costs& costs) const {
        costs[shared][shared] = 0;
        for (size_t j = shared + 1; j <= b.size(); ++j) {
            costs[shared][j] = costs[shared][j - 1] + gap_cost(b, j);
        }
        for (size_t i = shared + 1; i <= a.size(); ++i) {
            const u32 skip = gap_cost(a, i);
            costs[i][shared] = costs[i - 1][shared] + skip;
            for (size_t j = shared + 1; j <= b.size(); ++j) {
                u32 best = std::min(costs[i - 1][j] + skip, costs[i][j - 1] + gap_cost(b, j));
                best = std::min(best, costs[i - 1][j - 1] + substitution_cost(a[i - 1], b[j - 1]));
                if (std::min(i, j) > shared + 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                    best = std::min(best, costs[i - 2][j - 2] + TRANSPOSITION);
                }
                costs[i][j] = best;
            }
        }
    }
};

// A batch of aligned pairs. `starts` divides the variants among the words, and `change_starts`
// divides the changes among the variants.
struct Compared {
    Strings words;
    View<u32> starts;
    Strings variants;
    Vec<u32> change_starts{0};
    Vec<Change> changes{};
    Vec<u32> costs{};

    std::span<const Change> changes_of(size_t variant) const {
        return std::span(changes).subspan(change_starts[variant],
                                          change_starts[variant + 1] - change_starts[variant]);
    }
};

}  // namespace name_variants
