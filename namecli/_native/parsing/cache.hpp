// The caches in which the parser keeps the results of its Python callbacks, and their locking.
#pragma once

#include <algorithm>
#include <deque>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "common/hashing.hpp"
#include "common/strings.hpp"

namespace parsing {

// A string interner: a hash table that numbers distinct texts in the order of their first use.
class Interner {
public:
    StringsBuilder texts;

    Interner() = default;
    explicit Interner(const Strings& known) {
        for (size_t i = 0; i < known.size(); ++i) {
            number(known[i]);
        }
    }

    static u32 hash_of(Text text) {
        return hash_bytes(text.data(), text.size());
    }
    void prefetch(u32 hash) const {
        __builtin_prefetch(&buckets_[hash & (buckets_.size() - 1)]);
    }

    // The text's number, or NONE if it has not been added.
    u32 find(Text text) const {
        return buckets_[bucket_of(text, hash_of(text))].number;
    }
    u32 number(Text text) {
        return number(text, hash_of(text));
    }
    u32 number(Text text, u32 hash) {
        Bucket& bucket = buckets_[bucket_of(text, hash)];
        if (bucket.number != NONE) {
            return bucket.number;
        }
        const auto added = static_cast<u32>(texts.size());
        texts.add(text);
        bucket = {hash, added};
        if (2 * texts.size() > buckets_.size()) {
            grow();
        }
        return added;
    }

private:
    struct Bucket {
        u32 hash = 0;
        u32 number = NONE;
    };
    static constexpr size_t FEWEST_BUCKETS = 64;
    Vec<Bucket> buckets_ = Vec<Bucket>(FEWEST_BUCKETS);

    size_t bucket_of(Text text, u32 hash) const {
        const size_t mask = buckets_.size() - 1;
        size_t at = hash & mask;
        while (buckets_[at].number != NONE &&
               (buckets_[at].hash != hash || texts[buckets_[at].number] != text)) {
            at = (at + 1) & mask;
        }
        return at;
    }

    void grow() {
        Vec<Bucket> larger(2 * buckets_.size());
        const size_t mask = larger.size() - 1;
        for (const Bucket bucket : buckets_) {
            if (bucket.number != NONE) {
                size_t at = bucket.hash & mask;
                while (larger[at].number != NONE) {
                    at = (at + 1) & mask;
                }
                larger[at] = bucket;
            }
        }
        buckets_ = std::move(larger);
    }
};

// Memoises a function of a byte string. References to values stay valid until `trim`.
template <class Value>
class Cache {
public:
    template <class Compute>
    const Value& get(Text key, Compute&& compute) {
        const u32 known = keys_.find(key);
        if (known != NONE) {
            return values_[known];
        }
        Value value = compute();
        keys_.number(key);
        return values_.emplace_back(std::move(value));
    }

    // Empties the cache if it has grown too large.
    void trim() {
        if (values_.size() > MOST_VALUES || keys_.texts.data.size() > MOST_BYTES) {
            *this = {};
        }
    }

private:
    static constexpr size_t MOST_VALUES = size_t{1} << 17;
    static constexpr size_t MOST_BYTES = size_t{1} << 24;
    Interner keys_;
    std::deque<Value> values_;
};

// Locks an object's caches for one block of rows. The GIL is taken at the first cache miss and held
// to the end of the block, because each attempt to take it can mean a long wait.
class BlockLock {
public:
    explicit BlockLock(std::mutex& mutex) : guard_(mutex) {}

    void take_gil() {
        if (!gil_) {
            gil_.emplace();
        }
    }

private:
    std::scoped_lock<std::mutex> guard_;
    std::optional<nb::gil_scoped_acquire> gil_;
};

// Calls `work(lock, first, last)` for each block of rows. No thread waits for the mutex while it
// holds the GIL, so the two cannot deadlock.
template <class Work>
void for_each_block(std::mutex& mutex, size_t rows, Work&& work) {
    constexpr size_t block = 256;
    const nb::gil_scoped_release released;
    for (size_t first = 0; first < rows; first += block) {
        BlockLock lock(mutex);
        work(lock, first, std::min(first + block, rows));
    }
}

template <class T>
Text bytes_of(std::span<const T> items) {
    static_assert(std::has_unique_object_representations_v<T>);
    return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

template <class T>
Text bytes_of(const T& item) {
    return bytes_of(std::span<const T>(&item, 1));
}

// Converts to a Python string, with U+FFFD in place of invalid UTF-8.
inline nb::object str_of(Text text) {
    PyObject* decoded =
        PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
    if (decoded == nullptr) {
        throw nb::python_error();
    }
    return nb::steal(decoded);
}

inline std::string string_of(nb::handle text) {
    Py_ssize_t size = 0;
    const char* bytes = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
    if (bytes == nullptr) {
        throw nb::python_error();
    }
    return {bytes, static_cast<size_t>(size)};
}

template <class T>
T field(nb::handle tuple, size_t position) {
    return nb::cast<T>(tuple[position]);
}

template <class T>
T setting(const nb::dict& rules, const char* name) {
    return nb::cast<T>(rules[name]);
}

}  // namespace parsing
