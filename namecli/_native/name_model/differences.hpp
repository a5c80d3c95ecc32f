// How two words differ, as the hashed features that the judge weighs. Stored models depend on every
// one of them. Numbers here only say how finely a feature is cut; what it is worth is learned.
#pragma once

#include <bit>

#include "name_model/edits.hpp"

namespace name_model {

enum class Feature : u8 {
    // One letter that a word lacks, or has in the place of another.
    skip_after,
    skip_before,
    skip_between_classes,
    skip_in_commoner,
    replacement,
    replacement_after,
    replacement_before,
    replacement_in_commoner,
    // A block: a run of edits between letters that agree.
    block_sizes,
    block_classes,
    block_classes_between,
    block_classes_in_commoner,
    block_letters,
    block_letters_in_commoner,
    block_after,
    block_before,
    block_between,
    block_after_two,
    block_before_two,
    // Two codes: the consonant skeletons, or the rough pronunciations.
    code_sizes,
    code_difference,
    code_edits,
    code_start,
    code_growth,
    // The words as wholes.
    sizes,
    cost_by_size,
    relative_cost,
    coarse_cost,
    edits_by_size,
    both_edits,
    edit_kinds,
    blocks,
    common_start,
    common_end,
    common_ends,
    first_letters,
    last_letters,
    containment,
    commonness,
    commonness_and_edits,
    commonness_and_cosine,
    kinds_of_name,
    word,
    start_of_word,
    end_of_word,
    first_digrams,
    last_digrams,
    cosine,
    coarse_cosine,
    cosine_by_size,
    cosine_by_edits,
};

class Differences {
public:
    static constexpr size_t MOST = 384;
    std::array<u32, MOST> hashes;  // NOLINT: filled up to `count`
    size_t count = 0;
    u32 edits;
    u32 skeleton_edits = 0;  // up to 4

    // The same for either order of the words.
    Differences(const Alphabet& alphabet, const LetterCosts& costs, const Described& one,
                const Described& other)
        : edits(edit_count(one, other)),
          costs_(costs),
          a_(*(comes_first(*one.word, *other.word) ? one : other).word),
          b_(*(&a_ == one.word ? other : one).word),
          scripts_(u64{a_.script} * SCRIPTS + b_.script),
          lean_(compare_commonness(a_, b_)) {
        align();
        describe_edits();
        describe_sounds(alphabet);
        describe_wholes();
        describe_ends();
        describe_vectors(cosine(*one.vector, *other.vector));
    }

private:
    const LetterCosts& costs_;
    const Word& a_;
    const Word& b_;
    const u64 scripts_;
    const int lean_;  // 1 if a_ is clearly the commoner spelling, -1 if b_ is
    std::array<std::array<u16, Word::LONGEST + 1>, Word::LONGEST + 1> cost_;  // NOLINT: see align
    u32 blocks_ = 0;
    u32 consonant_edits_ = 0;
    u32 vowel_edits_ = 0;

    static bool comes_first(const Word& one, const Word& other) {
        return std::tuple(one.script, one.latin_size, one.latin(), one.hash) <=
               std::tuple(other.script, other.latin_size, other.latin(), other.hash);
    }

    static int compare_commonness(const Word& one, const Word& other) {
        const int lead = one.usage.personal() - other.usage.personal();
        return static_cast<int>(lead > 1) - static_cast<int>(lead < -1);
    }

    static u32 upto(size_t value, size_t most) {
        return static_cast<u32>(std::min(value, most));
    }

    // Each pair of scripts has features of its own.
    template <class... Values>
    void add(Feature feature, Values... values) {
        u64 hash = scripts_ << 8 | static_cast<u8>(feature);
        ((hash = hash * BASE + static_cast<u64>(values)), ...);
        hashes[count] = static_cast<u32>(mix(mix(hash)));
        count += count + 1 < MOST;
    }

    // The cheapest way to line up each two prefixes.
    void align() {
        const Text a = a_.latin();
        const Text b = b_.latin();
        std::array<u32, Word::LONGEST> skip_b{};
        cost_[0][0] = 0;
        for (size_t j = 0; j < b.size(); ++j) {
            skip_b[j] = costs_.skipping(&b[j]);
            cost_[0][j + 1] = static_cast<u16>(cost_[0][j] + skip_b[j]);
        }
        for (size_t i = 0; i < a.size(); ++i) {
            const u32 skip_a = costs_.skipping(&a[i]);
            u32 left = cost_[i][0] + skip_a;
            cost_[i + 1][0] = static_cast<u16>(left);
            for (size_t j = 0; j < b.size(); ++j) {
                const u32 replaced = cost_[i][j] + costs_.replacing(a[i], b[j]);
                left = std::min(left + skip_b[j], std::min(cost_[i][j + 1] + skip_a, replaced));
                cost_[i + 1][j + 1] = static_cast<u16>(left);
            }
        }
    }

