// Sparse SGD or Adagrad on an embedding bag: a table of which each example sums a few rows. Python
// calls `sums` for the forward pass, computes the gradient of its own loss, and passes that to
// `descend`.
#include <algorithm>
#include <cmath>

#include "common/arrays.hpp"
#include "common/hashing.hpp"

namespace {

class RowLearner {
public:
    RowLearner(const View<float>& table, size_t width, View<u32> starts, View<u32> rows)
        : table_(table.begin(), table.end()),
          width_(width),
          starts_(std::move(starts)),
          rows_(std::move(rows)) {
        require(width > 0 && table.size() % width == 0);
        squares_.assign(table.size() / width, 0);
        require(std::ranges::all_of(rows_, [&](u32 row) { return row < squares_.size(); }));
    }

    nb::object sums(const View<u32>& examples, float dropout) {
        Vec<float> out(examples.size() * width_, 0);
        without_gil([&] {
            choose_rows(examples, dropout);
            each_kept_row([&](size_t example, u32 row) {
                float* __restrict sum = &out[example * width_];
                const float* __restrict weights = &table_[row * width_];
                for (size_t j = 0; j < width_; ++j) {
                    sum[j] += weights[j];
                }
            });
        });
        return to_python(std::move(out));
    }

    void descend(const View<float>& gradients, float rate, bool is_adaptive) {
        require(gradients.size() == (kept_starts_.size() - 1) * width_);
        const nb::gil_scoped_release released;
        Vec<float> mean_squares(kept_starts_.size() - 1, 0);
        for (size_t i = 0; is_adaptive && i < gradients.size(); ++i) {
            mean_squares[i / width_] += gradients[i] * gradients[i] / static_cast<float>(width_);
        }
        each_kept_row([&](size_t example, u32 row) { squares_[row] += mean_squares[example]; });
        each_kept_row([&](size_t example, u32 row) {
            const float step = is_adaptive ? rate / std::sqrt(squares_[row] + 1e-6F) : rate;
            const float* __restrict gradient = &gradients[example * width_];
            float* __restrict weights = &table_[row * width_];
            for (size_t j = 0; j < width_; ++j) {
                weights[j] -= step * gradient[j];
            }
        });
    }

    nb::object table() const {
        return to_python(Vec<float>(table_));
    }

private:
    static constexpr size_t LOOK_AHEAD = 8;

    Vec<float> table_;
    size_t width_;
    View<u32> starts_;
    View<u32> rows_;
    Vec<float> squares_;  // each row's sum of squared gradients, for Adagrad
    Vec<u32> kept_starts_{0};
    Vec<u32> kept_;
    u64 draws_ = 0;

    // Applies dropout, and keeps the surviving rows of each example for the backward pass.
    void choose_rows(const View<u32>& examples, float dropout) {
        const auto threshold = static_cast<u64>(dropout * 0x10000);
        kept_starts_.resize(1);
        kept_.clear();
        for (const u32 example : examples) {
            const auto [first, last] = span_of(starts_, example, rows_.size());
            size_t count = kept_.size();
            kept_.resize(count + last - first);
            for (u32 i = first; i < last; ++i) {
                kept_[count] = rows_[i];
                count += (mix(mix(++draws_)) & 0xFFFF) >= threshold;
            }
            kept_.resize(count);
            kept_starts_.push_back(static_cast<u32>(count));
        }
    }

    template <class Visit>
    void each_kept_row(Visit&& visit) const {
        for (size_t example = 0; example + 1 < kept_starts_.size(); ++example) {
            for (size_t i = kept_starts_[example]; i < kept_starts_[example + 1]; ++i) {
                __builtin_prefetch(
                    &table_[kept_[std::min(i + LOOK_AHEAD, kept_.size() - 1)] * width_]);
                visit(example, kept_[i]);
            }
        }
    }
};

}  // namespace

void bind_rows(nb::module_& module) {
    nb::class_<RowLearner>(module, "RowLearner")
        .def(nb::init<const View<float>&, size_t, View<u32>, View<u32>>())
        .def("sums", &RowLearner::sums)
        .def("descend", &RowLearner::descend)
        .def("table", &RowLearner::table);
}
