// Writes columns as rows of text: CSV, TSV and JSON Lines differ only in what stands between the
// cells and in how a cell is escaped.
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "tables/formulas.hpp"

namespace {

struct Column {
    const Strings* texts = nullptr;   // without texts, the values are written as numbers
    std::optional<View<u32>> values;  // with texts, which of them each row shows
    bool is_score = false;            // a number of ten-thousandths
    bool plain = true;

    u32 value(size_t row) const { return values ? (*values)[row] : u32(row); }
};

bool is_plain(const Strings& texts) {
    u8 special = 0;
    for (const u8 byte : texts.data) special |= (byte < ' ') | (byte == '"') | (byte == ',') | (byte == '\\');
    for (size_t i = 0; i < texts.size() && !special; ++i) special = is_formula(texts[i]);
    return !special;
}

char* put(char* to, Text text) {
    if (!text.empty()) std::memcpy(to, text.data(), text.size());
    return to + text.size();
}

// One fixed-size move for a short text, if the bytes after it are there to read.
char* put_padded(char* to, Text text, const char* readable_end) {
    if (text.size() > 32 || readable_end - text.data() < 32) return put(to, text);
    std::memcpy(to, text.data(), 32);
    return to + text.size();
}

char* put_score(char* to, u32 score) {
    *to++ = char('0' + score / 10000 % 10), *to++ = '.';
    for (const u32 unit : {1000, 100, 10, 1}) *to++ = char('0' + score / unit % 10);
    return to;
}

char* put_json(char* to, Text text) {
    for (const char byte : text) {
        if (byte == '"' || byte == '\\') *to++ = '\\', *to++ = byte;
        else if (byte == '\n') to = put(to, "\\n");
        else if (u8(byte) >= ' ') *to++ = byte;
        else to = put(to, "\\u00"), *to++ = char('0' + (byte >> 4)), *to++ = "0123456789abcdef"[byte & 15];
    }
    return to;
}

char* put_delimited(char* to, Text text, char delimiter, bool guard_formulas) {
    bool quoted = false;
    for (const char byte : text) quoted |= (byte == delimiter) | (byte == '"') | (byte == '\n') | (byte == '\r');
    if (quoted) *to++ = '"';
    if (guard_formulas && is_formula(text)) *to++ = '\'';
    for (const char byte : text) {
        if (byte == '"') *to++ = '"';
        *to++ = byte;
    }
    if (quoted) *to++ = '"';
    return to;
}

// The cells of a few rows are located first, so that their cache misses overlap.
constexpr size_t STRIDE = 128;

size_t locate(const Column& column, size_t first, size_t count, Text* cells) {
    if (!column.texts) return 10 * count;
    if (column.values)
        for (size_t i = first + count; i < std::min(first + 2 * count, column.values->size()); ++i)
            __builtin_prefetch(column.texts->offsets.data() + std::min<size_t>(column.value(i), column.texts->size()));
    size_t bytes = 0;
    for (size_t i = 0; i < count; ++i) {
        const u32 value = column.value(first + i);
        cells[i] = value == NONE ? Text() : column.texts->at(value);
        __builtin_prefetch(cells[i].data());
        bytes += cells[i].size();
    }
    return (column.plain ? bytes : 6 * bytes) + 8 * count;
}

nb::object join_rows(std::vector<Column> columns, size_t count, std::vector<std::string> between,
                     Text delimiter, bool guard_formulas) {
    require(between.size() == columns.size() + 1);
    for (Column& column : columns) {
        require(column.values ? column.values->size() == count : column.texts->size() == count);
        if (!column.texts) continue;
        auto& plain = column.texts->plain;
        // For a few rows, checking each is quicker than checking the whole column once.
        if (plain == Strings::Plain::unknown && count >= STRIDE)
            plain = is_plain(*column.texts) ? Strings::Plain::yes : Strings::Plain::no;
        column.plain = plain == Strings::Plain::yes;
    }
    Vec<u8> out;
    without_gil([&] {
        const bool json = delimiter.empty();
        const auto put_between = [&](char* to, size_t c) {
            return between[c].size() == 1 ? (*to = between[c][0], to + 1) : put(to, between[c]);
        };
        Vec<Text> cells(columns.size() * STRIDE);
        size_t used = 0;
        for (size_t first = 0; first < count; first += STRIDE) {
            const size_t rows = std::min(STRIDE, count - first);
            size_t room = 32;
            for (const std::string& text : between) room += text.size() * rows;
            for (size_t c = 0; c < columns.size(); ++c) room += locate(columns[c], first, rows, &cells[c * STRIDE]);
            if (used + room > out.capacity()) {
                out.resize(used);
                out.reserve(std::max(2 * used + room, first ? used / first * count * 9 / 8 : 0));
            }
            out.resize(used + room);
            char* to = reinterpret_cast<char*>(out.data()) + used;
            for (size_t i = 0; i < rows; ++i) {
                for (size_t c = 0; c < columns.size(); ++c) {
                    const Column& column = columns[c];
                    const u32 value = column.value(first + i);
                    to = put_between(to, c);
                    if (value == NONE) {
                        if (json) to = put(to, "null");
                    } else if (!column.texts) {
                        to = column.is_score ? put_score(to, value) : std::to_chars(to, to + 10, value).ptr;
                    } else {
                        const Text text = cells[c * STRIDE + i], all = column.texts->all();
                        if (json) *to++ = '"';
                        if (column.plain) to = put_padded(to, text, all.data() + all.size());
                        else to = json ? put_json(to, text) : put_delimited(to, text, delimiter[0], guard_formulas);
                        if (json) *to++ = '"';
                    }
                }
                to = put_between(to, columns.size());
            }
            used = size_t(to - reinterpret_cast<char*>(out.data()));
        }
        out.resize(used);
    });
    return to_python(std::move(out));
}

}  // namespace

void bind_join_rows(nb::module_& module) {
    using namespace nb::literals;
    nb::class_<Column>(module, "Column")
        .def_static("texts", [](const Strings& texts, std::optional<View<u32>> rows) {
            return Column{&texts, std::move(rows)};
        }, "texts"_a, "rows"_a = nb::none(), nb::keep_alive<0, 1>())
        .def_static("integers", [](View<u32> values) { return Column{nullptr, std::move(values)}; })
        .def_static("scores", [](View<u32> values) { return Column{nullptr, std::move(values), true}; })
        .def_prop_ro("strings", [](const Column& self) { return self.texts ? std::optional(*self.texts) : std::nullopt; })
        .def_ro("values", &Column::values)
        .def_ro("is_score", &Column::is_score)
        .def("__len__", [](const Column& self) { return self.values ? self.values->size() : self.texts->size(); });
    module.def("join_rows", join_rows);
}
