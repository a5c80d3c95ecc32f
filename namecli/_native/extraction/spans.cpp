// Finds the spans of a text that are near a listed name. Searching every span would mostly probe
// for segments that no name has, so the text is scanned once for the segments that do occur.
#include "text/passages.hpp"
#include "extraction/segment_dictionary.hpp"
#include "filters/segment_search.hpp"

namespace {

// The positions at which a span may start, or end, as bits.
class Edges {
public:
    Edges(const View<u8>& marks, Mark mark, size_t shift, size_t reach) : margin_(reach), bits_((marks.size() + 2 * reach) / 8 + 8, 0) {
        for (size_t i = 0, at = reach + shift; i < marks.size(); ++i, ++at) bits_[at / 8] |= bool(marks[i] & mark) << at % 8;
    }

    // Bit i is set if `centre - radius + i` is an edge.
    u32 around(long centre, long radius) const {
        const size_t at = size_t(centre - radius + long(margin_));
        u32 word;
        std::memcpy(&word, &bits_[at / 8], 4);
        return word >> at % 8 & ((2u << 2 * radius) - 1);
    }

private:
    size_t margin_;
    Vec<u8> bits_;
};

struct SpanFinder {
    const SegmentIndex& index;
    const Strings& names;
    View<u32> edits;
    std::unique_ptr<SegmentDictionary> dictionary;
    std::vector<Vec<u32>> uncut;  // for each length of span, the shelves without segments in reach

    SpanFinder(const SegmentIndex& index_, const Strings& names_, View<u32> edits_) : index(index_), names(names_), edits(edits_) {
        require(edits.size() == index.shelves.by_length.size());
        nb::gil_scoped_release released;
        dictionary = std::make_unique<SegmentDictionary>(index, edits);
        for (const Shelf& shelf : index.shelves.by_length) {
            if (!shelf.count || shelf.segments) continue;
            const size_t k = edits[shelf.length];
            uncut.resize(std::max(uncut.size(), shelf.length + k + 1));
            for (size_t size = shelf.length > k ? shelf.length - k : 1; size <= shelf.length + k; ++size)
                uncut[size].push_back(u32(shelf.length));
        }
    }
};

class Scan {
public:
    struct Span {
        u32 start, end, name, distance, length;
        auto operator<=>(const Span&) const = default;
    };
    Vec<Span> spans;  // a span comes once for each of its whole segments
    SegmentSearch search;

    Scan(const SpanFinder& finder, const View<u32>& characters, const View<u8>& marks)
        : search(finder.index, finder.names, false), finder_(finder), index_(finder.index), characters_(characters), marks_(marks),
          starts_(marks, CAN_START, 0, finder.edits.size() + 16), ends_(marks, CAN_END, 1, finder.edits.size() + 16),
          symbols_(characters.size()) {
        std::transform(characters.begin(), characters.end(), symbols_.begin(), symbol_of);
    }

    void passage(u32 first, u32 last) {
        first_ = first, last_ = last;
        for (u32 from = first; from < last; from += SegmentDictionary::BLOCK) {
            const u32 to = std::min<size_t>(last, from + SegmentDictionary::BLOCK);
            size_t count = 0;
            finder_.dictionary->each_occurrence(symbols_.data(), from, to, last, [&](const auto& entry, long at, size_t size) {
                // As in SegmentSearch: at most `table` edits lie before the segment, and the rest after.
                const long start = at - entry.cut, end = start + entry.length, after = entry.edits - entry.table;
                if (count == occurrences_.size()) occurrences_.resize(2 * count + 64);
                const Occurrence& added = occurrences_[count] = {&entry, u32(at), u32(at + size), starts_.around(start, entry.table), ends_.around(end, after)};
                count += bool(added.starts) & bool(added.ends);
            });
            for (size_t i = 0; i < count; ++i) {
                if (i + 4 < count) __builtin_prefetch(index_.signatures.data() + table_of(*occurrences_[i + 4].entry) + occurrences_[i + 4].entry->from);
                try_spans(occurrences_[i]);
            }
        }
        for (u32 at = first; at < last && !finder_.uncut.empty(); ++at)
            if (marks_[at] & CAN_START) try_uncut(at);
    }

private:
    // A segment at [from, to), and the edges near where its names would start and end.
    struct Occurrence { const SegmentDictionary::Entry* entry; u32 from, to, starts, ends; };

