// Builds the arrays of `Postings`.
#pragma once

#include "name_model/postings.hpp"

namespace name_model {

class Poster {
public:
    Poster(const Cells& names, const Rules& rules, const View<float>& weights)
        : names_(names), rules_(rules), weights_(weights) {
        if (names.vocabulary.size() >= Partner::MOST_WORDS - 1) {
            throw std::overflow_error("a list holds at most 33 million distinct words");
        }
    }

    nb::tuple build() {
        Vec<u32> hashes;
        Vec<u32> owners;
        without_gil([&] {
            list_words();
            read_names();
            post();
            sort_sounds(hashes, owners);
        });
        return nb::make_tuple(as_bytes(std::move(outlines_)), as_bytes(std::move(entries_)),
                              to_python(std::move(starts_)), as_bytes(std::move(postings_)),
                              to_python(std::move(hashes)), to_python(std::move(owners)),
                              to_python(std::move(presence_)));
    }

private:
    const Cells& names_;
    const Rules& rules_;
    const View<float>& weights_;
    Vec<Outline> outlines_;
    Vec<Entry> entries_;
    Vec<u32> starts_;
    Vec<Posting> postings_;
    Vec<u64> sounds_;
    Vec<u8> presence_;

    void add_sound(u32 hash, size_t owner) {
        sounds_.push_back(u64{hash} << 32 | owner);
    }

    void list_words() {
        const Vocabulary& vocabulary = names_.vocabulary;
        presence_.assign(4 * vocabulary.size() + 1, 0);
        for (size_t number = 0; number < vocabulary.size(); ++number) {
            const Word& word = vocabulary.word(number);
            const auto [byte, bits] = Postings::presence_of(word.hash, presence_.size());
            presence_[byte] |= bits;
            add_sound(table_hash(word.hash), number);
            for (const Key& key : vocabulary.keys(word)) {
                add_sound(sound_hash(key), number);
            }
        }
    }

    void read_names() {
        outlines_.reserve(names_.size() + 1);
        Cell cell;
        Vec<Key> keys;
        for (size_t name = 0; name < names_.size(); ++name) {
            names_.prefetch_step(name + 4, 3);
            cell.load(names_, name);
            cell.narrow(rules_.sure_leaning);
            const size_t first = entries_.size();
            for (const Parse& reading : cell.parses()) {
                for (const Token& token : reading.tokens) {
                    add_entry(first, reading, token);
                }
                if (reading.eastern > 0) {
                    each_joined_key(reading, rules_.syllable_languages, keys,
                                    [&](const Key& key, size_t i) {
                                        add_sound(sound_hash(key), reading.tokens[i].number);
                                    });
                }
                add_joins(reading.tokens);
                each_partial_acronym(cell, reading, [&](u64 hash) {
                    add_sound(table_hash(hash + (reading.majors == 2)),
                              names_.vocabulary.size() + name);
                });
                if (has_acronym(cell, reading)) {
                    add_sound(table_hash(acronym_hash(reading)), names_.vocabulary.size() + name);
                }
            }
            outlines_.push_back(Outline::of(cell, std::span(entries_).subspan(first), first));
        }
        outlines_.push_back({static_cast<u32>(entries_.size()), 0, 0, 0});
    }

    // So that Vanderberg leads to the Berg of van der Berg. A query splits a word in two itself.
    void add_joins(std::span<const Token> tokens) {
        for (size_t end = 3; end <= tokens.size(); ++end) {
            const Token& last = tokens[end - 1];
            for (size_t count = 3; count <= std::min<size_t>(rules_.longest_join, end); ++count) {
                const std::span run = tokens.subspan(end - count, count);
                if (!last.is_minor() &&
                    std::ranges::find(run, Role::particle, &Token::role) != run.end()) {
                    add_sound(table_hash(Linker::joined_hash(run)), last.number);
                }
            }
        }
    }

