// Describes whole vocabularies, and gives training the grams and hashes that tables are made of.
#include "common/parallel.hpp"
#include "likeness/describer.hpp"

namespace likeness {
namespace {

constexpr size_t WORDS_PER_TASK = 2048;

nb::tuple describe(const Describer& self, const Strings& texts, size_t jobs) {
    Vec<u8> words(texts.size() * sizeof(Word));
    Vec<u8> vectors(texts.size() * sizeof(Vector));
    Vec<u8> all_keys;
    without_gil([&] {
        auto* const records = reinterpret_cast<Word*>(words.data());
        std::vector<Vec<Key>> keys((texts.size() + WORDS_PER_TASK - 1) / WORDS_PER_TASK);
        const auto end_of = [&](size_t task) {
            return std::min((task + 1) * WORDS_PER_TASK, texts.size());
        };
        parallel_for(keys.size(), jobs, [&](size_t task) {
            Spelling spelling;
            Pieces::Paths paths;
            for (size_t i = task * WORDS_PER_TASK; i < end_of(task); ++i) {
                self.alphabet.spell(texts[i], spelling);
                records[i] = self.record(spelling);
                self.add_keys(spelling, paths, records[i], keys[task]);
                std::memcpy(&vectors[i * sizeof(Vector)], self.vector(spelling).data(),
                            sizeof(Vector));
            }
        });
        for (size_t task = 0; task < keys.size(); ++task) {
            for (size_t i = task * WORDS_PER_TASK; i < end_of(task); ++i) {
                records[i].first_key += static_cast<u32>(all_keys.size() / sizeof(Key));
            }
            append(all_keys, reinterpret_cast<const u8*>(keys[task].data()),
                   keys[task].size() * sizeof(Key));
        }
    });
    return nb::make_tuple(to_python(std::move(words)), to_python(std::move(vectors)),
                          to_python(std::move(all_keys)));
}

nb::tuple gram_rows(const Alphabet& self, const Strings& texts, size_t row_count) {
    Vec<u32> starts{0};
    Vec<u32> rows;
    without_gil([&] {
        Spelling spelling;
        for (size_t i = 0; i < texts.size(); ++i) {
            self.spell(texts[i], spelling);
            self.grams(spelling, [&](u64 gram) { rows.push_back(row_of(gram, row_count)); });
            starts.push_back(static_cast<u32>(rows.size()));
        }
    });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(rows)));
}

nb::object table_hashes(const Alphabet& self, const Strings& texts) {
    Vec<u32> hashes(texts.size());
    Spelling spelling;
    for (size_t i = 0; i < texts.size(); ++i) {
        self.spell(texts[i], spelling);
        hashes[i] = table_hash(hash_points(spelling.letters));
    }
    return to_python(std::move(hashes));
}

nb::object sound_hashes(const Strings& sounds) {
    Vec<u32> hashes(sounds.size());
    Vec<u32> points;
    for (size_t i = 0; i < sounds.size(); ++i) {
        decode(sounds[i], points);
        hashes[i] = static_cast<u32>(hash_points(points));
    }
    return to_python(std::move(hashes));
}

}  // namespace
}  // namespace likeness

void bind_describing(nb::module_& module) {
    using namespace likeness;
    module.attr("VECTOR_SIZE") = DIMENSIONS;
    module.attr("VECTOR_NORM") = NORM;
    module.def("sound_hashes", sound_hashes);
    nb::class_<Alphabet>(module, "Alphabet")
        .def(nb::init<const nb::dict&>())
        .def("gram_rows", gram_rows)
        .def("table_hashes", table_hashes);
    nb::class_<Describer>(module, "Describer")
        .def(nb::init<const nb::dict&>())
        .def("describe", describe);
    nb::class_<Vocabulary>(module, "Vocabulary")
        .def(nb::init<Strings, View<u8>, View<u8>, View<u8>>());
}
