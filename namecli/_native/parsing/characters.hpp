// What Python says of each character, asked when the character is first met.
#pragma once

#include <bit>
#include <vector>

#include "parsing/memo.hpp"

namespace parsing {

// Reads one code point, and U+FFFD for any bytes that Python would not read as that point.
inline u32 next_character(const char*& at, const char* end) {
    const char* const start = at;
    const u32 point = next_code_point(at, end);
    const auto lead = static_cast<u8>(*start);
    if (lead < 0x80) {
        return point;
    }
    const int size = 1 + (point >= 0x80) + (point >= 0x800) + (point >= 0x10000);
    const bool is_whole = size > 1 && at - start == size && std::countl_one(lead) == size &&
                          std::all_of(start + 1, at, [](char c) { return (c & 0xC0) == 0x80; });
    const bool is_surrogate = point >= 0xD800 && point < 0xE000;
    return is_whole && !is_surrogate ? point : 0xFFFD;
}

// `Entry` is made from the result of `ask(code point)`.
template <class Entry>
class Characters {
public:
    explicit Characters(nb::object ask) : ask_(std::move(ask)) {}

    // The entry of the character at `at`, which moves on. It is valid until the next call.
    const Entry& next(Turn& turn, const char*& at, const char* end) {
        const u32 point = next_character(at, end);
        if (point >= positions_.size() || positions_[point] == NONE) [[unlikely]] {
            learn(turn, point);
        }
        return entries_[positions_[point]];
    }

private:
    nb::object ask_;
    Vec<u32> positions_;
    std::vector<Entry> entries_;

    void learn(Turn& turn, u32 point) {
        turn.take_gil();
        entries_.emplace_back(ask_(point));
        positions_.resize(std::max<size_t>(positions_.size(), point + 1), NONE);
        positions_[point] = static_cast<u32>(entries_.size() - 1);
    }
};

}  // namespace parsing
