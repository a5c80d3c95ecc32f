// The sparse features of the token-pair classifier, which describe how two words differ.
//
// The words' Latin letters are aligned by weighted edit distance. Each edit in its context, and
// each property of the words as wholes, is then hashed to a row of weights. The numbers in this
// file only set the widths of bins: what a bin is worth is learned.
//
// Stored models depend on every hash. Unlike the named features of features.hpp, these cannot be
// added to or changed without a new type of model.
#pragma once

#include <bit>

#include "name_model/edits.hpp"

namespace name_model {

// The feature templates. A feature is a template together with the values that it is filled with.
enum class Template : u8 {
    // A single insertion, deletion ("skip") or substitution. `in_commoner` features also say which
    // of the words is the more frequent.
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

class TokenPairFeatures {
public:
    static constexpr size_t MOST = 384;
    std::array<u32, MOST> hashes;  // NOLINT: filled up to `count`
    size_t count = 0;
    u32 edits;
    u32 skeleton_edits = 0;  // up to 4

    // The words are put in a canonical order, so the features are symmetric.
    TokenPairFeatures(const Alphabet& alphabet, const LetterCosts& costs, const EncodedWord& one,
                      const EncodedWord& other)
        : edits(edit_count(one, other)),
          costs_(costs),
          a_(*(comes_first(*one.word, *other.word) ? one : other).word),
          b_(*(&a_ == one.word ? other : one).word),
          scripts_(u64{a_.script} * SCRIPTS + b_.script),
          commoner_(compare_commonness(a_, b_)) {
        align();
        add_edits();
        add_sounds(alphabet);
        add_wholes();
        add_ends();
        add_vectors(cosine(*one.vector, *other.vector));
    }

private:
    const LetterCosts& costs_;
    const Word& a_;
    const Word& b_;
    const u64 scripts_;
    const int commoner_;  // 1 if a_ is clearly the commoner spelling, -1 if b_ is
    std::array<std::array<u16, Word::LONGEST + 1>, Word::LONGEST + 1> cost_;  // NOLINT: see align
    u32 blocks_ = 0;
    u32 consonant_edits_ = 0;
    u32 vowel_edits_ = 0;

    static bool comes_first(const Word& one, const Word& other) {
        return std::tuple(one.script, one.latin_size, one.latin(), one.hash) <=
               std::tuple(other.script, other.latin_size, other.latin(), other.hash);
    }

    static int compare_commonness(const Word& one, const Word& other) {
        const int lead = one.frequencies.personal() - other.frequencies.personal();
        return static_cast<int>(lead > 1) - static_cast<int>(lead < -1);
    }

    static u32 upto(size_t value, size_t most) {
        return static_cast<u32>(std::min(value, most));
    }

    // Each pair of scripts has features of its own.
    template <class... Values>
    void add(Template kind, Values... values) {
        u64 hash = scripts_ << 8 | static_cast<u8>(kind);
        ((hash = hash * BASE + static_cast<u64>(values)), ...);
        hashes[count] = static_cast<u32>(mix(mix(hash)));
        count += count + 1 < MOST;
    }

    // Fills the dynamic-programming table of the weighted edit distance.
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

    // Traces the cheapest alignment back through the table, and adds the features of each edit.
    void add_edits() {
        const char* a = a_.latin().data();
        const char* b = b_.latin().data();
        size_t i = a_.latin_size;
        size_t j = b_.latin_size;
        size_t block_i = i;
        size_t block_j = j;
        while (i > 0 || j > 0) {
            const u32 here = cost_[i][j];
            if (j > 0 && (i == 0 || here == cost_[i][j - 1] + costs_.skipping(b + j - 1))) {
                add_skip(b + --j, -commoner_, 1);
            } else if (j == 0 || here == cost_[i - 1][j] + costs_.skipping(a + i - 1)) {
                add_skip(a + --i, commoner_, 0);
            } else if (a[i - 1] != b[j - 1]) {
                add_replacement(a + --i, b + --j);
            } else {
                add_block({a + i, a + block_i}, {b + j, b + block_j});
                block_i = --i;
                block_j = --j;
            }
        }
        add_block({a, block_i}, {b, block_j});
    }

