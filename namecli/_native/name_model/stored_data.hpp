// Reads the data of a model or an index. It may come from any file, so types and sizes are checked.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "common/strings.hpp"

namespace name_model {

// Views stored bytes as an array of records, without a copy.
template <class T>
std::span<const T> records_in(const View<u8>& bytes) {
    if (bytes.size() == 0) {
        return {};
    }
    require(bytes.size() % sizeof(T) == 0 &&
            reinterpret_cast<uintptr_t>(bytes.data()) % alignof(T) == 0);
    return {reinterpret_cast<const T*>(bytes.data()), bytes.size() / sizeof(T)};
}

template <class T>
nb::object as_bytes(Vec<T>&& records) {
    const auto owner = std::make_shared<Vec<T>>(std::move(records));
    return export_buffer(owner, owner->data(), owner->size() * sizeof(T), 1, "B");
}

// Interpolation search: returns the first position whose hash is at least `wanted`. Hashes are
// uniformly distributed, so two guesses land within a few places of it.
inline size_t seek(const View<u32>& ascending, u32 wanted) {
    const auto size = static_cast<std::int64_t>(ascending.size());
    if (size == 0) {
        return 0;
    }
    std::int64_t at = static_cast<std::int64_t>(u64{wanted} * ascending.size() >> 32);
    for (int guess = 0; guess < 2; ++guess) {
        const std::int64_t missing = (std::int64_t{wanted} - ascending[at]) / 2;
        at = std::clamp<std::int64_t>(at + (missing * size >> 31), 0, size - 1);
    }
    while (at > 0 && ascending[at - 1] >= wanted) {
        --at;
    }
    while (at < size && ascending[at] < wanted) {
        ++at;
    }
    return static_cast<size_t>(at);
}

// Refuses NaN, infinity and weights that are large enough to overflow a sum.
inline bool is_moderate(float weight) {
    return std::abs(weight) < 1e4;
}

// Returns the value that a model stores under `name`. It has dozens of callers, each of which runs
// once, so inlining it would only lengthen the build.
template <class T>
[[gnu::noinline]] T field(const nb::dict& data, const char* name) {
    require(data.contains(name), "a table is missing");
    try {
        return nb::cast<T>(data[name]);
    } catch (const nb::cast_error&) {
        throw Damaged("a table is of the wrong type");
    }
}

}  // namespace name_model
