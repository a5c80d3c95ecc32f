// What the readers need to know about the text of a cell.
#pragma once

#include <algorithm>

#include "common/strings.hpp"

inline bool is_blank(Text cell) {
    if (!cell.empty() && cell[0] > ' ' && u8(cell[0]) < 0x80) {
        return false;
    }
    const char* const end = cell.data() + cell.size();
    for (const char* at = cell.data(); at < end;) {
        const u32 point = next_code_point(at, end);
        if (!Py_UNICODE_ISSPACE(point)) {
            return false;
        }
    }
    return true;
}

// Whether a quoted cell of several lines looks like rows that two stray quotes have joined.
//
// Each row swallowed leaves a line break and a row's worth of delimiters in the cell. Addresses and
// prose hold commas too, but with a space after them. `width` counts the cells of the row as read.
inline bool holds_rows(Text cell, char delimiter, bool padded, size_t width) {
    const bool is_punctuation = !padded && (delimiter == ',' || delimiter == ';');
    size_t delimiters = 0;
    size_t lines = 0;
    size_t delimited_lines = 0;
    for (size_t start = 0; start < cell.size();) {
        const size_t end = std::min(cell.find_first_of("\r\n", start), cell.size());
        const size_t before = delimiters;
        for (size_t i = start; i < end; ++i) {
            const bool is_spaced = i + 1 < end && cell[i + 1] == ' ';
            delimiters += cell[i] == delimiter && !(is_punctuation && is_spaced);
        }
        lines += end > start;
        delimited_lines += delimiters > before;
        start = end + 1;
    }
    return delimited_lines > 0 && delimiters + 1 >= width && 2 * delimited_lines >= lines;
}
