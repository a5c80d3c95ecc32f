// Reaches full names through their words.
#include "legacy/similar_words.hpp"

namespace {

// A word's first three letters as a number; a shorter word has zeros.
constexpr size_t HEADS = 1 << 15;

u16 head_of(Text word, size_t letters = 3) {
    u16 head = 0;
    for (size_t i = 0; i < 3; ++i) head = u16(head << 5 | (i < std::min(letters, word.size()) ? word[i] & 31 : 0));
    return head;
}

// For each word, the names that hold it. A posting also says what else its name holds, which
// settles most names without looking at them: nothing, one given word, or more.
constexpr u32 ALONE = NONE, SEVERAL = NONE - 1;

nb::tuple post_names(const FullNames& names) {
    Vec<u32> starts(names.parts.size() + 2, 0), holders, partners;
    without_gil([&] {
        for (const u32 word : names.words) require(word < names.parts.size()), ++starts[word + 2];
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        holders.assign(names.words.size(), 0), partners.assign(names.words.size(), SEVERAL);
        for (u32 name = 0; name < names.size(); ++name) {
            const auto [first, last] = span_of(names.starts, name, names.words.size());
            for (u32 i = first; i < last; ++i) {
                const u32 posting = starts[names.words[i] + 1]++;
                holders.at(posting) = name;
                if (last - first <= 2) partners[posting] = last - first == 1 ? ALONE : names.words[first + (i == first)];
            }
        }
        starts.pop_back();
    });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(holders)), to_python(std::move(partners)));
}

struct NameIndex {
    const FullNames& names;
    View<u32> starts, holders, partners;
    bool one_word_suffices;
    size_t few_holders;  // up to this many names with a query's very word are all candidates
    std::unique_ptr<SimilarWords> similar;
    Vec<u16> heads;
    Vec<std::pair<Text, u32>> alphabetical;

    NameIndex(const FullNames& names_, const PartJudge& judge, View<u32> starts_, View<u32> holders_, View<u32> partners_,
              size_t breadth, float weakest, bool one_word_suffices_, size_t few_holders_)
        : names(names_), starts(starts_), holders(holders_), partners(partners_), one_word_suffices(one_word_suffices_),
          few_holders(few_holders_) {
        require(holders.size() == partners.size());
        nb::gil_scoped_release released;
        similar = std::make_unique<SimilarWords>(names.parts, judge, breadth, weakest);
        for (size_t word = 0; word < names.parts.size(); ++word) {
            heads.push_back(head_of(names.parts.at(word).text()));
            alphabetical.emplace_back(names.parts.at(word).text(), u32(word));
        }
        std::sort(alphabetical.begin(), alphabetical.end());
    }
};

// A candidate has a word like one of the query's, and a second word that is like another or starts
// as it does, as initials, shortened words and joined words do.
class NameSearch {
public:
    Vec<u32> found;

    explicit NameSearch(const NameIndex& index)
        : index_(index), alike_(index.heads.size(), 0), starting_(HEADS, 0), seen_(index.names.size()) {}

    void search(const FullName& query) {
        query_ = &query;
        SimilarWords::Found similar[FullName::MOST];
        for (size_t i = 0; i < query.size; ++i)
            if (query.words[i].role != INITIAL || query.size == 1) similar[i] = (*index_.similar)(*query.words[i].part, query.majors == 1);
        for (size_t i = 0; i < query.size; ++i) mark_starts(i);
        const auto mark = [&](bool on) {
            for (size_t i = 0; i < query.size; ++i) {
                const auto set = [&](u16& bits) { bits = on ? u16(bits | 1 << i) : 0; };
                if (similar[i]) for (const u32 word : *similar[i]) set(alike_[word]);
                const Text text = query.words[i].part->text();
                set(starting_[head_of(text, 1)]), set(starting_[head_of(text, 2)]);
                const size_t longer_heads = text.size() == 1 ? 1 << 10 : text.size() == 2 ? 1 << 5 : 1;
                for (size_t rest = 0; rest < longer_heads; ++rest) set(starting_[head_of(text) | rest]);
            }
        };
        mark(true);
        const size_t first = found.size();
        for (size_t i = 0; i < query.size; ++i)
            if (similar[i] && !query.words[i].is_minor())
                for (const u32 word : *similar[i]) follow(word, u16(1 << i));
        mark(false);
        for (const u32 word : started_) alike_[word] = 0;
        started_.clear();
        for (size_t i = first; i < found.size(); ++i) seen_[found[i]] = false;
    }

private:
    const NameIndex& index_;
    const FullName* query_;
    Vec<u16> alike_, starting_;  // by word and by head: the query's words that they may pair with
    std::vector<bool> seen_;
    Vec<u32> started_;