    // Walks the alignment backwards.
    void describe_edits() {
        const char* a = a_.latin().data();
        const char* b = b_.latin().data();
        size_t i = a_.latin_size;
        size_t j = b_.latin_size;
        size_t block_i = i;
        size_t block_j = j;
        while (i > 0 || j > 0) {
            const u32 here = cost_[i][j];
            if (j > 0 && (i == 0 || here == cost_[i][j - 1] + costs_.skipping(b + j - 1))) {
                describe_skip(b + --j, -lean_, 1);
            } else if (j == 0 || here == cost_[i - 1][j] + costs_.skipping(a + i - 1)) {
                describe_skip(a + --i, lean_, 0);
            } else if (a[i - 1] != b[j - 1]) {
                describe_replacement(a + --i, b + --j);
            } else {
                describe_block({a + i, a + block_i}, {b + j, b + block_j});
                block_i = --i;
                block_j = --j;
            }
        }
        describe_block({a, block_i}, {b, block_j});
    }

    // Within one script, an edit is the same whichever word has which side of it.
    bool is_one_script() const {
        return a_.script == b_.script;
    }

    void describe_skip(const char* x, int lean, int side) {
        ++(costs_.is_vowel(*x) ? vowel_edits_ : consonant_edits_);
        const int letter = is_one_script() ? *x : 2 * *x + side;
        add(Feature::skip_between_classes, letter, costs_.class_of(x[-1]), costs_.class_of(x[1]));
        if (is_one_script()) {
            add(Feature::skip_after, letter, x[-1]);
            add(Feature::skip_before, letter, x[1]);
            add(Feature::skip_in_commoner, letter, lean, x[-1] == START_MARK, x[1] == END_MARK);
        }
    }

    void describe_replacement(const char* x, const char* y) {
        ++(costs_.is_vowel(*x) && costs_.is_vowel(*y) ? vowel_edits_ : consonant_edits_);
        if (!is_one_script()) {
            add(Feature::replacement, *x, *y);
            return;
        }
        const int lean = *x > *y ? -lean_ : lean_;
        if (*x > *y) {
            std::swap(x, y);
        }
        add(Feature::replacement, *x, *y);
        add(Feature::replacement_after, *x, *y, x[-1], y[-1]);
        add(Feature::replacement_before, *x, *y, x[1], y[1]);
        add(Feature::replacement_in_commoner, *x, *y, lean, x[-1] == START_MARK);
    }

    void describe_block(Text x, Text y) {
        if (x.empty() && y.empty()) {
            return;
        }
        ++blocks_;
        const bool turns = is_one_script() && x > y;
        const int lean = turns ? -lean_ : lean_;
        if (turns) {
            std::swap(x, y);
        }
        const char* before = y.data() - 1;
        const char* after = y.data() + y.size();
        const bool is_first = *before == START_MARK;
        const bool is_last = *after == END_MARK;
        u64 letters = 0;
        u64 classes = 0;
        for (const Text side : {x, y}) {
            for (const char letter : side) {
                letters = letters * BASE + static_cast<u8>(letter);
                classes = classes * BASE + costs_.class_of(letter) + 1;
            }
            letters = mix(letters + 1);
            classes = mix(classes + 1);
        }
        add(Feature::block_sizes, x.size(), y.size(), is_first, is_last, upto(a_.latin_size, 8));
        add(Feature::block_classes, classes, is_first, is_last);
        if (!is_one_script()) {
            return;
        }
        add(Feature::block_classes_between, classes, costs_.class_of(*before),
            costs_.class_of(*after));
        add(Feature::block_classes_in_commoner, classes, lean, is_first, is_last);
        add(Feature::block_letters, letters, is_first, is_last);
        add(Feature::block_letters_in_commoner, letters, lean, is_first, is_last);
        if (x.size() + y.size() <= 5) {
            add(Feature::block_after, letters, *before);
            add(Feature::block_before, letters, *after);
            add(Feature::block_between, letters, *before, *after);
            add(Feature::block_after_two, letters, before[-1], *before, is_last);
            add(Feature::block_before_two, letters, *after, after[1], is_first);
        }
    }

    static size_t common_start(Text x, Text y) {
        return std::ranges::mismatch(x, y).in1 - x.begin();
    }

    static size_t common_end(Text x, Text y) {
        return std::mismatch(x.rbegin(), x.rend(), y.rbegin(), y.rend()).first - x.rbegin();
    }

    static u32 hash_of(Text text) {
        return hash_bytes(text.data(), text.size());
    }

    void describe_sounds(const Alphabet& alphabet) {
        std::string of_a;
        std::string of_b;
        costs_.pronounce(a_.latin(), of_a);
        costs_.pronounce(b_.latin(), of_b);
        describe_codes(1, of_a, of_b);
        alphabet.skeleton(a_.latin(), of_a);
        alphabet.skeleton(b_.latin(), of_b);
        skeleton_edits = describe_codes(0, of_a, of_b);
    }

