// The edit distance of each of many pairs of texts, most of which are equal or far apart.
#include <bit>

#include "common/hits.hpp"
#include "scorers/edit_distance.hpp"

namespace {

constexpr size_t LONGEST_WITH_TYPOS = 200;

// A bit for each character that occurs in an ASCII text. Some characters share a bit.
u64 character_set(Text text) {
    u64 set = 0;
    for (const char character : text)
        set |= u64(1) << (u8(character) % 64);
    return set;
}

// An edit brings in at most one character that the text lacked.
bool are_surely_far(Text left, Text right, size_t most_edits) {
    if (!is_ascii(left) || !is_ascii(right))
        return false;
    const u64 ours = character_set(left);
    const u64 theirs = character_set(right);
    return size_t(std::max(std::popcount(ours & ~theirs), std::popcount(theirs & ~ours))) >
           most_edits;
}

nb::object paired_distances(const Strings& left, const Strings& right, size_t most_edits,
                            u32 least_score, u32 far) {
    require(left.size() == right.size());
    Vec<u32> distances(left.size(), far);
    without_gil([&] {
        EditPattern pattern(true);
        Vec<u32> points;
        for (size_t pair = 0; pair < left.size(); ++pair) {
            const Text ours = left[pair];
            const Text theirs = right[pair];
            const auto [shorter, longer] = std::minmax({ours.size(), theirs.size()});
            if (shorter == 0 || longer > LONGEST_WITH_TYPOS)
                continue;
            if (ours == theirs) {
                distances[pair] = 0;
            } else if (!are_surely_far(ours, theirs, most_edits)) {
                pattern.assign(ours);
                decode(theirs, points);
                const size_t length = std::max(points.size(), pattern.length());
                const size_t limit = std::min(most_edits, distance_allowed(least_score, length));
                const u32 distance = pattern.distance(points.data(), points.size(), limit);
                distances[pair] = distance <= limit ? distance : far;
            }
        }
    });
    return to_python(std::move(distances));
}

}  // namespace

void bind_typos(nb::module_& module) {
    module.def("paired_distances", paired_distances);
}
