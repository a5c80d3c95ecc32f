// Tables that fill themselves: texts to numbers, and questions to the answers that Python gave.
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

// Numbers texts in the order met.
class Numbering {
public:
    StringsBuilder texts;

    Numbering() = default;
    explicit Numbering(const Strings& known) {
        for (size_t i = 0; i < known.size(); ++i) {
            number(known[i]);
        }
    }

    static u32 hash_of(Text text) {
        return hash_bytes(text.data(), text.size());
    }
    void prefetch(u32 hash) const {
        __builtin_prefetch(&slots_[hash & (slots_.size() - 1)]);
    }

    // NONE for a text that has no number.
    u32 find(Text text) const {
        return slots_[slot_of(text, hash_of(text))].number;
    }
    u32 number(Text text) {
        return number(text, hash_of(text));
    }
    u32 number(Text text, u32 hash) {
        Slot& slot = slots_[slot_of(text, hash)];
        if (slot.number != NONE) {
            return slot.number;
        }
        const auto added = static_cast<u32>(texts.size());
        texts.add(text);
        slot = {hash, added};
        if (2 * texts.size() > slots_.size()) {
            grow();
        }
        return added;
    }

private:
    struct Slot {
        u32 hash = 0;
        u32 number = NONE;
    };
    static constexpr size_t FEWEST_SLOTS = 64;
    Vec<Slot> slots_ = Vec<Slot>(FEWEST_SLOTS);

    size_t slot_of(Text text, u32 hash) const {
        const size_t mask = slots_.size() - 1;
        size_t at = hash & mask;
        while (slots_[at].number != NONE &&
               (slots_[at].hash != hash || texts[slots_[at].number] != text)) {
            at = (at + 1) & mask;
        }
        return at;
    }

    void grow() {
        Vec<Slot> larger(2 * slots_.size());
        const size_t mask = larger.size() - 1;
        for (const Slot slot : slots_) {
            if (slot.number != NONE) {
                size_t at = slot.hash & mask;
                while (larger[at].number != NONE) {
                    at = (at + 1) & mask;
                }
                larger[at] = slot;
            }
        }
        slots_ = std::move(larger);
    }
};

// Answers stay where they are until `trim`.
template <class Answer>
class Memo {
public:
    template <class Ask>
    const Answer& get(Text question, Ask&& ask) {
        const u32 known = questions_.find(question);
        if (known != NONE) {
            return answers_[known];
        }
        Answer answer = ask();
        questions_.number(question);
        return answers_.emplace_back(std::move(answer));
    }

    // Forgets everything if it has grown large.
    void trim() {
        if (answers_.size() > MOST_ANSWERS || questions_.texts.data.size() > MOST_BYTES) {
            *this = {};
        }
    }

private:
    static constexpr size_t MOST_ANSWERS = size_t{1} << 17;
    static constexpr size_t MOST_BYTES = size_t{1} << 24;
    Numbering questions_;
    std::deque<Answer> answers_;
};

// The right to use an object's memos, for one block of rows. The GIL is taken at the first question
// and kept to the end of the block, because taking it can mean a long wait.
class Turn {
public:
    explicit Turn(std::mutex& mutex) : lock_(mutex) {}

    void take_gil() {
        if (!gil_) {
            gil_.emplace();
        }
    }

private:
    std::scoped_lock<std::mutex> lock_;
    std::optional<nb::gil_scoped_acquire> gil_;
};

// Calls `work(turn, first, last)` for each block of rows. Nobody waits for the mutex while holding
// the GIL, so its holder can always get both.
template <class Work>
void take_turns(std::mutex& mutex, size_t rows, Work&& work) {
    constexpr size_t block = 256;
    const nb::gil_scoped_release released;
    for (size_t first = 0; first < rows; first += block) {
        Turn turn(mutex);
        work(turn, first, std::min(first + block, rows));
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

// Whatever is not UTF-8 is replaced.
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