    u32 describe_codes(int code, Text of_a, Text of_b) {
        const u32 distance = upto(edit_count(of_a, of_b), 4);
        const size_t start = common_start(of_a, of_b);
        Text x = of_a.substr(start);
        Text y = of_b.substr(start);
        const size_t end = common_end(x, y);
        x.remove_suffix(end);
        y.remove_suffix(end);
        add(Feature::code_sizes, code, std::min(x.size(), y.size()), std::max(x.size(), y.size()),
            upto(start, 2), end == 0);
        if (x.size() + y.size() <= 3) {
            add(Feature::code_difference, code, hash_of(x) + hash_of(y), start == 0, end == 0);
        }
        add(Feature::code_edits, code, distance, upto(of_a.size(), 7));
        add(Feature::code_start, code, upto(start, 5), distance == 0, a_.initial() == b_.initial());
        add(Feature::code_growth, code, of_a.size() - of_b.size(), lean_, distance);
        return distance;
    }

    void describe_wholes() {
        const u32 size = upto(a_.size, 10);
        const u32 total = cost_[a_.latin_size][b_.latin_size];
        const u32 letters = a_.latin_size + b_.latin_size + 1;
        const u32 spelled = upto(edits, 6);
        const u32 rarer = std::min(a_.usage.personal(), b_.usage.personal());
        const u32 commoner = std::max(a_.usage.personal(), b_.usage.personal());
        add(Feature::sizes, size, std::clamp(b_.size - a_.size, -6, 6));
        add(Feature::cost_by_size, upto(total / 3, 14), size);
        add(Feature::relative_cost, upto(12 * total / letters, 30));
        add(Feature::coarse_cost, upto(4 * total / letters, 10));
        add(Feature::edits_by_size, spelled, size);
        add(Feature::both_edits, spelled, skeleton_edits, a_.initial() == b_.initial());
        add(Feature::edit_kinds, upto(consonant_edits_, 5), upto(vowel_edits_, 4));
        add(Feature::blocks, upto(blocks_, 5), size);
        add(Feature::commonness, (rarer + 1) / 2, (commoner + 1) / 2);
        add(Feature::commonness_and_edits, (rarer + 2) / 3, spelled, skeleton_edits);
        add(Feature::kinds_of_name, std::max(a_.usage.given, b_.usage.given) / 3,
            std::max(a_.usage.family, b_.usage.family) / 3);
    }

    void describe_ends() {
        const Text a = a_.latin();
        const Text b = b_.latin();
        const size_t start = common_start(a, b);
        const size_t end = common_end(a, b);
        const size_t shorter = std::min(a.size(), b.size());
        const size_t longer = std::max(a.size(), b.size());
        const u32 gap = upto(longer - shorter, 6);
        add(Feature::common_start, upto(start, 7), start == shorter, gap);
        add(Feature::common_end, upto(end, 7), end == shorter, gap);
        add(Feature::common_ends, 6 * std::min(start + end, shorter) / (longer + (longer == 0)));
        add(Feature::containment, gap, lean_, start == shorter, end == shorter);
        add(Feature::first_letters, std::min(a_.initial(), b_.initial()),
            std::max(a_.initial(), b_.initial()));
        add(Feature::last_letters, *(a.data() + a.size() - 1), *(b.data() + b.size() - 1));
        if (scripts_ != 0) {
            return;
        }
        const auto last = [](Text text, size_t count) {
            return hash_of(text.substr(text.size() - upto(text.size(), count)));
        };
        add(Feature::first_digrams, hash_of(a.substr(0, 2)) + hash_of(b.substr(0, 2)));
        add(Feature::last_digrams, last(a, 2) + last(b, 2));
        for (const Word* word : {&a_, &b_}) {
            const Text text = word->latin();
            add(Feature::word, word->hash);
            add(Feature::start_of_word, hash_of(text.substr(0, 3)), start >= 3);
            add(Feature::end_of_word, last(text, 3), end >= 3);
        }
    }

    // Coarse steps learn a trend from fewer examples than fine ones.
    void describe_vectors(float likeness) {
        const auto step = [&](float steps) {
            return static_cast<int>(std::clamp(likeness, 0.F, 1.F) * steps);
        };
        const u32 rarer = std::min(a_.usage.personal(), b_.usage.personal());
        add(Feature::cosine, step(30));
        add(Feature::coarse_cosine, 0, step(10));
        add(Feature::coarse_cosine, 1, step(7));
        add(Feature::coarse_cosine, 2, step(4));
        add(Feature::cosine_by_size, step(12), upto(a_.size / 2, 5));
        add(Feature::cosine_by_edits, step(12), upto(edits, 5));
        add(Feature::commonness_and_cosine, step(8), (rarer + 2) / 3);
    }
};

}  // namespace name_model
