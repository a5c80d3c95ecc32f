// From a canonical text to its terms. The rules are in `name_model/parsing/columns/shapes.py`.
#pragma once

#include <array>

#include "parsing/characters.hpp"

namespace parsing {

constexpr size_t GRAMMARS = 2;

// A group of `count` tokens, `step` places apart.
struct Term {
    u64 traits;
    u16 size;
    u16 step;
    u32 count;

    size_t width() const {
        return size_t{count - 1} * step + 1;
    }
};

using TermsByGrammar = std::array<std::vector<Term>, GRAMMARS>;

class Tokens {
public:
    TermsByGrammar terms;

    explicit Tokens(const nb::dict& rules)
        : characters_(rules["character"]),
          ask_token_(rules["token"]),
          ask_run_(rules["run"]),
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

    void load(Turn& turn, Text text) {
        tokens_.clear();
        for (size_t start = 0; start < text.size();) {
            const size_t end = std::min(text.find(' ', start), text.size());
            if (start < end) {
                tokens_.push_back(look_up(turn, text.substr(start, end - start)));
            }
            start = end + 1;
        }
        for (std::vector<Term>& each : terms) {
            each.clear();
        }
        for (size_t start = 0; start < tokens_.size();) {
            start = add_run(turn, start);
        }
    }

    // The word that a token makes.
    Text word(size_t place) const {
        require(place < tokens_.size());
        return tokens_[place].word;
    }

private:
    struct Flags {
        u32 bits;
        explicit Flags(nb::handle answer) : bits(nb::cast<u32>(answer)) {}
    };
    static constexpr u32 SHAPELY = 1;

    // All that the description of an unlisted word depends on.
    struct Shape {
        u32 first_flags = 0;
        u32 shared_flags = NONE;
        u32 size = 0;
        u32 ending = NONE;
        u32 signs = 0;
    };

    struct Description {
        Term term;
        std::string word;
        bool may_be_grouped;
        u64 leads;  // two tokens may be in one group if these share a bit
        u64 follows;
    };

    struct Token {
        Text text;
        Text word;
        const Description* description;
    };

    Characters<Flags> characters_;
    nb::object ask_token_;
    nb::object ask_run_;
    Numbering listed_;
    Strings endings_;  // the longest first
    std::array<std::vector<u32>, 256> endings_by_byte_;
    u32 shortest_;
    u32 longest_;
    char prefix_;
    char suffix_;
    Memo<Description> by_shape_;
    Memo<Description> by_text_;
    Memo<TermsByGrammar> runs_;
    std::vector<Token> tokens_;

    Token look_up(Turn& turn, Text token) {
        const auto ask = [&] {
            turn.take_gil();
            const nb::object answer = ask_token_(str_of(token));
            return Description{{field<u64>(answer, 0), field<u16>(answer, 1), 1, 1},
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
        if (listed_.find(body) == NONE && measure(turn, body, shape)) {
            return {token, body, &by_shape_.get(bytes_of(shape), ask)};
        }
        const Description& description = by_text_.get(token, ask);
        return {token, description.word, &description};
    }

    // Whether the word's shape describes it.
    bool measure(Turn& turn, Text word, Shape& shape) {
        for (const char *at = word.data(), *end = at + word.size(); at < end; ++shape.size) {
            const u32 flags = characters_.next(turn, at, end).bits;
            shape.first_flags = shape.size == 0 ? flags : shape.first_flags;
            shape.shared_flags &= flags;
        }
        if (word.empty() || shape.size < shortest_ || (shape.shared_flags & SHAPELY) == 0) {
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

    // Adds the terms of one token, or of a run of those that may be grouped, and returns its end.
    size_t add_run(Turn& turn, size_t start) {
        size_t end = start + 1;
        bool may_group = false;
        for (; end < tokens_.size(); ++end) {
            const Description& left = *tokens_[end - 1].description;
            const Description& right = *tokens_[end].description;
            if (!left.may_be_grouped || !right.may_be_grouped) {
                break;
            }
            may_group |= (left.leads & right.follows) != 0;
        }
        if (may_group) {
            const Text run(tokens_[start].text.begin(), tokens_[end - 1].text.end());
            const TermsByGrammar& grouped = runs_.get(run, [&] { return ask_run(turn, run); });
            for (size_t i = 0; i < GRAMMARS; ++i) {
                terms[i].insert(terms[i].end(), grouped[i].begin(), grouped[i].end());
            }
            return end;
        }
        for (size_t place = start; place < end; ++place) {
            for (std::vector<Term>& each : terms) {
                each.push_back(tokens_[place].description->term);
            }
        }
        return end;
    }

    TermsByGrammar ask_run(Turn& turn, Text run) {
        turn.take_gil();
        const nb::object answer = ask_run_(str_of(run));
        TermsByGrammar grouped;
        for (size_t i = 0; i < GRAMMARS; ++i) {
            for (const nb::handle term : nb::object(answer[i])) {
                const nb::object places = term[0];
                const auto count = static_cast<u32>(nb::len(places));
                const u32 step = count > 1 ? field<u32>(places, 1) - field<u32>(places, 0) : 1;
                grouped[i].push_back(
                    {field<u64>(term, 1), field<u16>(term, 2), static_cast<u16>(step), count});
            }
        }
        return grouped;
    }
};

}  // namespace parsing
