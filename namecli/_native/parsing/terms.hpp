// Tags the tokens of a canonical text and groups them into terms. The rules are in
// `name_model/parsing/columns/word_shapes.py`.
#pragma once

#include <array>

#include "parsing/characters.hpp"

namespace parsing {

constexpr size_t GRAMMARS = 2;

// A term of `count` tokens, `step` positions apart. Terms are contiguous, so none stores its start.
struct Term {
    u64 flags;
    u16 size;
    u16 step;
    u32 count;

    size_t width() const {
        return size_t{count - 1} * step + 1;
    }
};

using TermsByGrammar = std::array<std::vector<Term>, GRAMMARS>;

class TermFinder {
public:
    TermsByGrammar terms;

    explicit TermFinder(const nb::dict& rules)
        : characters_(rules["character"]),
          token_callback_(rules["token"]),
          run_callback_(rules["run"]),
          listed_(setting<Strings>(rules, "listed")),
          endings_(setting<Strings>(rules, "endings")),
          shortest_(setting<u32>(rules, "shortest")),
          longest_(setting<u32>(rules, "longest")),
          prefix_(setting<char>(rules, "prefix")),
          suffix_(setting<char>(rules, "suffix")) {
        for (u32 i = 0; i < endings_.size(); ++i) {
            require(!endings_[i].empty());
            endings_by_byte_[static_cast<u8>(endings_[i].back())].push_back(i);
        }
    }

    void trim() {
        by_text_.trim();
        runs_.trim();
    }

    // Sets `terms` to those of this text, which must stay alive while `word` is used.
    void load(BlockLock& lock, Text text) {
        tokens_.clear();
        for (size_t start = 0; start < text.size();) {
            const size_t end = std::min(text.find(' ', start), text.size());
            if (start < end) {
                tokens_.push_back(look_up(lock, text.substr(start, end - start)));
            }
            start = end + 1;
        }
        for (std::vector<Term>& each : terms) {
            each.clear();
        }
        for (size_t start = 0; start < tokens_.size();) {
            start = add_run(lock, start);
        }
    }

    // The text that the token at this position has as a word of a parse.
    Text word(size_t position) const {
        require(position < tokens_.size());
        return tokens_[position].word;
    }

private:
    struct Properties {
        u32 bits;
        explicit Properties(nb::handle answer) : bits(nb::cast<u32>(answer)) {}
    };
    static constexpr u32 PLAIN = 1;

    // Everything that the tag of a word depends on, if the word is in no list.
    struct Shape {
        u32 first_properties = 0;
        u32 shared_properties = NONE;
        u32 size = 0;
        u32 ending = NONE;
        u32 signs = 0;
    };

    struct Tag {
        Term term;
        std::string word;
        bool may_be_grouped;
        u64 as_first;  // the grouping masks, which `word_shapes.py` explains
        u64 as_second;
    };

    struct Token {
        Text text;
        Text word;
        const Tag* tag;
    };

    Characters<Properties> characters_;
    nb::object token_callback_;
    nb::object run_callback_;
    Interner listed_;
    Strings endings_;  // longest first
    std::array<std::vector<u32>, 256> endings_by_byte_;
    u32 shortest_;
    u32 longest_;
    char prefix_;
    char suffix_;
    Cache<Tag> by_shape_;
    Cache<Tag> by_text_;
    Cache<TermsByGrammar> runs_;
    std::vector<Token> tokens_;

    Token look_up(BlockLock& lock, Text token) {
        const auto compute = [&] {
            lock.take_gil();
            const nb::object answer = token_callback_(str_of(token));
            return Tag{{field<u64>(answer, 0), field<u16>(answer, 1), 1, 1},
                       string_of(answer[2]),
                       field<bool>(answer, 3),
                       field<u64>(answer, 4),
                       field<u64>(answer, 5)};
        };
        Text body = token;
        const bool has_prefix = body.starts_with(prefix_);
        body.remove_prefix(has_prefix);
        const bool has_suffix = body.ends_with(suffix_);
        body.remove_suffix(has_suffix);
        Shape shape{.signs = 2U * has_prefix + has_suffix};
        if (listed_.find(body) == NONE && find_shape(lock, body, shape)) {
            return {token, body, &by_shape_.get(bytes_of(shape), compute)};
        }
        const Tag& tag = by_text_.get(token, compute);
        return {token, tag.word, &tag};
    }

    // Fills in the word's shape, and returns whether the shape is enough to tag it.
    bool find_shape(BlockLock& lock, Text word, Shape& shape) {
        for (const char *at = word.data(), *end = at + word.size(); at < end; ++shape.size) {
            const u32 properties = characters_.next(lock, at, end).bits;
            shape.first_properties = shape.size == 0 ? properties : shape.first_properties;
            shape.shared_properties &= properties;
        }
        if (word.empty() || shape.size < shortest_ || (shape.shared_properties & PLAIN) == 0) {
            return false;
        }
        shape.size = std::min(shape.size, longest_);
        for (const u32 ending : endings_by_byte_[static_cast<u8>(word.back())]) {
            if (word.ends_with(endings_[ending])) {
                shape.ending = ending;
                break;
            }
        }
        return true;
    }

    // Adds the terms of one token, or of a run of tokens that may be grouped. Returns the position
    // after them.
    size_t add_run(BlockLock& lock, size_t start) {
        size_t end = start + 1;
        bool may_group = false;
        for (; end < tokens_.size(); ++end) {
            const Tag& left = *tokens_[end - 1].tag;
            const Tag& right = *tokens_[end].tag;
            if (!left.may_be_grouped || !right.may_be_grouped) {
                break;
            }
            may_group |= (left.as_first & right.as_second) != 0;
        }
        if (may_group) {
            const Text run(tokens_[start].text.begin(), tokens_[end - 1].text.end());
            const TermsByGrammar& grouped = runs_.get(run, [&] { return group_run(lock, run); });
            for (size_t i = 0; i < GRAMMARS; ++i) {
                terms[i].insert(terms[i].end(), grouped[i].begin(), grouped[i].end());
            }
            return end;
        }
        for (size_t position = start; position < end; ++position) {
            for (std::vector<Term>& each : terms) {
                each.push_back(tokens_[position].tag->term);
            }
        }
        return end;
    }

    TermsByGrammar group_run(BlockLock& lock, Text run) {
        lock.take_gil();
        const nb::object answer = run_callback_(str_of(run));
        TermsByGrammar grouped;
        for (size_t i = 0; i < GRAMMARS; ++i) {
            for (const nb::handle term : nb::object(answer[i])) {
                const nb::object positions = term[0];
                const auto count = static_cast<u32>(nb::len(positions));
                const u32 step =
                    count > 1 ? field<u32>(positions, 1) - field<u32>(positions, 0) : 1;
                grouped[i].push_back(
                    {field<u64>(term, 1), field<u16>(term, 2), static_cast<u16>(step), count});
            }
        }
        return grouped;
    }
};

}  // namespace parsing
