// A variant's changes as hashed features, each of which has a learned weight.
#include "common/hashing.hpp"
#include "name_variants/changes.hpp"

namespace spellings {
namespace {

enum class Habit : u8 {
    change,
    change_at_ends,
    change_by_kind,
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
    lost_gram,
    gained_gram,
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

// Lists the rows of one word's variants.
class Habits {
public:
    Habits(const Comparer& comparer, Text word, u8 kind, size_t row_count, Vec<u32>& rows)
        : comparer_(comparer),
          word_(word),
          padded_(word),
          kind_(kind),
          row_count_(row_count),
          rows_(rows) {}

    void describe(Text variant, std::span<const Change> changes) {
        const Padded other(variant);
        u64 previous = 0;
        for (const Change& change : changes) {
            const Text lost = change.old_in(word_);
            const Text gained = change.new_in(variant);
            const u64 letters = mix(code_of(lost)) + code_of(gained);
            describe_in_context(change, letters);
            describe_roughly(change, lost, gained);
            describe_grams(Habit::lost_gram, padded_, change.start, change.stop);
            describe_grams(Habit::gained_gram, other, change.new_start, change.new_stop);
            if (&change != changes.data()) {
                add(Habit::two_changes, previous, letters);
            }
            previous = letters;
        }
        const auto size = static_cast<u32>(word_.size());
        add(Habit::change_count, changes.size(), std::min(size, 10U));
        if (!changes.empty() && changes.back().stop + 1 >= size) {
            add(Habit::endings, padded_.before(size, 2), other.before(variant.size(), 2), kind_);
        }
        if (!changes.empty() && changes.front().start <= 1) {
            add(Habit::beginnings, padded_.after(0, 2), other.after(0, 2));
        }
    }

private:
    const Comparer& comparer_;
    Text word_;
    Padded padded_;
    u8 kind_;
    size_t row_count_;
    Vec<u32>& rows_;

    template <class... Values>
    void add(Habit habit, Values... values) {
        u64 hash = static_cast<u64>(habit) + 1;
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

    void describe_in_context(const Change& change, u64 letters) {
        const Text before = padded_.before(change.start, 1);
        const Text after = padded_.after(change.stop, 1);
        add(Habit::change, letters);
        add(Habit::change_at_ends, letters, ends_of(change));
        add(Habit::change_by_kind, letters, ends_of(change), kind_);
        add(Habit::change_after, letters, before);
        add(Habit::change_before, letters, after);
        add(Habit::change_between, letters, before, after);
        add(Habit::change_after_two, letters, padded_.before(change.start, 2), ends_of(change));
        add(Habit::change_before_two, letters, padded_.after(change.stop, 2), ends_of(change));
        add(Habit::change_between_classes, letters, classes_of(before), classes_of(after));
    }

    void describe_roughly(const Change& change, Text lost, Text gained) {
        const u64 ends = ends_of(change);
        const u64 classes = mix(classes_of(lost)) + classes_of(gained);
        add(Habit::classes_at_ends, classes, ends);
        add(Habit::classes_between_classes, classes, classes_of(padded_.before(change.start, 1)),
            classes_of(padded_.after(change.stop, 1)));
        add(Habit::sizes, lost.size(), gained.size(), ends, kind_);
        add(Habit::place, std::min(change.start, 5U), std::min<u64>(word_.size() - change.stop, 5),
            kind_);
        for (size_t i = 0; i < lost.size(); ++i) {
            add(Habit::lost_letter, lost.substr(i, 1), ends, std::min<u64>(gained.size(), 1));
        }
        for (size_t i = 0; i < gained.size(); ++i) {
            add(Habit::gained_letter, gained.substr(i, 1), ends, std::min<u64>(lost.size(), 1));
        }
    }

    // The runs of two and three letters that overlap a stretch, or span it if it is empty.
    void describe_grams(Habit habit, const Padded& text, u32 start, u32 stop) {
        for (u32 size = 2; size <= 3; ++size) {
            for (u32 end = start + 1; end < stop + size; ++end) {
                add(habit, text.before(end, size));
            }
        }
    }
};

// Calls `visit` after adding each variant's rows to `rows`.
template <class Visit>
void for_each_variant(const Comparer& comparer, const Compared& all, const View<u8>& kinds,
                      size_t row_count, Vec<u32>& rows, Visit&& visit) {
    require(row_count > 0 && kinds.size() == all.words.size());
    const nb::gil_scoped_release released;
    for (size_t word = 0; word < all.words.size(); ++word) {
        Habits habits(comparer, all.words[word], kinds[word], row_count, rows);
        for (size_t i = all.starts[word]; i < all.starts[word + 1]; ++i) {
            habits.describe(all.variants[i], all.changes_of(i));
            visit();
        }
    }
}

nb::tuple edit_feature_rows(const Comparer& comparer, const Compared& all, const View<u8>& kinds,
                            size_t row_count) {
    Vec<u32> starts{0};
    Vec<u32> rows;
    for_each_variant(comparer, all, kinds, row_count, rows,
                     [&] { starts.push_back(static_cast<u32>(rows.size())); });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(rows)));
}

nb::object edit_feature_sums(const Comparer& comparer, const Compared& all, const View<u8>& kinds,
                             const View<u8>& weights) {
    Vec<float> sums;
    Vec<u32> rows;
    for_each_variant(comparer, all, kinds, weights.size(), rows, [&] {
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
}  // namespace spellings

void bind_edit_features(nb::module_& module) {
    module.def("edit_feature_rows", spellings::edit_feature_rows);
    module.def("edit_feature_sums", spellings::edit_feature_sums);
}
