// A multilayer perceptron with two ReLU layers, which turns features into log-odds. The pair
// classifier and the pre-ranker both use it. `namecli.training.pair_classifier` fits the weights,
// under monotonic constraints. Each unit adds its inputs in a fixed order, so the result is the
// same on every processor.
#pragma once

#include <array>

#include "common/simd.hpp"
#include "name_model/stored_data.hpp"

namespace name_model {

// `Features` is all that the C++ measures, and `First` and `Second` are the sizes of the hidden
// layers.
template <class Features, size_t First, size_t Second>
class Network {
public:
    // `columns` has the position among those features of each input of this model. Python
    // finds them from the names that the model lists.
    explicit Network(const nb::dict& data)
        : columns_(field<View<u32>>(data, "columns")),
          caps_(field<View<float>>(data, "caps")),
          weights_(field<View<float>>(data, "weights")) {
        const size_t inputs = columns_.size();
        require(inputs <= Features::COUNT &&
                    std::ranges::all_of(columns_, [](u32 at) { return at < Features::COUNT; }),
                "a feature is out of range");
        const size_t needed = (inputs + 1) * First + (First + 1) * Second + Second + 1;
        require(caps_.size() == inputs && weights_.size() == needed,
                "it has the wrong number of weights");
        require(
            std::ranges::all_of(weights_, is_moderate) && std::ranges::all_of(caps_, is_moderate),
            "a weight is out of range");
    }

    static nb::tuple layers() {
        return nb::make_tuple(First, Second);
    }

    float operator()(const Features& features) const {
#ifdef __x86_64__
        if (has_avx2) {
            return run_with_avx2(features);
        }
#endif
        return run(features);
    }

private:
    using Lanes = float __attribute__((vector_size(32), aligned(4)));
    static constexpr size_t LANES = sizeof(Lanes) / sizeof(float);

    View<u32> columns_;
    View<float> caps_;     // each input is clipped to its cap
    View<float> weights_;  // for each layer, its biases and then a row for each input

#ifdef __x86_64__
    WITH_AVX2 float run_with_avx2(const Features& features) const {
        return run(features);
    }
#endif

    ALWAYS_INLINE float run(const Features& features) const {
        std::array<float, Features::COUNT> inputs;  // NOLINT: filled for each column
        for (size_t i = 0; i < columns_.size(); ++i) {
            inputs[i] = std::min(features.values[columns_[i]], caps_[i]);
        }
        const float* weights = weights_.data();
        const auto first = layer<First>({inputs.data(), columns_.size()}, weights);
        const auto second = layer<Second>(first, weights);
        float log_odds = weights[0];
        for (size_t i = 0; i < Second; ++i) {
            log_odds += second[i] * weights[i + 1];
        }
        return log_odds;
    }

    // Runs one layer, and moves `weights` past it. Even and odd inputs are summed separately, so
    // that an addition need not wait for the one before it.
    template <size_t Units>
    ALWAYS_INLINE static std::array<float, Units> layer(std::span<const float> inputs,
                                                        const float*& weights) {
        constexpr size_t width = Units / LANES;
        const auto* rows = reinterpret_cast<const Lanes*>(weights);
        Lanes sums[2][width] = {};
        size_t i = 0;
        for (; i + 1 < inputs.size(); i += 2) {
            for (size_t j = 0; j < width; ++j) {
                sums[0][j] += inputs[i] * rows[(i + 1) * width + j];
                sums[1][j] += inputs[i + 1] * rows[(i + 2) * width + j];
            }
        }
        if (i < inputs.size()) {
            for (size_t j = 0; j < width; ++j) {
                sums[0][j] += inputs[i] * rows[(i + 1) * width + j];
            }
        }
        std::array<float, Units> outputs{};
        for (size_t j = 0; j < width; ++j) {
            const Lanes total = rows[j] + sums[0][j] + sums[1][j];
            const Lanes rectified = total > 0 ? total : Lanes{};
            std::memcpy(&outputs[j * LANES], &rectified, sizeof rectified);
        }
        weights += (inputs.size() + 1) * Units;
        return outputs;
    }
};

}  // namespace name_model
