// Settles which of several overlapping spans to keep.
#include <algorithm>
#include <map>

#include "common/arrays.hpp"

namespace {

// The values of `namecli.extraction.overlaps.Fate`.
enum Fate : u8 { DROPPED, KEPT, UNDECIDED };

// Disjoint intervals, by start.
struct Cover {
    std::map<u64, u64> intervals;

    bool overlaps(u64 start, u64 end) const {
        auto after = intervals.lower_bound(end);
        return after != intervals.begin() && std::prev(after)->second > start;
    }
    void add(u64 start, u64 end) {
        while (overlaps(start, end)) {
            const auto met = std::prev(intervals.lower_bound(end));
            start = std::min(start, met->first), end = std::max(end, met->second);
            intervals.erase(met);
        }
        intervals[start] = end;
    }
};

nb::object settle_spans(const View<u64>& starts, const View<u64>& ends, const View<u8>& ties_previous, u64 frontier) {
    require(ends.size() == starts.size() && ties_previous.size() == starts.size());
    Vec<u8> fates(starts.size());
    without_gil([&] {
        Cover kept, undecided;
        for (size_t i = 0; i < starts.size(); ++i) {
            if (i && ties_previous[i]) fates[i] = fates[i - 1];
            else if (kept.overlaps(starts[i], ends[i])) fates[i] = DROPPED;
            else if (ends[i] > frontier || undecided.overlaps(starts[i], ends[i])) fates[i] = UNDECIDED, undecided.add(starts[i], ends[i]);
            else fates[i] = KEPT, kept.add(starts[i], ends[i]);
        }
    });
    return to_python(std::move(fates));
}

}  // namespace

void bind_overlaps(nb::module_& module) { module.def("settle_spans", settle_spans); }