    // Within one script an edit has no direction: `c` for `k` is the same feature as `k` for `c`.
    bool is_one_script() const {
        return a_.script == b_.script;
    }

    void add_skip(const char* x, int commoner_side, int side) {
        ++(costs_.is_vowel(*x) ? vowel_edits_ : consonant_edits_);
        const int letter = is_one_script() ? *x : 2 * *x + side;
        add(Template::skip_between_classes, letter, costs_.class_of(x[-1]), costs_.class_of(x[1]));
        if (is_one_script()) {
            add(Template::skip_after, letter, x[-1]);
            add(Template::skip_before, letter, x[1]);
            add(Template::skip_in_commoner, letter, commoner_side, x[-1] == START_MARK,
                x[1] == END_MARK);
        }
    }

    void add_replacement(const char* x, const char* y) {
        ++(costs_.is_vowel(*x) && costs_.is_vowel(*y) ? vowel_edits_ : consonant_edits_);
        if (!is_one_script()) {
            add(Template::replacement, *x, *y);
            return;
        }
        const int commoner_side = *x > *y ? -commoner_ : commoner_;
        if (*x > *y) {
            std::swap(x, y);
        }
        add(Template::replacement, *x, *y);
        add(Template::replacement_after, *x, *y, x[-1], y[-1]);
        add(Template::replacement_before, *x, *y, x[1], y[1]);
        add(Template::replacement_in_commoner, *x, *y, commoner_side, x[-1] == START_MARK);
    }

