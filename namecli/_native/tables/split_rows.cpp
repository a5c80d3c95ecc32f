// Splits delimited text into rows of cells. Which delimiter, and which row is the header, is
// decided in Python.
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "tables/cells.hpp"
#include "tables/formulas.hpp"

namespace {

size_t count_lines(const View<u8>& text) {
    u32 breaks = text.size() && (text[0] == '\n' || text[0] == '\r');
    for (size_t i = 1; i < text.size(); ++i) breaks += (text[i] == '\r') | ((text[i] == '\n') & (text[i - 1] != '\r'));
    return breaks;
}

class Grid {
public:
    size_t consumed = 0;  // bytes that the rows took; the rest starts an unfinished row
    u64 next_line;        // the line at `consumed`
    u64 open_quote = 0;   // the line of a quote that is never closed properly, or 0
    std::vector<std::pair<u64, u64>> joined_lines;  // the first and last of each cell that seems to hold rows

    Grid(const View<u8>& data, Text delimiter, bool quoting, u64 first_line, bool final, size_t max_rows)
        : next_line(first_line), delimiter_(delimiter.empty() ? '\n' : delimiter[0]), padded_(delimiter.size() > 1),
          quoting_(quoting),
          final_(final), line_(first_line) {
        const char* const begin = at_ = reinterpret_cast<const char*>(data.data());
        end_ = begin + data.size();
        nb::gil_scoped_release released;
        ends_cell_[u8(delimiter_)] = ends_cell_[u8('\n')] = ends_cell_[u8('\r')] = true;
        cells_.data.resize(data.size());
        to_ = reinterpret_cast<char*>(cells_.data.data());
        while (at_ < end_ && size() < max_rows && read_row()) consumed = size_t(at_ - begin), next_line = line_;
    }

    size_t size() const { return lines_.size(); }
    u64 line(size_t row) const { return lines_.at(row); }
    size_t width(size_t row) const { return starts_.at(row + 1) - starts_[row]; }
    Text cell(size_t row, size_t column) const { return column < width(row) ? cells_[starts_[row] + column] : Text(); }

    std::vector<Text> row(size_t i, size_t most) const {
        std::vector<Text> out;
        for (size_t column = 0; column < std::min(width(i), most); ++column) out.push_back(cell(i, column));
        return out;
    }

    nb::object lines() const { return to_python(Vec<u64>(lines_)); }

    Strings column(size_t position, size_t start) const {
        StringsBuilder out;
        without_gil([&] {
            const size_t count = size() - std::min(start, size());
            const u32 *const firsts = starts_.data() + (size() - count), *const from = cells_.offsets.data();
            out.offsets.resize(count + 1);
            u32* const offsets = out.offsets.data();
            for (size_t i = 0; i < count; ++i) {
                const size_t at = firsts[i] + position;
                offsets[i + 1] = offsets[i] + (at < firsts[i + 1] ? from[at + 1] - from[at] : 0);
            }
            out.data.resize(offsets[count]);
            for (size_t i = 0; i < count; ++i)
                if (const u32 bytes = offsets[i + 1] - offsets[i])
                    std::memcpy(&out.data[offsets[i]], &cells_.data[from[firsts[i] + position]], bytes);
        });
        return out;
    }

    long long first_misfit(size_t start, size_t least, size_t most) const {
        for (size_t i = start; i < size(); ++i) {
            if (width(i) < least) return (long long)i;
            for (size_t column = most; column < width(i); ++column)
                if (!is_blank(cell(i, column))) return (long long)i;
        }
        return -1;
    }

private:
    const char delimiter_;
    const bool padded_, quoting_, final_;
    bool ends_cell_[256] = {};
    const char *at_, *end_;
    char* to_;
    u64 line_;
    StringsBuilder cells_;
    Vec<u32> starts_{0};
    Vec<u64> lines_;

    struct TallCell {
        size_t index;
        u64 first_line, last_line;
    };
    std::vector<TallCell> tall_cells_;  // those of the current row that hold a line break

