// A table of facts about characters, filled by a Python callback when each is first met.
#pragma once

#include <bit>
#include <vector>

#include "parsing/cache.hpp"

namespace parsing {

// Decodes one code point and advances `at`. Gives U+FFFD for bytes that are not valid UTF-8.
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

// `Entry` is constructed from the result of `callback(code point)`.
template <class Entry>
class Characters {
public:
    explicit Characters(nb::object callback) : callback_(std::move(callback)) {}

    // Returns the entry of the character at `at`, and advances `at`. The reference is valid until
    // the next call.
    const Entry& next(BlockLock& lock, const char*& at, const char* end) {
        const u32 point = next_character(at, end);
        if (point >= positions_.size() || positions_[point] == NONE) [[unlikely]] {
            add_entry(lock, point);
        }
        return entries_[positions_[point]];
    }

private:
    nb::object callback_;
    Vec<u32> positions_;
    std::vector<Entry> entries_;

    void add_entry(BlockLock& lock, u32 point) {
        lock.take_gil();
        entries_.emplace_back(callback_(point));
        positions_.resize(std::max<size_t>(positions_.size(), point + 1), NONE);
        positions_[point] = static_cast<u32>(entries_.size() - 1);
    }
};

}  // namespace parsing
