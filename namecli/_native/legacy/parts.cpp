// Builds name parts, scores pairs of them, and trains the network that does so.
#include <nanobind/stl/vector.h>

#include <cmath>

#include "legacy/part_network.hpp"

namespace {

Part make_part(Text word, Text sound, Text phonemes) {
    Part part{};
    part.hash = hash_word(word);
    word = word.substr(0, Part::LONGEST), sound = sound.substr(0, Part::SOUND);
    part.size = u8(word.size()), part.sound_size = u8(sound.size());
    std::fill_n(part.letters, 2, '^');
    std::fill_n(std::copy(word.begin(), word.end(), part.letters + 2), 2, '$');
    part.phoneme_count = u8(phonemes.copy(part.phonemes, Part::SOUND));
    std::copy(sound.begin(), sound.end(), part.sound);
    for (const char* at = part.begin() - 1; at < part.begin() + part.size; ++at) {
        const u32 digram = u32(mix(u8(at[0]) << 8 | u8(at[1]))) % 128;
        part.digrams[digram / 64] |= u64(1) << digram % 64;
    }
    return part;
}

nb::object describe_parts(const Strings& words, const Strings& sounds, const Strings& phonemes, const std::vector<Strings>& keys,
                const View<u8>& commonness, const View<u8>& nicknamed) {
    require(keys.size() == Part::KEYS);
    Vec<u8> bytes;
    without_gil([&] {
        for (size_t i = 0; i < words.size(); ++i) {
            Part part = make_part(words[i], sounds.at(i), phonemes.at(i));
            for (size_t key = 0; key < Part::KEYS; ++key) part.keys[key] = u16(hash_word(keys[key].at(i)));
            part.commonness = commonness.at(i) & 15, part.is_nicknamed = nicknamed.at(i);
            append(bytes, reinterpret_cast<const u8*>(&part), sizeof part);
        }
    });
    return to_python(std::move(bytes));
}

nb::object hash_words(const Strings& words) {
    Vec<u64> hashes(words.size());
    for (size_t i = 0; i < words.size(); ++i) hashes[i] = hash_word(words[i]);
    return to_python(std::move(hashes));
}

nb::object compare(const PartNetwork& self, const Parts& left, const Parts& right, const View<u32>& starts, const View<u32>& candidates) {
    Vec<float> log_odds(candidates.size(), 0);
    without_gil([&] {
        for (size_t query = 0; query + 1 < starts.size(); ++query) {
            const auto [first, last] = span_of(starts, query, candidates.size());
            for (u32 pair = first; pair < last; ++pair) log_odds[pair] = self.log_odds(left.at(query), right.at(candidates[pair]));
        }
    });
    return to_python(std::move(log_odds));
}

// Logistic loss, minimised by stochastic gradient descent with some features dropped at each step.
// Adaptive steps do worse here: they let rare features learn the noise in the labels.
class Trainer {
public:
    Trainer(const View<float>& start, float rate, float dropout) : weights_(start.begin(), start.end()), rate_(rate), dropout_(dropout) {
        require(start.size() % WIDTH == 0 && std::has_single_bit(start.size() / WIDTH));
    }

    void learn(const Parts& parts, const View<u32>& left, const View<u32>& right, const View<float>& labels, const View<float>& weights) {
        nb::gil_scoped_release released;
        for (size_t i = 0; i < left.size(); ++i) step(PairFeatures(parts.at(left[i]), parts.at(right.at(i))), labels.at(i), weights.at(i));
    }

    nb::object weights() const { return to_python(Vec<float>(weights_)); }

private:
    Vec<float> weights_;
    float rate_, dropout_;
    u64 draws_ = 0;

    void step(const PairFeatures& features, float label, float weight) {
        u32 rows[PairFeatures::MOST];
        size_t count = 0;
        for (size_t i = 0; i < features.count; ++i) {
            rows[count] = features.hashes[i] & u32(weights_.size() / WIDTH - 1);
            __builtin_prefetch(&weights_[rows[count] * WIDTH]);
            count += float(mix(mix(++draws_)) & 0xFFFF) >= dropout_ * 0x10000;
        }
        float sums[WIDTH] = {}, gradient[WIDTH];
        for (size_t i = 0; i < count; ++i)
            for (size_t j = 0; j < WIDTH; ++j) sums[j] += weights_[rows[i] * WIDTH + j];
        for (float& sum : sums) sum /= 1 - dropout_;
        const float error = rate_ * weight * (1 / (1 + std::exp(-log_odds_of(sums))) - label);
        for (size_t j = 0; j < WIDTH; ++j) gradient[j] = !j ? error : sums[j] <= 0 ? 0 : j % 2 ? error : -error;
        for (size_t i = 0; i < count; ++i)
            for (size_t j = 0; j < WIDTH; ++j) weights_[rows[i] * WIDTH + j] -= gradient[j];
    }
};

}  // namespace

void bind_parts(nb::module_& module) {
    using namespace nb::literals;
    module.attr("NETWORK_WIDTH") = WIDTH;
    module.def("hash_words", hash_words);
    module.def("describe_parts", describe_parts);
    nb::class_<Parts>(module, "Parts").def(nb::init<View<u8>>());
    nb::class_<PartNetwork>(module, "PartNetwork")
        .def("__init__", [](PartNetwork* self, View<u8> weights, float unit, View<u64> nicknames, float nickname_log_odds) {
            require(weights.size() % WIDTH == 0 && std::has_single_bit(weights.size() / WIDTH));
            require(unit > 0 && unit < 1e6 && std::isfinite(nickname_log_odds), "a weight is no number");
            new (self) PartNetwork{weights, unit, nicknames, nickname_log_odds};
        })
        .def("compare", compare);
    nb::class_<Trainer>(module, "PartTrainer")
        .def(nb::init<const View<float>&, float, float>(), "start"_a, "rate"_a, "dropout"_a)
        .def("learn", &Trainer::learn)
        .def("weights", &Trainer::weights);
}
