// Stage 5: the network that turns traits into log-odds. `namecli.training.pair_classifier` fits it.
#pragma once

#include "name_model/words.hpp"

namespace name_model {

// Two rectified layers. Each unit adds its inputs in the same order on every processor.
template <size_t First, size_t Second>
class Network {
public:
    Network(const nb::dict& data, size_t inputs)
        : caps_(entry<View<float>>(data, "caps")), weights_(entry<View<float>>(data, "weights")) {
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

    template <size_t Inputs>
    float operator()(const std::array<float, Inputs>& traits) const {
#ifdef __x86_64__
        if (has_avx2) {
            return run_with_avx2(traits);
        }
#endif
        return run(traits);
    }

private:
    using Lanes = float __attribute__((vector_size(32), aligned(4)));
    static constexpr size_t LANES = sizeof(Lanes) / sizeof(float);

    View<float> caps_;
    View<float> weights_;  // for each layer, its biases and then a row for each input

#ifdef __x86_64__
    template <size_t Inputs>
    WITH_AVX2 float run_with_avx2(const std::array<float, Inputs>& traits) const {
        return run(traits);
    }
#endif

    template <size_t Inputs>
    ALWAYS_INLINE float run(std::array<float, Inputs> traits) const {
        for (size_t i = 0; i < Inputs; ++i) {
            traits[i] = std::min(traits[i], caps_[i]);
        }
        const float* weights = weights_.data();
        const auto first = layer<First>(traits, weights);
        const auto second = layer<Second>(first, weights);
        float log_odds = weights[0];
        for (size_t i = 0; i < Second; ++i) {
            log_odds += second[i] * weights[i + 1];
        }
        return log_odds;
    }

    // Even and odd inputs have sums of their own, so that one addition need not wait for the last.
    template <size_t Units, size_t Inputs>
    ALWAYS_INLINE static std::array<float, Units> layer(const std::array<float, Inputs>& inputs,
                                                        const float*& weights) {
        constexpr size_t width = Units / LANES;
        const auto* rows = reinterpret_cast<const Lanes*>(weights);
        Lanes sums[2][width] = {};
        for (size_t i = 0; i < Inputs; i += 2) {
            for (size_t j = 0; j < width; ++j) {
                sums[0][j] += inputs[i] * rows[(i + 1) * width + j];
                if (i + 1 < Inputs) {
                    sums[1][j] += inputs[i + 1] * rows[(i + 2) * width + j];
                }
            }
        }
        std::array<float, Units> outputs{};
        for (size_t j = 0; j < width; ++j) {
            const Lanes total = rows[j] + sums[0][j] + sums[1][j];
            const Lanes rectified = total > 0 ? total : Lanes{};
            std::memcpy(&outputs[j * LANES], &rectified, sizeof rectified);
        }
        weights += (Inputs + 1) * Units;
        return outputs;
    }
};

using Decision = Network<48, 16>;

}  // namespace name_model
