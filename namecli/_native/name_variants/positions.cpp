// A hash table from a text to its position in a list, with linear probing. Unlike a dict, it needs
// no Python object for each text.
#include <bit>

#include "common/hashing.hpp"
#include "common/strings.hpp"

namespace name_variants {
namespace {

class TextIndex {
public:
    explicit TextIndex(Strings texts)
        : texts_(std::move(texts)), slots_(std::bit_ceil(2 * texts_.size() + 1)) {
        for (u32 i = 0; i < texts_.size(); ++i) {
            const u32 hash = hash_of(texts_[i]);
            slots_[slot_of(texts_[i], hash)] = {hash, i};
        }
    }

    nb::object positions(const Strings& wanted) const {
        Vec<u32> found(wanted.size());
        without_gil([&] {
            for (size_t i = 0; i < wanted.size(); ++i) {
                found[i] = slots_[slot_of(wanted[i], hash_of(wanted[i]))].position;
            }
        });
        return to_python(std::move(found));
    }

private:
    struct Slot {
        u32 hash = 0;
        u32 position = NONE;
    };
    Strings texts_;
    std::vector<Slot> slots_;

    static u32 hash_of(Text text) {
        return hash_bytes(text.data(), text.size());
    }

    // The slot that holds the text, or else the empty slot where it would go.
    size_t slot_of(Text text, u32 hash) const {
        const size_t mask = slots_.size() - 1;
        size_t at = hash & mask;
        while (slots_[at].position != NONE &&
               (slots_[at].hash != hash || texts_[slots_[at].position] != text)) {
            at = (at + 1) & mask;
        }
        return at;
    }
};

}  // namespace
}  // namespace name_variants

void bind_positions(nb::module_& module) {
    using name_variants::TextIndex;
    nb::class_<TextIndex>(module, "TextIndex")
        .def(nb::init<Strings>())
        .def("positions", &TextIndex::positions);
}