    void judge_tall_cells() {
        const bool one_column = delimiter_ == '\n';
        for (const TallCell& tall : tall_cells_)
            if (one_column || holds_rows(cells_[tall.index], delimiter_, padded_, cells_.size() - starts_.back()))
                joined_lines.emplace_back(tall.first_line, tall.last_line);
        tall_cells_.clear();
    }

    bool ends_cell(char byte) const { return ends_cell_[u8(byte)]; }
    char* base() { return reinterpret_cast<char*>(cells_.data.data()); }

    const char* skip_spaces(const char* at) const {
        while (at < end_ && *at == ' ' && delimiter_ != ' ') ++at;
        return at;
    }

    // False if the text ends before the row does, or the row is broken.
    bool read_row() {
        bool blank = true;
        for (;; ++at_) {
            char* const cell = to_;
            if (!read_cell()) return false;
            if (quoting_ && to_ > cell && *cell == '\'' && is_formula({cell + 1, to_}))
                std::memmove(cell, cell + 1, size_t(--to_ - cell));
            blank = blank && is_blank({cell, to_});
            cells_.finish_at(size_t(to_ - base()));
            if (at_ == end_ || *at_ == '\n' || *at_ == '\r') break;
        }
        if (!final_ && (at_ == end_ || (*at_ == '\r' && at_ + 1 == end_))) return false;
        if (at_ < end_ && *at_++ == '\r' && at_ < end_ && *at_ == '\n') ++at_;
        ++line_;
        if (!tall_cells_.empty()) [[unlikely]] judge_tall_cells();
        if (blank) {
            cells_.offsets.resize(starts_.back() + 1);
            to_ = base() + cells_.offsets.back();
        } else {
            starts_.push_back(u32(cells_.size()));
            lines_.push_back(next_line);
        }
        return true;
    }

    bool read_cell() {
        const char* const quote = skip_spaces(at_);
        if (quoting_ && quote < end_ && *quote == '"') return read_quoted(quote + 1);
        if (padded_) at_ = quote;
        read_bare();
        return true;
    }

    void read_bare() {
        const char *at = at_, *const end = end_;
        char* to = to_;
        while (at < end && !ends_cell(*at)) *to++ = *at++;
        at_ = at, to_ = to;
    }

    bool read_quoted(const char* at) {
        char* to = to_;
        u64 breaks = 0;
        for (;; *to++ = *at++) {
            if (at == end_) return open_quote = final_ ? line_ : 0, false;
            if (*at == '"' && (++at == end_ || *at != '"')) break;
            breaks += *at == '\r' || (*at == '\n' && at[-1] != '\r');
        }
        at = skip_spaces(at);
        if (at == end_ || ends_cell(*at)) {
            if (breaks) tall_cells_.push_back({cells_.size(), line_, line_ + breaks});
            return at_ = at, to_ = to, line_ += breaks, true;
        }
        // Text follows the closing quote. In `"Bud" Smith` the quotes are part of the name, but
        // quotes that took in a delimiter or a line break have swallowed other cells.
        if (std::any_of(to_, to, [&](char byte) { return ends_cell(byte); })) return open_quote = line_, false;
        read_bare();
        return true;
    }
};

}  // namespace

void bind_split_rows(nb::module_& module) {
    using namespace nb::literals;
    module.def("count_lines", count_lines);
    nb::class_<Grid>(module, "Grid")
        .def(nb::init<const View<u8>&, Text, bool, u64, bool, size_t>(), "data"_a, "delimiter"_a, "quoting"_a,
             "first_line"_a, "final"_a, "max_rows"_a = SIZE_MAX)
        .def_ro("consumed", &Grid::consumed)
        .def_ro("next_line", &Grid::next_line)
        .def_ro("open_quote", &Grid::open_quote)
        .def_ro("joined_lines", &Grid::joined_lines)
        .def("__len__", &Grid::size)
        .def("line", &Grid::line)
        .def("width", &Grid::width)
        .def("lines", &Grid::lines)
        .def("row", &Grid::row)
        .def("column", &Grid::column)
        .def("first_misfit", &Grid::first_misfit);
}
