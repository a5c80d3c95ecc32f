// Stage 5: the network that turns traits into log-odds. `namecli.training.network` fits it.
#pragma once

#include <cmath>

#include "likeness/words.hpp"

namespace likeness {

// Two rectified layers. Each unit adds its inputs in the same order on every processor.
class Network {
public:
    static constexpr size_t FIRST = 48;
    static constexpr size_t SECOND = 16;

    Network(const nb::dict& data, size_t inputs)
        : caps_(entry<View<float>>(data, "caps")), weights_(entry<View<float>>(data, "weights")) {
        const size_t needed = (inputs + 1) * FIRST + (FIRST + 1) * SECOND + SECOND + 1;
        require(caps_.size() == inputs && weights_.size() == needed,
                "it has the wrong number of weights");
        require(
            std::ranges::all_of(weights_, is_moderate) && std::ranges::all_of(caps_, is_moderate),
            "a weight is out of range");
    }

    template <size_t Inputs>
    float operator()(std::array<float, Inputs> traits) const {
        for (size_t i = 0; i < Inputs; ++i) {
            traits[i] = std::min(traits[i], caps_[i]);
        }
        const float* weights = weights_.data();
        const auto first = layer<FIRST>(traits, weights);
        const auto second = layer<SECOND>(first, weights);
        return layer<1>(second, weights)[0];
    }

private:
    View<float> caps_;
    View<float> weights_;  // for each layer, its biases and then a row for each input

    // An input below zero counts as zero, which is the rectifier. Traits are never below it.
    template <size_t Units, size_t Inputs>
    static std::array<float, Units> layer(const std::array<float, Inputs>& inputs,
                                          const float*& weights) {
        std::array<u8, Inputs> active{};
        size_t count = 0;
        for (size_t i = 0; i < Inputs; ++i) {
            active[count] = static_cast<u8>(i);
            count += inputs[i] > 0;
        }
        std::array<float, Units> sums{};
        std::copy_n(weights, Units, sums.begin());
        for (const size_t i : std::span(active.data(), count)) {
            const float* row = weights + (i + 1) * Units;
            for (size_t j = 0; j < Units; ++j) {
                sums[j] += inputs[i] * row[j];
            }
        }
        weights += (Inputs + 1) * Units;
        return sums;
    }
};

}  // namespace likeness
