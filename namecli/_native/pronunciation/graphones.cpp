// Aligns letters with phonemes by expectation maximisation. Each phoneme is one character.
// A graphone is a letter with any number of phonemes up to a limit, or two letters with one.
#include <algorithm>
#include <unordered_map>

#include "common/strings.hpp"

namespace {

// Beyond this length the probability of an alignment would underflow.
constexpr size_t LONGEST = 64;

struct Shape {
    u8 letters, phonemes;
};

// A step through the grid of (letters read, phonemes read).
struct Edge {
    u16 from, to;
    u32 graphone;
};

// Numbers the runs of characters in texts.
class Chunks {
public:
    // Returns the length of the text.
    size_t read(Text text, size_t widest) {
        std::vector<const char*> cuts{text.data()};
        for (const char *at = text.data(), *end = at + text.size(); at < end; cuts.push_back(at))
            next_code_point(at, end);
        stride_ = widest + 1;
        current_.assign(cuts.size() * stride_, NONE);
        for (size_t i = 0; i < cuts.size(); ++i)
            for (size_t size = 0; size <= widest && i + size < cuts.size(); ++size) {
                const Text chunk(cuts[i], cuts[i + size]);
                const auto [found, added] = numbers_.try_emplace(chunk, u32(texts_.size()));
                if (added) texts_.push_back(chunk);
                current_[i * stride_ + size] = found->second;
            }
        return cuts.size() - 1;
    }
    u32 number(size_t start, size_t size) const { return current_[start * stride_ + size]; }
    Text text(u32 number) const { return texts_[number]; }

private:
    std::unordered_map<Text, u32> numbers_;
    std::vector<Text> texts_;
    Vec<u32> current_;
    size_t stride_ = 0;
};

class Aligner {
public:
    Aligner(const Strings& words, const Strings& sounds, u8 widest) {
        require(words.size() == sounds.size() && widest >= 1 && widest <= 8);
        std::vector<Shape> shapes{{2, 1}};
        for (u8 phonemes = 0; phonemes <= widest; ++phonemes) shapes.push_back({1, phonemes});
        nb::gil_scoped_release released;
        Chunks letters, phonemes;
        std::unordered_map<u64, u32> numbers;
        for (size_t entry = 0; entry < words.size(); ++entry) {
            const size_t n = letters.read(words[entry], 2), m = phonemes.read(sounds[entry], widest);
            const auto on_a_path = [&](size_t i, size_t j) {
                return i <= n && j <= m && j <= i * widest && m - j <= (n - i) * widest;
            };
            for (size_t i = 0; i < n && std::max(n, m) <= LONGEST; ++i)
                for (size_t j = 0; j <= m; ++j)
                    for (const auto [di, dj] : shapes) {
                        if (!on_a_path(i, j) || !on_a_path(i + di, j + dj)) continue;
                        const u32 spelled = letters.number(i, di), said = phonemes.number(j, dj);
                        const auto [found, added] = numbers.try_emplace(u64(spelled) << 32 | said, u32(numbers.size()));
                        if (added) {
                            letters_.add(letters.text(spelled)), phonemes_.add(phonemes.text(said));
                            is_long_.push_back(di > 1 || dj > 1);
                        }
                        edges_.push_back({u16(i * (m + 1) + j), u16((i + di) * (m + 1) + j + dj), found->second});
                    }
            starts_.push_back(edges_.size());
        }
        // Every alignment of an entry starts out equally likely.
        weights_.assign(numbers.size(), 1);
    }

    void improve() {
        nb::gil_scoped_release released;
        std::vector<double> counts(weights_.size()), before, after;
        for (size_t entry = 0; entry + 1 < starts_.size(); ++entry) {
            const Edge *first = edges_.data() + starts_[entry], *last = edges_.data() + starts_[entry + 1];
            if (first == last) continue;
            before.assign(goal(first, last) + 1, 0), after.assign(before.size(), 0);
            before.front() = 1;
            for (const Edge* e = first; e < last; ++e) before[e->to] += before[e->from] * weights_[e->graphone];
            if (before.back() < 1e-300) continue;
            after.back() = 1 / before.back();
            for (const Edge* e = last; e-- > first;) {
                const double rest = weights_[e->graphone] * after[e->to];
                after[e->from] += rest;
                counts[e->graphone] += before[e->from] * rest;
            }
        }
        double total = 1e-300;
        for (const double count : counts) total += count;
        for (size_t i = 0; i < counts.size(); ++i) {
            // A long graphone pays twice, or it would win just by making the alignment shorter.
            const double share = std::max(counts[i] / total, 1e-12);
            weights_[i] = is_long_[i] ? share * share : share;
        }
    }

    nb::tuple best() const {
        Vec<u32> starts{0}, path;
        without_gil([&] {
            std::vector<double> weight;
            std::vector<const Edge*> via;
            for (size_t entry = 0; entry + 1 < starts_.size(); ++entry) {
                const Edge *first = edges_.data() + starts_[entry], *last = edges_.data() + starts_[entry + 1];
                weight.assign(goal(first, last) + 1, 0), via.assign(weight.size(), nullptr);
                weight.front() = 1;
                for (const Edge* e = first; e < last; ++e)
                    if (const double reached = weight[e->from] * weights_[e->graphone]; reached > weight[e->to])
                        weight[e->to] = reached, via[e->to] = e;
                for (const Edge* e = via.back(); e; e = via[e->from]) path.push_back(e->graphone);
                std::reverse(path.begin() + starts.back(), path.end());
                starts.push_back(u32(path.size()));
            }
        });
        return nb::make_tuple(Strings(StringsBuilder(letters_)), Strings(StringsBuilder(phonemes_)),
                              to_python(std::move(starts)), to_python(std::move(path)));
    }

private:
    // An entry's last edge reads its last letter, and so ends every path.
    static size_t goal(const Edge* first, const Edge* last) { return first == last ? 0 : last[-1].to; }

    StringsBuilder letters_, phonemes_;
    std::vector<bool> is_long_;
    std::vector<double> weights_;
    Vec<Edge> edges_;
    Vec<size_t> starts_{0};
};

}  // namespace

void bind_graphones(nb::module_& module) {
    nb::class_<Aligner>(module, "Aligner")
        .def(nb::init<const Strings&, const Strings&, u8>())
        .def("improve", &Aligner::improve)
        .def("best", &Aligner::best);
}
