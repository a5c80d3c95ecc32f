// Which cells a spreadsheet would run. The writer guards them, and the reader removes the guard.
#pragma once

#include "common/strings.hpp"

inline bool has_letter(Text cell) {
    bool found = false;
    // A lookup in a constant table, which is safe without the GIL.
    for_each_code_point(cell, [&](u32 point) { found |= bool(Py_UNICODE_ISALPHA(point)); });
    return found;
}

[[gnu::always_inline]] inline bool is_formula(Text cell) {
    const char first = cell.empty() ? 0 : cell[0];
    return first == '=' || ((first == '+' || first == '-' || first == '@') && has_letter(cell));
}
