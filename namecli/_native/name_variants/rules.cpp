// Applies the spelling rules of `namecli.name_variants.hybrid.rewrites`: generates the likeliest
// variants of a word, and scores given ones. Probabilities are fixed-point integers, in which 1 is
// 2^CERTAIN_BITS, so that results are the same on every processor.
#include <bit>
#include <string>
#include <unordered_map>

#include "name_variants/changes.hpp"

namespace name_variants {
namespace {

constexpr u32 LONGEST_CHANGE = 3;
constexpr u32 CERTAIN_BITS = 24;
constexpr u32 STEPS_PER_BIT = 8;

// -log2(probability) in eighths of a bit, interpolated linearly between powers of two.
u32 surprisal_of(u32 probability) {
    const u32 bits = std::bit_width(probability) - 1;
    const auto steps = static_cast<u32>((u64{probability} * STEPS_PER_BIT >> bits) - STEPS_PER_BIT);
    return bits >= CERTAIN_BITS ? 0 : (CERTAIN_BITS - bits) * STEPS_PER_BIT - steps;
}

u64 packed(Text text, u64 key = 0) {
    for (const char letter : text) {
        key = key << 7 | (static_cast<u8>(letter) & 0x7F);
    }
    return key;
}

u64 window_key(Text letters, size_t before, size_t after) {
    return packed(letters) << 4 | before << 2 | after;
}

struct Rewrite {
    u32 probability;
    u32 start;
    u32 stop;
    u32 text;

    bool is_likelier(const Rewrite& other) const {
        return std::tie(other.probability, start, stop, text) <
               std::tie(probability, other.start, other.stop, other.text);
    }
};

// Every rewrite that the rules allow in one word, with its probability summed over the windows.
struct WordRewrites {
    Vec<Rewrite> rewrites;
    Vec<u32> positions;  // by span and new text: 1 + the position in `rewrites`, or 0
    size_t text_count = 0;

    u32& position(u32 start, u32 stop, u32 text) {
        return positions[(start * (LONGEST_CHANGE + 1) + stop - start) * text_count + text];
    }
};

class SpellingRules {
public:
    SpellingRules(const Strings& windows, View<u32> starts, View<u32> numbers,
                  View<u32> probabilities, Strings texts)
        : starts_(std::move(starts)),
          numbers_(std::move(numbers)),
          probabilities_(std::move(probabilities)),
          texts_(std::move(texts)) {
        require(numbers_.size() == probabilities_.size());
        for (size_t i = 0; i < numbers_.size(); ++i) {
            require(numbers_[i] < texts_.size() && probabilities_[i] > 0 &&
                    probabilities_[i] >> CERTAIN_BITS == 0);
        }
        windows_.reserve(windows.size());
        for (u32 i = 0; i < windows.size(); ++i) {
            add_window(windows[i], i);
        }
        for (u32 i = 0; i < texts_.size(); ++i) {
            require(texts_[i].size() <= LONGEST_CHANGE);
            text_numbers_[packed(texts_[i])] = i;
        }
    }

    nb::tuple likeliest(const Strings& words, size_t singles, size_t doubles) const {
        Vec<u32> starts{0};
        StringsBuilder found;
        without_gil([&] {
            WordRewrites possible;
            for (size_t i = 0; i < words.size(); ++i) {
                gather(words[i], possible);
                Vec<Rewrite> best = possible.rewrites;
                const size_t kept = std::min(singles, best.size());
                std::ranges::partial_sort(best, best.begin() + static_cast<std::ptrdiff_t>(kept),
                                          &Rewrite::is_likelier);
                best.resize(kept);
                for (const Rewrite& rewrite : best) {
                    write(words[i], {rewrite}, found);
                }
                write_doubles(words[i], best, doubles, found);
                starts.push_back(static_cast<u32>(found.size()));
            }
        });
        return nb::make_tuple(to_python(std::move(starts)), Strings(std::move(found)));
    }

    nb::object surprises(const Compared& all, u32 unseen, u32 per_letter) const {
        Vec<u32> sums(all.variants.size(), 0);
        without_gil([&] {
            WordRewrites possible;
            for (size_t word = 0; word < all.words.size(); ++word) {
                gather(all.words[word], possible);
                for (size_t i = all.starts[word]; i < all.starts[word + 1]; ++i) {
                    for (const Change& change : all.changes_of(i)) {
                        const Text text = change.new_in(all.variants[i]);
                        const u32 size = std::max<u32>(change.stop - change.start, text.size());
                        const u32 probability =
                            size > LONGEST_CHANGE ? 0 : probability_of(change, text, possible);
                        sums[i] += probability > 0 ? surprisal_of(probability)
                                                   : unseen + per_letter * size;
                    }
                }
            }
        });
        return to_python(std::move(sums));
    }

private:
    static constexpr size_t WIDEST_CONTEXT = 2;
    View<u32> starts_;
    View<u32> numbers_;
    View<u32> probabilities_;
    Strings texts_;
    Vec<std::array<u32, 2>> contexts_;
    std::unordered_map<u64, std::pair<u32, u32>> windows_;
    std::unordered_map<u64, u32> text_numbers_;