    // A word that a reading holds twice has two entries.
    void add_entry(size_t first, const Parse& reading, const Token& token) {
        const bool is_minor = token.is_minor() && reading.majors > 0;
        const std::span before(reading.tokens.data(), &token);
        auto repeats = std::ranges::count(before, token.number, &Token::number);
        for (Entry& known : std::span(entries_).subspan(first)) {
            if (known.word == token.number && repeats-- == 0) {
                known.is_minor &= is_minor;
                return;
            }
        }
        entries_.push_back(Entry::of(token, is_minor, weights_));
    }

    static Posting posting_of(u32 name, std::span<const Entry> words, size_t own) {
        std::array<const Entry*, 2> heaviest{};
        size_t majors = 0;
        for (const Entry& word : words) {
            if (&word == &words[own] || word.is_minor != 0) {
                continue;
            }
            if (++majors == 1 || word.weight > heaviest[0]->weight) {
                heaviest = {&word, majors == 1 ? &word : heaviest[0]};
            } else if (majors == 2 || word.weight > heaviest[1]->weight) {
                heaviest[1] = &word;
            }
        }
        const bool has_more = words.size() > std::min<size_t>(majors, 2) + 1;
        if (majors == 0) {
            return {name, has_more, {Partner{Posting::NOTHING}, Partner{Posting::NOTHING}}};
        }
        return {name, has_more, {Partner::of(*heaviest[0]), Partner::of(*heaviest[1])}};
    }

    // Calls `visit` with the list, the name, its words and the place of each major word.
    template <class Visit>
    void each_posting(Visit&& visit) const {
        const auto is_full = [](Entry word) {
            return word.is_minor == 0 && (word.head & Head::IS_INITIAL) == 0;
        };
        for (u32 name = 0; name < names_.size(); ++name) {
            const std::span<const Entry> words(entries_.data() + outlines_[name].first_entry,
                                               entries_.data() + outlines_[name + 1].first_entry);
            const size_t others = std::ranges::count_if(words, is_full) > 1 + outlines_[name].spare;
            for (size_t i = 0; i < words.size(); ++i) {
                if (words[i].is_minor == 0) {
                    visit(2 * size_t{words[i].word} + others, name, words, i);
                }
            }
        }
    }

    void post() {
        starts_.assign(2 * names_.vocabulary.size() + 2, 0);
        each_posting([&](size_t list, auto...) { ++starts_[list + 2]; });
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        postings_.resize(starts_.back());
        each_posting([&](size_t list, u32 name, std::span<const Entry> words, size_t place) {
            postings_[starts_[list + 1]++] = posting_of(name, words, place);
        });
        starts_.pop_back();
    }

    // Hashes are spread evenly, so one pass into buckets leaves only a few to sort in each.
    void sort_sounds(Vec<u32>& hashes, Vec<u32>& owners) {
        const size_t buckets = sounds_.size() / 4 + 1;
        const auto bucket_of = [&](u64 sound) {
            return (sound >> 32) * buckets >> 32;
        };
        Vec<u32> ends(buckets + 1, 0);
        for (const u64 sound : sounds_) {
            ++ends[bucket_of(sound) + 1];
        }
        std::partial_sum(ends.begin(), ends.end(), ends.begin());
        Vec<u64> sorted(sounds_.size());
        for (const u64 sound : sounds_) {
            sorted[ends[bucket_of(sound)]++] = sound;
        }
        sounds_ = {};
        for (size_t bucket = 0; bucket < buckets; ++bucket) {
            std::sort(sorted.begin() + (bucket > 0 ? ends[bucket - 1] : 0),
                      sorted.begin() + ends[bucket]);
        }
        sorted.erase(std::ranges::unique(sorted).begin(), sorted.end());
        hashes.reserve(sorted.size());
        owners.reserve(sorted.size());
        for (const u64 sound : sorted) {
            hashes.push_back(static_cast<u32>(sound >> 32));
            owners.push_back(static_cast<u32>(sound));
        }
    }
};

}  // namespace name_model
