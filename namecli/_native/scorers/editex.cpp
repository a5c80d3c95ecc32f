// Editex, from Zobel and Dart, "Phonetic string matching: lessons from information retrieval" (1996).
#include <algorithm>
#include <array>
#include <bit>

#include "common/hits.hpp"
#include "scorers/pairwise.hpp"

namespace {

// For each letter, the groups of like-sounding letters that hold it.
constexpr std::array<u16, 128> groups = [] {
    std::array<u16, 128> table{};
    int group = 0;
    for (const Text letters : {"aeiouy", "bp", "ckq", "dt", "lr", "mn", "gj", "fpv", "sxz", "csz"}) {
        for (const char letter : letters) table[letter] |= 1 << group, table[letter - 'a' + 'A'] |= 1 << group;
        ++group;
    }
    return table;
}();

struct Letter { u32 point, groups, skip; };

u32 replacing(const Letter& a, const Letter& b) { return a.point == b.point ? 0 : a.groups & b.groups ? 1 : 2; }

// Gives each letter the cost of dropping it, which depends on the letter before.
void spell(Text text, Vec<Letter>& out) {
    out.clear();
    Letter before{NONE, 0, 0};
    for_each_code_point(text, [&](u32 point) {
        Letter letter{point, point < 128 ? groups[point] : 0u, 0};
        const bool after_silent = (before.point | 0x20) == 'h' || (before.point | 0x20) == 'w';
        letter.skip = std::min(replacing(before, letter), after_silent ? 1u : 2u);
        out.push_back(before = letter);
    });
}

u64 letter_set(Text text) {
    u64 set = 0;
    for_each_code_point(text, [&](u32 point) { set |= u64(1) << point % 64; });
    return set;
}

// The distance, or NONE if it is beyond either limit.
class Editex {
public:
    Editex(size_t max_distance, u32 min_score) : max_distance_(max_distance), min_score_(min_score) {}

    void set_query(Text query) { spell(query, query_), query_set_ = letter_set(query); }

    u32 operator()(Text name) {
        const size_t longer = std::max(query_.size(), count_code_points(name));
        while (limits_.size() <= longer) limits_.push_back(std::min(max_distance_, distance_allowed(min_score_, 2 * limits_.size())));
        const size_t limit = limits_[longer];
        // A letter that the other name lacks costs at least 1.
        const u64 name_set = letter_set(name);
        if (size_t(std::max(std::popcount(query_set_ & ~name_set), std::popcount(name_set & ~query_set_))) > limit) return NONE;

        spell(name, name_);
        row_.resize(name_.size() + 1);
        row_[0] = 0;
        for (size_t j = 0; j < name_.size(); ++j) row_[j + 1] = row_[j] + name_[j].skip;
        for (const Letter& letter : query_) {
            u32 diagonal = row_[0], best = row_[0] += letter.skip;
            for (size_t j = 0; j < name_.size(); ++j) {
                const u32 cost = std::min({row_[j + 1] + letter.skip, row_[j] + name_[j].skip, diagonal + replacing(letter, name_[j])});
                diagonal = std::exchange(row_[j + 1], cost);
                best = std::min(best, cost);
            }
            if (best > limit) return NONE;
        }
        return row_.back() <= limit ? row_.back() : NONE;
    }

private:
    size_t max_distance_;
    u32 min_score_;
    u64 query_set_ = 0;
    Vec<Letter> query_, name_;
    Vec<u32> row_;
    Vec<size_t> limits_;
};

}  // namespace

void bind_editex(nb::module_& module) {
    module.def("editex_distances", [](const Strings& queries, const Strings& names, const View<u32>& starts,
                                      const View<u32>& candidates, size_t max_distance, u32 min_score) {
        return measure_pairs(Editex(max_distance, min_score), queries, names, starts, candidates);
    });
}
