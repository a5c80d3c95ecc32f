// Normalises running text so that every character can be traced to its place in the original, and
// finds the word edges. Which characters are letters, marks or spaces is decided in Python.
#include "text/passages.hpp"

#include "text/translate.hpp"

namespace {

// The values of `namecli.text.words.Kind`.
enum Kind : u8 { WORD, SPACE, OTHER, ATTACHED, UNSPACED, APOSTROPHE, INVISIBLE };

struct Tracer {
    const Translation& translation;
    const Vec<u8>& kinds;
    const bool squeeze, word_edges;
    Vec<u32> characters{}, starts{}, ends{}, source{};
    Vec<u8> marks{};
    size_t first = 0;  // of the current passage, in `characters`

    Kind kind_at(size_t i) const { return i < source.size() && source[i] < kinds.size() ? Kind(kinds[source[i]]) : SPACE; }

    bool is_possessive(size_t apostrophe) const {
        return apostrophe + 1 < source.size() && (source[apostrophe + 1] | 0x20) == 's' &&
               kind_at(apostrophe + 2) != WORD && kind_at(apostrophe + 2) != ATTACHED;
    }

    // Appends what stands for source[i].
    void emit(size_t i) {
        const auto put = [&](u32 point) {
            const bool repeats = squeeze ? point == ' ' : source[i] == '\n' && i && source[i - 1] == '\r';
            if (repeats && characters.size() > first && characters.back() == ' ') return void(ends.back() = u32(i + 1));
            characters.push_back(point), starts.push_back(u32(i)), ends.push_back(u32(i + 1)), marks.push_back(0);
        };
        if (source[i] == '\n' || source[i] == '\r') put(' ');
        else for_each_code_point(translation(source[i]), put);
    }

    void trace(Text text) {
        decode(text, source);
        first = characters.size();
        bool in_word = false;  // the last letter continues into a following letter
        bool at_edge = true;   // nothing but space was emitted since the last edge
        bool possessive = false;
        size_t open = NONE;  // the character that ends a span if an edge follows
        const auto allow_end = [&] {
            if (open != NONE) marks[open] |= CAN_END;
        };
        for (size_t i = 0; i < source.size(); ++i) {
            const Kind kind = kind_at(i);
            const bool inner_apostrophe = kind == APOSTROPHE && in_word && kind_at(i + 1) == WORD;
            if (inner_apostrophe && is_possessive(i)) allow_end();
            if (kind != ATTACHED && kind != INVISIBLE && !inner_apostrophe) {
                if (!(kind == WORD && in_word)) allow_end(), at_edge = true;
                in_word = kind == WORD;
            }
            size_t from = characters.size();
            emit(i);
            size_t to = characters.size();
            if (from == to && kind == ATTACHED) {  // a removed accent still belongs to its letter
                for (size_t at = to; at > first && ends[at - 1] == i; --at) ++ends[at - 1];
            } else if (from < to && !word_edges) {
                marks[from] |= CAN_START, marks[to - 1] |= CAN_END;
            }
            while (from < to && (characters[from] == ' ' || kind == SPACE)) ++from;
            while (from < to && characters[to - 1] == ' ') --to;
            if (from < to) {
                if (std::exchange(at_edge, false)) marks[from] |= CAN_START;
                if (possessive) marks[to - 1] |= POSSESSIVE;
                open = to - 1;
            }
            possessive = inner_apostrophe && is_possessive(i);
        }
        allow_end();
    }
};

nb::tuple trace_passages(const Strings& passages, const View<u32>& points, const Strings& replacements,
                         const View<u8>& point_kinds, bool squeeze, bool word_edges) {
    require(point_kinds.size() == points.size());
    const Translation translation(points, replacements);
    Vec<u8> kinds(points.size() ? points[points.size() - 1] + 1 : 0, OTHER);
    for (size_t i = 0; i < points.size(); ++i) kinds.at(points[i]) = point_kinds[i];
    Tracer tracer{translation, kinds, squeeze, word_edges};
    Vec<u32> bounds{0};
    without_gil([&] {
        for (auto* array : {&tracer.characters, &tracer.starts, &tracer.ends}) array->reserve(passages.data.size());
        for (size_t i = 0; i < passages.size(); ++i) tracer.trace(passages[i]), bounds.push_back(u32(tracer.characters.size()));
    });
    return nb::make_tuple(to_python(std::move(tracer.characters)), to_python(std::move(tracer.marks)), to_python(std::move(bounds)),
                          to_python(std::move(tracer.starts)), to_python(std::move(tracer.ends)));
}

nb::tuple excerpts(const Strings& passages, const View<u32>& which, const View<u32>& starts, const View<u32>& ends, u32 around) {
    require(starts.size() == which.size() && ends.size() == which.size());
    StringsBuilder out;
    Vec<u32> breaks(which.size());
    without_gil([&] {
        Vec<u32> bytes_before, breaks_before;  // by code point of the current passage
        for (size_t i = 0; i < which.size(); ++i) {
            const Text text = passages.at(which[i]);
            if (!i || which[i] != which[i - 1]) {
                bytes_before.assign(1, 0), breaks_before.assign(1, 0);
                for (const char *at = text.data(), *end = at + text.size(); at < end;) {
                    const u32 point = next_code_point(at, end);
                    bytes_before.push_back(u32(at - text.data()));
                    breaks_before.push_back(breaks_before.back() + (point == '\n' || (point == '\r' && (at == end || *at != '\n'))));
                }
            }
            require(starts[i] <= ends[i] && ends[i] < bytes_before.size());
            const u32 from = bytes_before[starts[i] - std::min(starts[i], around)];
            const u32 to = bytes_before[std::min<size_t>(size_t(ends[i]) + around, bytes_before.size() - 1)];
            out.add(text.substr(from, to - from));
            breaks[i] = breaks_before[starts[i]];
        }
    });
    return nb::make_tuple(Strings(std::move(out)), to_python(std::move(breaks)));
}

}  // namespace

void bind_passages(nb::module_& module) {
    module.def("trace_passages", trace_passages);
    module.def("excerpts", excerpts);
}