    void add_block(Text x, Text y) {
        if (x.empty() && y.empty()) {
            return;
        }
        ++blocks_;
        const bool turns = is_one_script() && x > y;
        const int commoner_side = turns ? -commoner_ : commoner_;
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
        add(Template::block_sizes, x.size(), y.size(), is_first, is_last, upto(a_.latin_size, 8));
        add(Template::block_classes, classes, is_first, is_last);
        if (!is_one_script()) {
            return;
        }
        add(Template::block_classes_between, classes, costs_.class_of(*before),
            costs_.class_of(*after));
        add(Template::block_classes_in_commoner, classes, commoner_side, is_first, is_last);
        add(Template::block_letters, letters, is_first, is_last);
        add(Template::block_letters_in_commoner, letters, commoner_side, is_first, is_last);
        if (x.size() + y.size() <= 5) {
            add(Template::block_after, letters, *before);
            add(Template::block_before, letters, *after);
            add(Template::block_between, letters, *before, *after);
            add(Template::block_after_two, letters, before[-1], *before, is_last);
            add(Template::block_before_two, letters, *after, after[1], is_first);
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

    void add_sounds(const Alphabet& alphabet) {
        std::string of_a;
        std::string of_b;
        costs_.pronounce(a_.latin(), of_a);
        costs_.pronounce(b_.latin(), of_b);
        add_codes(1, of_a, of_b);
        alphabet.skeleton(a_.latin(), of_a);
        alphabet.skeleton(b_.latin(), of_b);
        skeleton_edits = add_codes(0, of_a, of_b);
    }

    u32 add_codes(int code, Text of_a, Text of_b) {
        const u32 distance = upto(edit_count(of_a, of_b), 4);
        const size_t start = common_start(of_a, of_b);
        Text x = of_a.substr(start);
        Text y = of_b.substr(start);
        const size_t end = common_end(x, y);
        x.remove_suffix(end);
        y.remove_suffix(end);
        add(Template::code_sizes, code, std::min(x.size(), y.size()), std::max(x.size(), y.size()),
            upto(start, 2), end == 0);
        if (x.size() + y.size() <= 3) {
            add(Template::code_difference, code, hash_of(x) + hash_of(y), start == 0, end == 0);
        }
        add(Template::code_edits, code, distance, upto(of_a.size(), 7));
        add(Template::code_start, code, upto(start, 5), distance == 0,
            a_.initial() == b_.initial());
        add(Template::code_growth, code, of_a.size() - of_b.size(), commoner_, distance);
        return distance;
    }

    void add_wholes() {
        const u32 size = upto(a_.size, 10);
        const u32 total = cost_[a_.latin_size][b_.latin_size];
        const u32 letters = a_.latin_size + b_.latin_size + 1;
        const u32 spelled = upto(edits, 6);
        const u32 rarer = std::min(a_.frequencies.personal(), b_.frequencies.personal());
        const u32 commoner = std::max(a_.frequencies.personal(), b_.frequencies.personal());
        add(Template::sizes, size, std::clamp(b_.size - a_.size, -6, 6));
        add(Template::cost_by_size, upto(total / 3, 14), size);
        add(Template::relative_cost, upto(12 * total / letters, 30));
        add(Template::coarse_cost, upto(4 * total / letters, 10));
        add(Template::edits_by_size, spelled, size);
        add(Template::both_edits, spelled, skeleton_edits, a_.initial() == b_.initial());
        add(Template::edit_kinds, upto(consonant_edits_, 5), upto(vowel_edits_, 4));
        add(Template::blocks, upto(blocks_, 5), size);
        add(Template::commonness, (rarer + 1) / 2, (commoner + 1) / 2);
        add(Template::commonness_and_edits, (rarer + 2) / 3, spelled, skeleton_edits);
        add(Template::kinds_of_name, std::max(a_.frequencies.given, b_.frequencies.given) / 3,
            std::max(a_.frequencies.family, b_.frequencies.family) / 3);
    }

    void add_ends() {
        const Text a = a_.latin();
        const Text b = b_.latin();
        const size_t start = common_start(a, b);
        const size_t end = common_end(a, b);
        const size_t shorter = std::min(a.size(), b.size());
        const size_t longer = std::max(a.size(), b.size());
        const u32 gap = upto(longer - shorter, 6);
        add(Template::common_start, upto(start, 7), start == shorter, gap);
        add(Template::common_end, upto(end, 7), end == shorter, gap);
        add(Template::common_ends, 6 * std::min(start + end, shorter) / (longer + (longer == 0)));
        add(Template::containment, gap, commoner_, start == shorter, end == shorter);
        add(Template::first_letters, std::min(a_.initial(), b_.initial()),
            std::max(a_.initial(), b_.initial()));
        add(Template::last_letters, *(a.data() + a.size() - 1), *(b.data() + b.size() - 1));
        if (scripts_ != 0) {
            return;
        }
        const auto last = [](Text text, size_t count) {
            return hash_of(text.substr(text.size() - upto(text.size(), count)));
        };
        add(Template::first_digrams, hash_of(a.substr(0, 2)) + hash_of(b.substr(0, 2)));
        add(Template::last_digrams, last(a, 2) + last(b, 2));
        for (const Word* word : {&a_, &b_}) {
            const Text text = word->latin();
            add(Template::word, word->hash);
            add(Template::start_of_word, hash_of(text.substr(0, 3)), start >= 3);
            add(Template::end_of_word, last(text, 3), end >= 3);
        }
    }

    // The cosine is binned at several widths, because wide bins need fewer examples than narrow
    // ones.
    void add_vectors(float similarity) {
        const auto step = [&](float steps) {
            return static_cast<int>(std::clamp(similarity, 0.F, 1.F) * steps);
        };
        const u32 rarer = std::min(a_.frequencies.personal(), b_.frequencies.personal());
        add(Template::cosine, step(30));
        add(Template::coarse_cosine, 0, step(10));
        add(Template::coarse_cosine, 1, step(7));
        add(Template::coarse_cosine, 2, step(4));
        add(Template::cosine_by_size, step(12), upto(a_.size / 2, 5));
        add(Template::cosine_by_edits, step(12), upto(edits, 5));
        add(Template::commonness_and_cosine, step(8), (rarer + 2) / 3);
    }
};

}  // namespace name_model
