// Python bindings for encoding whole vocabularies, and for the grams and hashes that training
// needs.
#include <mutex>
#include <shared_mutex>
#include <utility>

#include "common/parallel.hpp"
#include "name_model/word_encoder.hpp"

namespace name_model {
namespace {

// The output of encoding. Each word's `first_key` is a position in these `keys`.
struct EncodedWords {
    Vec<Word> words;
    Vec<Vector> vectors;
    Vec<Key> keys;

    void resize(size_t count) {
        words.resize(count);
        vectors.resize(count);
    }

    void copy(size_t to, const EncodedWords& source, size_t from) {
        words[to] = source.words[from];
        vectors[to] = source.vectors[from];
        words[to].first_key = static_cast<u32>(keys.size());
        append(keys, source.keys.data() + source.words[from].first_key, words[to].key_count);
    }
};

// Caches the first words that an encoder sees. Those tend to be the frequent ones, which later
// batches of queries repeat.
class EncodingCache {
public:
    static constexpr size_t MOST = 1 << 17;

    // Fills in the words that it knows, and returns the positions of the others.
    Vec<u32> look_up(const Strings& texts, EncodedWords& out) {
        Vec<u32> missing;
        const std::shared_lock reader(lock_);
        for (u32 i = 0; i < texts.size(); ++i) {
            if (const u32 known = slots_.empty() ? NONE : slot_of(texts[i]); known != NONE) {
                out.copy(i, known_, known);
            } else {
                missing.push_back(i);
            }
        }
        return missing;
    }

    void insert(const Strings& texts, std::span<const u32> positions, const EncodedWords& encoded) {
        const std::unique_lock writer(lock_);
        if (positions.size() < LEAST_WORTH_KEEPING || texts_.size() == MOST) {
            return;
        }
        slots_.resize(SLOTS, NONE);
        known_.words.reserve(MOST);
        known_.vectors.reserve(MOST);
        for (const u32 i : positions) {
            if (u32& slot = slot_of(texts[i]); slot == NONE && texts_.size() < MOST) {
                slot = static_cast<u32>(texts_.size());
                texts_.add(texts[i]);
                known_.resize(texts_.size());
                known_.copy(slot, encoded, i);
            }
        }
    }

private:
    static constexpr size_t SLOTS = 2 * MOST;
    static constexpr size_t LEAST_WORTH_KEEPING = 32;
    std::shared_mutex lock_;
    Vec<u32> slots_;
    StringsBuilder texts_;
    EncodedWords known_;

    u32& slot_of(Text text) {
        size_t at = hash_bytes(text.data(), text.size()) % SLOTS;
        while (slots_[at] != NONE && texts_[slots_[at]] != text) {
            at = (at + 1) % SLOTS;
        }
        return slots_[at];
    }
};

struct CachingEncoder : WordEncoder {
    using WordEncoder::WordEncoder;
    mutable EncodingCache cache;
};

void encode_uncached(const WordEncoder& encoder, const Strings& texts,
                     std::span<const u32> positions, size_t jobs, EncodedWords& out) {
    constexpr size_t words_per_task = 2048;
    std::vector<Vec<Key>> keys((positions.size() + words_per_task - 1) / words_per_task);
    const auto share_of = [&](size_t task) {
        const std::span rest = positions.subspan(task * words_per_task);
        return rest.first(std::min(rest.size(), words_per_task));
    };
    parallel_for(keys.size(), jobs, [&](size_t task) {
        Spelling spelling;
        KeyTable::Paths paths;
        for (const u32 i : share_of(task)) {
            encoder.alphabet.spell(texts[i], spelling);
            out.words[i] = encoder.record(spelling);
            encoder.add_keys(spelling, paths, out.words[i], keys[task]);
            out.vectors[i] = encoder.vector(spelling);
        }
    });
    for (size_t task = 0; task < keys.size(); ++task) {
        for (const u32 i : share_of(task)) {
            out.words[i].first_key += static_cast<u32>(out.keys.size());
        }
        append(out.keys, keys[task].data(), keys[task].size());
    }
}

// Sorts the keys by word, so that the bytes of an index do not depend on what was cached.
void order_keys(EncodedWords& encoded) {
    Vec<Key> ordered;
    ordered.reserve(encoded.keys.size());
    for (Word& word : encoded.words) {
        const u32 first = std::exchange(word.first_key, static_cast<u32>(ordered.size()));
        append(ordered, encoded.keys.data() + first, word.key_count);
    }
    encoded.keys = std::move(ordered);
}

nb::tuple encode(const CachingEncoder& self, const Strings& texts, size_t jobs) {
    EncodedWords out;
    without_gil([&] {
        out.resize(texts.size());
        const Vec<u32> missing = self.cache.look_up(texts, out);
        encode_uncached(self, texts, missing, jobs, out);
        self.cache.insert(texts, missing, out);
        order_keys(out);
    });
    return nb::make_tuple(as_bytes(std::move(out.words)), as_bytes(std::move(out.vectors)),
                          as_bytes(std::move(out.keys)));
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
}  // namespace name_model

void bind_embeddings(nb::module_& module) {
    using namespace name_model;
    module.attr("VECTOR_SIZE") = DIMENSIONS;
    module.attr("VECTOR_NORM") = NORM;
    module.def("sound_hashes", sound_hashes);
    nb::class_<Alphabet>(module, "Alphabet")
        .def(nb::init<const nb::dict&>())
        .def("gram_rows", gram_rows)
        .def("table_hashes", table_hashes);
    const nb::class_<WordEncoder> base(module, "BaseWordEncoder");
    nb::class_<CachingEncoder, WordEncoder>(module, "WordEncoder")
        .def(nb::init<const nb::dict&>())
        .def("encode", encode);
    nb::class_<Vocabulary>(module, "Vocabulary")
        .def(nb::init<Strings, View<u8>, View<u8>, View<u8>>());
}
