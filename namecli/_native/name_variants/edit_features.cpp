// Edit features: describes the changes between a word and a variant, for a linear model. Each
// feature is hashed to a row of a table of weights (the hashing trick).
#include "common/hashing.hpp"
#include "name_variants/changes.hpp"

namespace name_variants {
namespace {

// The feature templates. Their numbers go into the hashes, so the shipped weights depend on this
// order.
enum class EditFeature : u8 {
    change,
    change_at_ends,
    change_by_name_type,
    change_after,
    change_before,
    change_between,
    change_after_two,
    change_before_two,
    change_between_classes,
    classes_at_ends,
    classes_between_classes,
    sizes,
    place,
    lost_letter,
    gained_letter,
    lost_ngram,
    gained_ngram,
    two_changes,
    change_count,
    endings,
    beginnings,
};

constexpr u64 BASE = 131;

u64 code_of(Text text) {
    u64 code = 0;
    for (const char letter : text) {
        code = code * BASE + static_cast<u8>(letter);
    }
    return code;
}

u64 code_of(u64 number) {
    return number;
}

// Appends the row of each feature of a word's variants to `rows`. `name_type` says whether the word
// is mostly a given name, mostly a family name, or unknown.
class FeatureHasher {
public:
    FeatureHasher(const Comparer& comparer, Text word, u8 name_type, size_t row_count,
                  Vec<u32>& rows)
        : comparer_(comparer),
          word_(word),
          padded_(word),
          name_type_(name_type),
          row_count_(row_count),
          rows_(rows) {}

    void add_variant(Text variant, std::span<const Change> changes) {
        const Padded other(variant);
        u64 previous = 0;
        for (const Change& change : changes) {
            const Text lost = change.old_in(word_);
            const Text gained = change.new_in(variant);
            const u64 letters = mix(code_of(lost)) + code_of(gained);
            add_in_context(change, letters);
            add_coarse(change, lost, gained);
            add_ngrams(EditFeature::lost_ngram, padded_, change.start, change.stop);
            add_ngrams(EditFeature::gained_ngram, other, change.new_start, change.new_stop);
            if (&change != changes.data()) {
                add(EditFeature::two_changes, previous, letters);
            }
            previous = letters;
        }
        const auto size = static_cast<u32>(word_.size());
        add(EditFeature::change_count, changes.size(), std::min(size, 10U));
        if (!changes.empty() && changes.back().stop + 1 >= size) {
            add(EditFeature::endings, padded_.before(size, 2), other.before(variant.size(), 2),
                name_type_);
        }
        if (!changes.empty() && changes.front().start <= 1) {
            add(EditFeature::beginnings, padded_.after(0, 2), other.after(0, 2));
        }
    }

private:
    const Comparer& comparer_;
    Text word_;
    Padded padded_;
    u8 name_type_;
    size_t row_count_;
    Vec<u32>& rows_;

    template <class... Values>
    void add(EditFeature feature, Values... values) {
        u64 hash = static_cast<u64>(feature) + 1;
        ((hash = mix(hash) + code_of(values)), ...);
        rows_.push_back(static_cast<u32>((mix(mix(hash)) & UINT32_MAX) * row_count_ >> 32));
    }

    u64 classes_of(Text text) const {
        u64 code = 0;
        for (const char letter : text) {
            code = code * BASE + comparer_.class_of(letter);
        }
        return code;
    }

    // A bit for each end of the word that the change touches.
    u64 ends_of(const Change& change) const {
        return (change.start == 0 ? 1 : 0) + (change.stop == word_.size() ? 2 : 0);
    }

    void add_in_context(const Change& change, u64 letters) {
        const Text before = padded_.before(change.start, 1);
        const Text after = padded_.after(change.stop, 1);
        add(EditFeature::change, letters);
        add(EditFeature::change_at_ends, letters, ends_of(change));
        add(EditFeature::change_by_name_type, letters, ends_of(change), name_type_);
        add(EditFeature::change_after, letters, before);
        add(EditFeature::change_before, letters, after);
        add(EditFeature::change_between, letters, before, after);
        add(EditFeature::change_after_two, letters, padded_.before(change.start, 2),
            ends_of(change));
        add(EditFeature::change_before_two, letters, padded_.after(change.stop, 2),
            ends_of(change));
        add(EditFeature::change_between_classes, letters, classes_of(before), classes_of(after));
    }

    // Features that generalise to unseen changes: letter classes, lengths, position and single
    // letters.
    void add_coarse(const Change& change, Text lost, Text gained) {
        const u64 ends = ends_of(change);
        const u64 classes = mix(classes_of(lost)) + classes_of(gained);
        add(EditFeature::classes_at_ends, classes, ends);
        add(EditFeature::classes_between_classes, classes,
            classes_of(padded_.before(change.start, 1)), classes_of(padded_.after(change.stop, 1)));
        add(EditFeature::sizes, lost.size(), gained.size(), ends, name_type_);
        add(EditFeature::place, std::min(change.start, 5U),
            std::min<u64>(word_.size() - change.stop, 5), name_type_);
        for (size_t i = 0; i < lost.size(); ++i) {
            add(EditFeature::lost_letter, lost.substr(i, 1), ends, std::min<u64>(gained.size(), 1));
        }
        for (size_t i = 0; i < gained.size(); ++i) {
            add(EditFeature::gained_letter, gained.substr(i, 1), ends,
                std::min<u64>(lost.size(), 1));
        }
    }

    // The bigrams and trigrams that overlap a span, or that cross it if it is empty.
    void add_ngrams(EditFeature feature, const Padded& text, u32 start, u32 stop) {
        for (u32 size = 2; size <= 3; ++size) {
            for (u32 end = start + 1; end < stop + size; ++end) {
                add(feature, text.before(end, size));
            }
        }
    }
};

// Calls `visit` after adding each variant's rows to `rows`.
template <class Visit>
void for_each_variant(const Comparer& comparer, const Compared& all, const View<u8>& name_types,
                      size_t row_count, Vec<u32>& rows, Visit&& visit) {
    require(row_count > 0 && name_types.size() == all.words.size());
    const nb::gil_scoped_release released;
    for (size_t word = 0; word < all.words.size(); ++word) {
        FeatureHasher hasher(comparer, all.words[word], name_types[word], row_count, rows);
        for (size_t i = all.starts[word]; i < all.starts[word + 1]; ++i) {
            hasher.add_variant(all.variants[i], all.changes_of(i));
            visit();
        }
    }
}

nb::tuple edit_feature_rows(const Comparer& comparer, const Compared& all,
                            const View<u8>& name_types, size_t row_count) {
    Vec<u32> starts{0};
    Vec<u32> rows;
    for_each_variant(comparer, all, name_types, row_count, rows,
                     [&] { starts.push_back(static_cast<u32>(rows.size())); });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(rows)));
}

nb::object edit_feature_sums(const Comparer& comparer, const Compared& all,
                             const View<u8>& name_types, const View<u8>& weights) {
    Vec<float> sums;
    Vec<u32> rows;
    for_each_variant(comparer, all, name_types, weights.size(), rows, [&] {
        int sum = 0;
        for (const u32 row : rows) {
            sum += static_cast<std::int8_t>(weights[row]);
        }
        sums.push_back(static_cast<float>(sum));
        rows.clear();
    });
    return to_python(std::move(sums));
}

}  // namespace
}  // namespace name_variants

void bind_edit_features(nb::module_& module) {
    module.def("edit_feature_rows", name_variants::edit_feature_rows);
    module.def("edit_feature_sums", name_variants::edit_feature_sums);
}
