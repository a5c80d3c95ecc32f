// A column of texts: their UTF-8 bytes back to back, and the offset at which each starts.
#pragma once

#include <string_view>

#include "common/arrays.hpp"

using Text = std::string_view;

// Reads one code point. It stays inside [at, end) even if the bytes are not UTF-8.
inline u32 next_code_point(const char*& at, const char* end) {
    const u8 lead = u8(*at++);
    if (lead < 0xC0) return lead;
    int more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    u32 point = lead & (0x3F >> more);
    for (; more && at < end; --more) point = point << 6 | (u8(*at++) & 0x3F);
    return point < 0x110000 ? point : 0xFFFD;
}

template <class Visit> void for_each_code_point(Text text, Visit&& visit) {
    for (const char *at = text.data(), *end = at + text.size(); at < end;)
        visit(next_code_point(at, end));
}

inline void decode(Text text, Vec<u32>& points) {
    points.clear();
    for_each_code_point(text, [&](u32 point) { points.push_back(point); });
}

inline bool is_ascii(Text text) {
    u8 seen = 0;
    for (const char byte : text) seen |= u8(byte);
    return seen < 0x80;
}

inline size_t count_code_points(Text text) {
    size_t count = 0;
    for_each_code_point(text, [&](u32) { ++count; });
    return count;
}

// Collects texts without the GIL.
struct StringsBuilder {
    Vec<u8> data;
    Vec<u32> offsets{0};

    void write(Text text) { append(data, reinterpret_cast<const u8*>(text.data()), text.size()); }
    void finish_at(size_t offset) {
        if (offset >= NONE || offsets.size() >= NONE)
            throw std::overflow_error("a column holds at most 4 GiB of text");
        offsets.push_back(u32(offset));
    }
    void finish() { finish_at(data.size()); }
    void add(Text text) { write(text), finish(); }
    size_t size() const { return offsets.size() - 1; }
    Text operator[](size_t i) const {
        return {reinterpret_cast<const char*>(data.data()) + offsets[i], offsets[i + 1] - offsets[i]};
    }
};

class Strings {
public:
    View<u8> data;
    View<u32> offsets;

    Strings(StringsBuilder&& built) : data(std::move(built.data)), offsets(std::move(built.offsets)) {}
    Strings(View<u8> bytes, View<u32> starts) : data(std::move(bytes)), offsets(std::move(starts)) {
        require(offsets.size() && offsets[0] == 0 && offsets[size()] == data.size());
        u32 descents = 0;
        for (size_t i = 0; i < size(); ++i) descents |= offsets[i] > offsets[i + 1];
        require(!descents);
    }

    size_t size() const { return offsets.size() - 1; }
    Text all() const { return {reinterpret_cast<const char*>(data.data()), data.size()}; }
    Text operator[](size_t i) const { return {all().data() + offsets[i], offsets[i + 1] - offsets[i]}; }
    Text at(size_t i) const { return require(i < size()), (*this)[i]; }

    // Whether no text needs quoting or escaping in any output format; worked out on first use.
    enum class Plain : u8 { unknown, yes, no };
    mutable Plain plain = Plain::unknown;
};