    // Marks as alike the words that start the query's word, or that it starts. In a query of three
    // words or more it may start a join, for which three letters must do.
    void mark_starts(size_t i) {
        const Text text = query_->words[i].part->text(), stem = query_->size > 2 ? text.substr(0, 3) : text;
        const auto& words = index_.alphabetical;
        for (size_t size = 1; size <= stem.size(); ++size) {
            const Text start = stem.substr(0, size);
            auto at = std::lower_bound(words.begin(), words.end(), std::pair(start, 0u));
            for (; at != words.end() && (size < stem.size() ? at->first == start : at->first.starts_with(start)); ++at)
                alike_[at->second] |= u16(1 << i), started_.push_back(at->second);
        }
    }

    void follow(u32 anchor, u16 own) {
        const auto [first, last] = span_of(index_.starts, anchor, index_.holders.size());
        const bool is_same = index_.names.parts.at(anchor).hash == query_->words[std::countr_zero(own)].part->hash;
        const bool alone = index_.one_word_suffices || query_->majors == 1 || (is_same && last - first <= index_.few_holders);
        const u32* const partners = index_.partners.data();
        const u16* const alike = alike_.data();
        const size_t word_count = alike_.size();
        for (u32 posting = first; posting < last; ++posting) {
            const u32 partner = partners[posting];
            if (!alone && partner < word_count && !(alike[partner] & ~own)) continue;
            const u32 name = index_.holders[posting];
            require(name < seen_.size());
            if (seen_[name] || (!alone && partner == SEVERAL && !has_second_word(name, anchor, own))) continue;
            seen_[name] = true, found.push_back(name);
        }
    }

    bool has_second_word(u32 name, u32 anchor, u16 own) const {
        const auto [first, last] = span_of(index_.names.starts, name, index_.names.words.size());
        bool passed_anchor = false;
        for (u32 i = first; i < last; ++i) {
            const u32 word = index_.names.words[i];
            require(word < alike_.size());
            if (word == anchor && !std::exchange(passed_anchor, true)) continue;
            if ((alike_[word] | starting_[index_.heads[word]]) & ~own) return true;
        }
        return false;
    }
};

nb::tuple find_names(const NameIndex& index, const FullNames& queries, size_t max_pairs) {
    Vec<u32> starts{0};
    Vec<u32> found = without_gil([&] {
        NameSearch search(index);
        for (size_t query = 0; query < queries.size() && search.found.size() < max_pairs; ++query)
            search.search(queries[query]), starts.push_back(u32(search.found.size()));
        return std::move(search.found);
    });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(found)));
}

}  // namespace

void bind_name_search(nb::module_& module) {
    using namespace nb::literals;
    module.def("post_names", post_names);
    nb::class_<NameIndex>(module, "NameIndex")
        .def(nb::init<const FullNames&, const PartJudge&, View<u32>, View<u32>, View<u32>, size_t, float, bool, size_t>(), "names"_a, "judge"_a,
             "starts"_a, "holders"_a, "partners"_a, "breadth"_a, "weakest"_a, "one_word_suffices"_a, "few_holders"_a, nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>())
        .def("find", find_names);
}