    const SpanFinder& finder_;
    const SegmentIndex& index_;
    const View<u32>& characters_;
    const View<u8>& marks_;
    const Edges starts_, ends_;
    Vec<u8> symbols_;
    Vec<Occurrence> occurrences_;
    Vec<u32> passed_;
    long first_ = 0, last_ = 0;

    auto recorder(u32 start, u32 end) {
        return [=, this](u32 name, size_t length, u32 distance) { spans.push_back({start, end, name, distance, u32(length)}); };
    }

    Letters letters(long from, long to) const {
        Letters all;
        for (; from < to; ++from) all = all + symbols_[from];
        return all;
    }

    size_t table_of(const SegmentDictionary::Entry& entry) const {
        const Shelf& shelf = index_.shelves.by_length[entry.length];
        return shelf.first_posting + entry.table * shelf.count;
    }

    void try_spans(const Occurrence& occurrence) {
        const SegmentDictionary::Entry& entry = *occurrence.entry;
        const Shelf& shelf = index_.shelves.by_length[entry.length];
        const size_t table = table_of(entry);
        const long from = occurrence.from, to = occurrence.to, first_start = from - entry.cut - entry.table;
        const long first_end = from - entry.cut + entry.length - (entry.edits - entry.table);
        passed_.resize(std::max(passed_.size(), entry.to - entry.from + SegmentIndex::PADDING));
        for (u32 starts = occurrence.starts; starts; starts &= starts - 1) {
            const long start = first_start + std::countr_zero(starts);
            if (start < first_ || start > from) continue;
            const Letters before = letters(start, from);
            for (u32 ends = occurrence.ends; ends; ends &= ends - 1) {
                const long end = first_end + std::countr_zero(ends), gap = end - start - long(shelf.length);
                if (end > last_ || end < to) continue;
                const u32 signature = (before + letters(to, end)).signature();
                search.scanned += entry.to - entry.from;
                u32* const passed_end = sift::run(index_.signatures.data() + table, entry.from, entry.to, signature,
                                                  int(entry.edits - std::max(0L, -gap)), int(entry.edits - std::max(0L, gap)), passed_.data());
                if (passed_end == passed_.data()) continue;
                for (u32* at = passed_.data(); at < passed_end; ++at) *at = index_.slots[table + *at];
                search.set_query(&characters_[start], size_t(end - start));
                search.check(shelf, entry.edits, passed_.data(), size_t(passed_end - passed_.data()), recorder(u32(start), u32(end)));
            }
        }
    }

    void try_uncut(u32 start) {
        for (u32 end = start + 1; end <= last_ && end - start < finder_.uncut.size(); ++end) {
            if (!(marks_[end - 1] & CAN_END) || finder_.uncut[end - start].empty()) continue;
            search.set_query(&characters_[start], end - start);
            for (const u32 length : finder_.uncut[end - start]) search.plan(length, finder_.edits[length]);
            search.run(recorder(start, end));
        }
    }
};

nb::tuple find_spans(const SpanFinder& finder, const View<u32>& characters, const View<u8>& marks, const View<u32>& bounds) {
    require(marks.size() == characters.size());
    Vec<u32> starts, ends, names, distances, lengths;
    const auto [scanned, verified] = without_gil([&] {
        Scan scan(finder, characters, marks);
        for (size_t passage = 0; passage + 1 < bounds.size(); ++passage) {
            const auto [first, last] = span_of(bounds, passage, characters.size());
            scan.passage(first, last);
            std::sort(scan.spans.begin(), scan.spans.end());
            scan.spans.erase(std::unique(scan.spans.begin(), scan.spans.end()), scan.spans.end());
            for (const Scan::Span& span : scan.spans) {
                starts.push_back(span.start), ends.push_back(span.end), names.push_back(span.name);
                distances.push_back(span.distance), lengths.push_back(span.length);
            }
            scan.spans.clear();
        }
        return std::pair(scan.search.scanned, scan.search.verified);
    });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(ends)), to_python(std::move(names)),
                          to_python(std::move(distances)), to_python(std::move(lengths)), scanned, verified);
}

}  // namespace

void bind_spans(nb::module_& module) {
    nb::class_<SpanFinder>(module, "SpanFinder")
        .def(nb::init<const SegmentIndex&, const Strings&, View<u32>>(), nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
        .def("find", find_spans);
}
