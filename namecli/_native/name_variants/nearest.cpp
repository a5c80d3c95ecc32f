// The name model's word embeddings, and exact nearest-neighbour search among them.
#include "name_model/ivf_index.hpp"
#include "name_model/word_encoder.hpp"

namespace spellings {
namespace {

// Keys take five times as long as all the rest, and the token-pair classifier does not read them.
nb::tuple encode_without_keys(const name_model::WordEncoder& encoder, const Strings& texts) {
    Vec<u8> records(texts.size() * sizeof(name_model::Word));
    Vec<u8> vectors(texts.size() * sizeof(name_model::Vector));
    Vec<u8> levels;
    without_gil([&] {
        name_model::Spelling spelling;
        for (size_t i = 0; i < texts.size(); ++i) {
            encoder.alphabet.spell(texts[i], spelling);
            const name_model::Word word = encoder.record(spelling);
            const name_model::Vector vector = encoder.vector(spelling);
            std::memcpy(&records[i * sizeof word], &word, sizeof word);
            std::memcpy(&vectors[i * sizeof vector], vector.data(), sizeof vector);
            levels.push_back(word.frequencies.given);
            levels.push_back(word.frequencies.family);
        }
    });
    return nb::make_tuple(to_python(std::move(records)), to_python(std::move(vectors)),
                          to_python(std::move(levels)));
}

class VectorIndex {
public:
    explicit VectorIndex(const View<u8>& vectors)
        : bytes_(name_model::in_blocks(name_model::records_in<name_model::Vector>(vectors))) {}

    // The padding has a product of 0 with everything, and so is never found.
    nb::tuple nearest(const View<u8>& vectors, size_t count, int least_dot) const {
        require(count > 0 && least_dot > 0);
        const auto wanted = name_model::records_in<name_model::Vector>(vectors);
        Vec<u32> starts{0};
        Vec<u32> found;
        without_gil([&] {
            std::vector<name_model::VectorQuery> queries(wanted.size());
            for (size_t i = 0; i < wanted.size(); ++i) {
                queries[i].start(wanted[i], least_dot, count);
            }
            const std::span blocks(reinterpret_cast<const name_model::Block*>(bytes_.data()),
                                   bytes_.size() / sizeof(name_model::Block));
            name_model::scan_all(blocks, 0, name_model::pointers_to(queries));
            for (name_model::VectorQuery& query : queries) {
                query.finish([&](u32 position, int) { found.push_back(position); });
                starts.push_back(static_cast<u32>(found.size()));
            }
        });
        return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(found)));
    }

private:
    Vec<u8> bytes_;
};

}  // namespace
}  // namespace spellings

void bind_nearest(nb::module_& module) {
    using spellings::VectorIndex;
    module.def("encode_without_keys", spellings::encode_without_keys);
    nb::class_<VectorIndex>(module, "VectorIndex")
        .def(nb::init<const View<u8>&>())
        .def("nearest", &VectorIndex::nearest);
}
