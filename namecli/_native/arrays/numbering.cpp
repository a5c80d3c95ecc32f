// Numbers the distinct values among 64-bit keys, and looks keys up, with an open-addressing hash
// table. Sorting, as numpy does for both, took a third of the time of record linkage.
#include <bit>

#include "common/arrays.hpp"

namespace {

class KeyIndex {
public:
    // Gives each key a number, in the order in which the distinct ones first occur.
    nb::object add(const View<u64>& keys) {
        Vec<u32> numbers(keys.size());
        without_gil([&] {
            reserve(keys_.size() + keys.size());
            for (size_t i = 0; i < keys.size(); ++i) {
                prefetch(keys, i);
                u32& slot = slots_[slot_of(keys[i])];
                if (slot == NONE) {
                    slot = u32(keys_.size());
                    keys_.push_back(keys[i]);
                }
                numbers[i] = slot;
            }
        });
        return to_python(std::move(numbers));
    }

    nb::object find(const View<u64>& keys) const {
        Vec<u32> numbers(keys.size());
        without_gil([&] {
            for (size_t i = 0; i < keys.size(); ++i) {
                prefetch(keys, i);
                numbers[i] = std::min(slots_[slot_of(keys[i])], u32(keys_.size()));
            }
        });
        return to_python(std::move(numbers));
    }

    nb::object keys() const {
        return to_python(Vec<u64>(keys_));
    }

private:
    static constexpr size_t LOOK_AHEAD = 16;
    static constexpr size_t MOST_KEYS = size_t(1) << 31;

    Vec<u64> keys_;
    Vec<u32> slots_ = Vec<u32>(2, NONE);
    int shift_ = 63;

    // Fibonacci hashing, after folding the halves together, since many keys are two small numbers.
    size_t home_of(u64 key) const {
        return ((key ^ (key >> 29)) * 0x9E3779B97F4A7C15) >> shift_;
    }

    void prefetch(const View<u64>& keys, size_t position) const {
        if (position + LOOK_AHEAD < keys.size()) {
            __builtin_prefetch(&slots_[home_of(keys[position + LOOK_AHEAD])]);
        }
    }

    size_t slot_of(u64 key) const {
        size_t slot = home_of(key);
        while (slots_[slot] != NONE && keys_[slots_[slot]] != key) {
            slot = (slot + 1) & (slots_.size() - 1);
        }
        return slot;
    }

    // The table stays at most half full.
    void reserve(size_t count) {
        if (count > MOST_KEYS) {
            throw std::overflow_error("over two billion values were to be told apart");
        }
        if (2 * count > slots_.size()) {
            slots_.assign(std::bit_ceil(2 * count), NONE);
            shift_ = std::countl_zero(u64(slots_.size())) + 1;
            for (size_t i = 0; i < keys_.size(); ++i) {
                slots_[slot_of(keys_[i])] = u32(i);
            }
        }
    }
};

}  // namespace

void bind_numbering(nb::module_& module) {
    nb::class_<KeyIndex>(module, "KeyIndex")
        .def(nb::init<>())
        .def("add", &KeyIndex::add)
        .def("find", &KeyIndex::find)
        .def("keys", &KeyIndex::keys);
}
