// A hash of short byte strings. Stored indexes depend on its values: never change them.
#pragma once

#include "common/arrays.hpp"

inline u64 mix(u64 value) {
    value *= 0x9E3779B97F4A7C15;
    return value ^ value >> 32;
}

inline u32 hash_bytes(const void* bytes, size_t size) {
    const u8* at = static_cast<const u8*>(bytes);
    const auto load = [](const u8* from) {
        u32 word;
        std::memcpy(&word, from, 4);
        return u64(word);
    };
    u64 state = size;
    for (; size > 8; at += 8, size -= 8) state = mix(state ^ load(at) ^ load(at + 4) << 32);
    if (size >= 4) state ^= load(at) ^ load(at + size - 4) << 32;
    else if (size) state ^= u64(at[0]) << 8 ^ u64(at[size / 2]) << 16 ^ u64(at[size - 1]) << 24;
    return u32(mix(mix(state)));
}