    void add_window(Text window, u32 number) {
        const size_t open = window.find('[');
        const size_t close = window.find(']');
        require(open <= WIDEST_CONTEXT && open < close && close < window.size() &&
                window.size() - close - 1 <= WIDEST_CONTEXT);
        const std::array context{static_cast<u32>(open),
                                 static_cast<u32>(window.size() - close - 1)};
        if (std::ranges::find(contexts_, context) == contexts_.end()) {
            contexts_.push_back(context);
        }
        std::string letters(window);
        letters.erase(close, 1).erase(open, 1);
        windows_[window_key(letters, context[0], context[1])] =
            span_of(starts_, number, numbers_.size());
    }

    void gather(Text word, WordRewrites& possible) const {
        for (const Rewrite& rewrite : possible.rewrites) {
            possible.position(rewrite.start, rewrite.stop, rewrite.text) = 0;
        }
        possible.rewrites.clear();
        const Padded padded(word);
        const size_t needed = (word.size() + 1) * (LONGEST_CHANGE + 1) * texts_.size();
        possible.positions.resize(std::max(needed, possible.positions.size()), 0);
        possible.text_count = texts_.size();
        for (u32 start = 0; start <= word.size(); ++start) {
            for (u32 stop = start; stop <= word.size() && stop <= start + LONGEST_CHANGE; ++stop) {
                gather_at(padded, start, stop, possible);
            }
        }
    }

    void gather_at(const Padded& word, u32 start, u32 stop, WordRewrites& possible) const {
        for (const auto [before, after] : contexts_) {
            const auto window =
                windows_.find(window_key(word.around(start, stop, before, after), before, after));
            if (window == windows_.end()) {
                continue;
            }
            for (u32 rule = window->second.first; rule < window->second.second; ++rule) {
                u32& position = possible.position(start, stop, numbers_[rule]);
                if (position == 0) {
                    possible.rewrites.push_back({0, start, stop, numbers_[rule]});
                    position = static_cast<u32>(possible.rewrites.size());
                }
                possible.rewrites[position - 1].probability += probabilities_[rule];
            }
        }
    }

    u32 probability_of(const Change& change, Text text, WordRewrites& possible) const {
        const auto known = text_numbers_.find(packed(text));
        if (known == text_numbers_.end()) {
            return 0;
        }
        const u32 position = possible.position(change.start, change.stop, known->second);
        return position == 0 ? 0 : possible.rewrites[position - 1].probability;
    }

    void write(Text word, std::initializer_list<Rewrite> rewrites, StringsBuilder& out) const {
        size_t done = 0;
        for (const Rewrite& rewrite : rewrites) {
            out.write(word.substr(done, rewrite.start - done));
            out.write(texts_[rewrite.text]);
            done = rewrite.stop;
        }
        out.add(word.substr(done));
    }

    // Writes the `count` likeliest variants that apply two rewrites with at least a letter between
    // them. `best` is sorted, so about i * j / 2 pairs beat the pair (i, j), and pairs with a large
    // product of ranks need not be tried.
    void write_doubles(Text word, const Vec<Rewrite>& best, size_t count,
                       StringsBuilder& out) const {
        Vec<std::array<u64, 3>> pairs;
        for (size_t i = 0; i < best.size(); ++i) {
            for (size_t j = 0; j < best.size() && (i + 1) * (j + 1) <= 4 * count; ++j) {
                if (best[i].stop < best[j].start) {
                    pairs.push_back({~(u64{best[i].probability} * best[j].probability), i, j});
                }
            }
        }
        std::ranges::sort(pairs);
        pairs.resize(std::min(count, pairs.size()));
        for (const auto& [_, first, second] : pairs) {
            write(word, {best[first], best[second]}, out);
        }
    }
};

}  // namespace
}  // namespace name_variants

void bind_spelling_rules(nb::module_& module) {
    using namespace name_variants;
    module.attr("LONGEST_CHANGE") = LONGEST_CHANGE;
    module.attr("CERTAIN_REWRITE") = 1U << CERTAIN_BITS;
    nb::class_<SpellingRules>(module, "SpellingRules")
        .def(nb::init<const Strings&, View<u32>, View<u32>, View<u32>, Strings>())
        .def("likeliest", &SpellingRules::likeliest)
        .def("surprises", &SpellingRules::surprises);
}
