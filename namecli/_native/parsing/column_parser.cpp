// Applies plans to canonical texts. The rules are in `name_model/parsing/columns/layout.py`.
#include "parsing/outlines.hpp"

namespace parsing {
namespace {

// The arrays of `Readings`.
class Layout {
public:
    explicit Layout(size_t cells) {
        cell_starts_.reserve(cells + 1);
    }

    void add_word(Text word, u32 role) {
        hashes_.push_back(Numbering::hash_of(word));
        vocabulary_.prefetch(hashes_.back());
        waiting_.add(word);
        roles_.push_back(static_cast<u8>(role));
    }
    void end_reading(u32 flags) {
        if (roles_.size() >= NONE) {
            throw std::overflow_error("a column holds too many words");
        }
        reading_flags_.push_back(static_cast<u8>(flags));
        reading_starts_.push_back(static_cast<u32>(roles_.size()));
    }
    void end_cell() {
        cell_starts_.push_back(static_cast<u32>(reading_flags_.size()));
        if (hashes_.size() >= MOST_WAITING) {
            number_words();
        }
    }

    nb::tuple finish() {
        number_words();
        return nb::make_tuple(
            Strings(std::move(vocabulary_.texts)), to_python(std::move(cell_starts_)),
            to_python(std::move(reading_flags_)), to_python(std::move(reading_starts_)),
            to_python(std::move(words_)), to_python(std::move(roles_)));
    }

private:
    // Words wait for their numbers while their slots come from memory.
    static constexpr size_t MOST_WAITING = 64;
    StringsBuilder waiting_;
    Vec<u32> hashes_;

    Numbering vocabulary_;
    Vec<u32> cell_starts_{0};
    Vec<u8> reading_flags_;
    Vec<u32> reading_starts_{0};
    Vec<u32> words_;
    Vec<u8> roles_;

    void number_words() {
        for (size_t i = 0; i < hashes_.size(); ++i) {
            words_.push_back(vocabulary_.number(waiting_[i], hashes_[i]));
        }
        hashes_.clear();
        waiting_.data.clear();
        waiting_.offsets.resize(1);
    }
};

class ColumnParser {
public:
    explicit ColumnParser(const nb::dict& rules)
        : tokens_(setting<nb::dict>(rules, "tokens")),
          grammars_{Grammar(setting<nb::dict>(rules, "people")),
                    Grammar(setting<nb::dict>(rules, "organisations"))},
          ask_spelling_(rules["spell"]),
          respelled_(setting<u64>(rules, "respelled")),
          role_mask_(setting<u32>(rules, "role_mask")),
          partial_(setting<u32>(rules, "partial")),
          most_readings_(setting<u32>(rules, "most_readings")) {}

    nb::tuple parse_all(const Strings& texts) {
        Layout layout(texts.size());
        take_turns(mutex_, texts.size(), [&](Turn& turn, size_t first, size_t last) {
            trim();
            for (size_t i = first; i < last; ++i) {
                tokens_.load(turn, texts[i]);
                for (const Draft& draft : drafts(turn)) {
                    for (const Piece& piece : draft.pieces) {
                        layout.add_word(spell(turn, piece), piece.role);
                    }
                    layout.end_reading(draft.flags);
                }
                layout.end_cell();
            }
        });
        return layout.finish();
    }

private:
    static constexpr size_t PEOPLE = 0;
    static constexpr size_t ORGANISATIONS = 1;

    std::mutex mutex_;
    Tokens tokens_;
    std::array<Grammar, GRAMMARS> grammars_;
    nb::object ask_spelling_;
    u64 respelled_;  // a bit for each role
    u32 role_mask_;
    u32 partial_;
    u32 most_readings_;
    Memo<std::vector<Draft>> patterns_;
    Memo<std::string> spellings_;
    std::string question_;

    void trim() {
        tokens_.trim();
        patterns_.trim();
        spellings_.trim();
        for (Grammar& grammar : grammars_) {
            grammar.trim();
        }
    }

    const std::vector<Draft>& drafts(Turn& turn) {
        question_ = bytes_of(tokens_.terms[PEOPLE].size());
        for (const std::span<const Term> terms : tokens_.terms) {
            question_ += bytes_of(terms);
        }
        return patterns_.get(question_, [&] { return plan(turn); });
    }

    // As `plan` in `name_model/parsing/grammar/plan.py`.
    std::vector<Draft> plan(Turn& turn) {
        std::vector<Draft> merged;
        if (tokens_.terms[PEOPLE].empty()) {
            return merged;
        }
        Plan organisations =
            grammars_[ORGANISATIONS].plan(turn, tokens_.terms[ORGANISATIONS], most_readings_);
        std::vector<Draft> found;
        if (organisations.room_left > 0) {
            found =
                grammars_[PEOPLE].plan(turn, tokens_.terms[PEOPLE], organisations.room_left).drafts;
        }
        for (Draft& draft : organisations.drafts) {
            if (found.size() < most_readings_) {
                found.push_back(std::move(draft));
            }
        }
        for (Draft& draft : found) {
            const auto same = std::ranges::find_if(merged, [&](const Draft& other) {
                return ((other.flags ^ draft.flags) & partial_) == 0 &&
                       other.pieces == draft.pieces;
            });
            if (same == merged.end()) {
                merged.push_back(std::move(draft));
            } else {
                same->flags |= draft.flags;
            }
        }
        return merged;
    }

    Text spell(Turn& turn, const Piece& piece) {
        const u32 role = piece.role & role_mask_;
        const bool is_verbatim =
            piece.start == 0 && piece.stop == NONE && (respelled_ >> role & 1) == 0;
        if (is_verbatim && piece.count == 1) {
            return tokens_.word(piece.first);
        }
        question_.clear();
        for (size_t i = 0; i < piece.count; ++i) {
            question_ += tokens_.word(piece.first + i * piece.step);
        }
        if (is_verbatim) {
            return question_;
        }
        const size_t size = question_.size();
        question_ += bytes_of(std::array{role, piece.start, piece.stop});
        return spellings_.get(question_, [&] {
            turn.take_gil();
            const nb::object stop = piece.stop == NONE ? nb::none() : nb::cast(piece.stop);
            const nb::object text = str_of(Text(question_).substr(0, size));
            return string_of(ask_spelling_(text, role, piece.start, stop));
        });
    }
};

}  // namespace
}  // namespace parsing

void bind_column_parser(nb::module_& module) {
    using parsing::ColumnParser;
    nb::class_<ColumnParser>(module, "ColumnParser")
        .def(nb::init<const nb::dict&>())
        .def("parse_all", &ColumnParser::parse_all);
}
