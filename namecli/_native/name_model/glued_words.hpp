// Word segmentation, for names that have lost their spaces. The dictionary is the other name of the
// pair, so `DRAZHENKOOLGA` is split wherever it is compared with `Olga Mikhailovna Drazhenko`. This
// works in any script, and in any order of the words.
#pragma once

#include <deque>

#include "name_model/alignment.hpp"

namespace name_model {

class Segmenter {
public:
    static constexpr size_t SHORTEST_GLUED = 5;  // in letters

    Segmenter(const WordEncoder& encoder, const WordClasses& classes)
        : encoder_(encoder), classes_(classes) {}

    // A quick test, which nearly all pairs fail. A glued word starts or ends with one of the other
    // name's words, unless it is long enough to have a legal form at both ends.
    static bool may_split(const Parse& glued, const Parse& other) {
        constexpr size_t surely_long = 20;
        return std::ranges::any_of(glued.tokens, [&](const Token& token) {
            const auto is_at_an_end = [&](const Token& piece) {
                return piece.text.size() + 1 < token.text.size() &&
                       (token.text.starts_with(piece.text) || token.text.ends_with(piece.text));
            };
            return may_be_glued(token, other) && (token.word->size >= surely_long ||
                                                  std::ranges::any_of(other.tokens, is_at_an_end));
        });
    }

    // Writes `glued` to `out`, with each word split that is made of the words of `other`. Returns
    // whether any was. The tokens of `out` are valid until the next call.
    bool split(const Parse& glued, const Parse& other, DerivedParse& out) {
        other_ = &other;
        words_.clear();
        vectors_.clear();
        is_used_.assign(other.tokens.size(), false);
        for (size_t j = 0; j < other.tokens.size(); ++j) {
            is_used_[j] = std::ranges::find(glued.tokens, other.tokens[j].text, &Token::text) !=
                          glued.tokens.end();
        }
        out.start(glued);
        bool is_split = false;
        for (size_t i = 0; i < glued.tokens.size(); ++i) {
            const Token& token = glued.tokens[i];
            if (!may_be_glued(token, other) || !segment(token.text)) {
                out.add(token, i);
                continue;
            }
            is_split = true;
            for (const Piece& piece : pieces_) {
                add_piece(piece, i, out);
            }
        }
        // A glued word says nothing about the kind of its name.
        out.parse.kind_log_odds = other.kind_log_odds;
        return is_split;
    }

private:
    static constexpr size_t SHORTEST_INSIDE = 4;  // a shorter piece must touch an end of its gap
    static constexpr size_t SHORTEST_LEFTOVER = 3;
    static constexpr u32 LEGAL = NONE - 1;
    static constexpr u32 LEFTOVER = NONE;

    struct Piece {
        Text text;
        u32 source;  // a position in the other name, LEGAL or LEFTOVER
    };

    const WordEncoder& encoder_;
    const WordClasses& classes_;
    const Parse* other_ = nullptr;
    std::vector<bool> is_used_;
    std::vector<Piece> pieces_;
    Spelling spelling_;
    std::deque<Word> words_;
    std::deque<Vector> vectors_;

    // A word that the model knows, such as Xinyu, is left to the joins of the alignment, unless it
    // starts with a particle of the other name, as Delacruz may.
    static bool may_be_glued(const Token& token, const Parse& other) {
        // In Han and Hangul each letter is a syllable, so few letters make a whole name.
        const bool is_syllabary = token.word->script == HAN || token.word->script == HANGUL;
        const TermFrequencies& levels = token.word->frequencies;
        const auto is_its_particle = [&](const Token& piece) {
            return piece.role == Role::particle && token.text.starts_with(piece.text);
        };
        return token.word->size >= (is_syllabary ? 3 : SHORTEST_GLUED) && !token.is_exact_only() &&
               (levels.personal() + levels.organisation == 0 ||
                std::ranges::any_of(other.tokens, is_its_particle));
    }

    // Fills `pieces_`, and returns whether they explain the word. They do if there are several and
    // nothing is left over. Beside two major words one leftover is allowed, which may be a further
    // name or a misspelled one.
    bool segment(Text word) {
        const std::vector<bool> was_used = is_used_;
        pieces_.clear();
        cut(word);
        size_t majors = 0;
        size_t leftovers = 0;
        bool has_scrap = false;
        for (const Piece& piece : pieces_) {
            if (piece.source == LEFTOVER) {
                ++leftovers;
                encoder_.alphabet.spell(piece.text, spelling_);
                has_scrap |= spelling_.letters.size() < SHORTEST_LEFTOVER;
            } else if (piece.source != LEGAL) {
                const Token& token = other_->tokens[piece.source];
                majors += !token.is_minor() && (token.word->size >= SHORTEST_LEFTOVER);
            }
        }
        const bool is_explained =
            leftovers == 0 ? pieces_.size() > 1 : leftovers == 1 && majors > 1 && !has_scrap;
        if (!is_explained) {
            is_used_ = was_used;
        }
        return is_explained;
    }

    // Cuts a gap at the longest unused word that it holds, and then cuts what lies on each side.
    void cut(Text gap) {  // NOLINT(misc-no-recursion): each level uses up one word
        if (gap.empty()) {
            return;
        }
        u32 best = LEFTOVER;
        Text found;
        for (u32 j = 0; j < other_->tokens.size(); ++j) {
            const Token& token = other_->tokens[j];
            if (!is_used_[j] && token.text.size() > found.size()) {
                if (const size_t at = position_of(token, gap); at != Text::npos) {
                    best = j;
                    found = gap.substr(at, token.text.size());
                }
            }
        }
        if (found.size() < gap.size() && is_legal_form(gap)) {
            pieces_.push_back({gap, LEGAL});
        } else if (const u32 number = as_roman_numeral(gap); number != LEFTOVER) {
            is_used_[number] = true;
            pieces_.push_back({gap, number});
        } else if (best == LEFTOVER) {
            pieces_.push_back({gap, LEFTOVER});
        } else {
            is_used_[best] = true;
            const size_t at = found.data() - gap.data();
            cut(gap.substr(0, at));
            pieces_.push_back({found, best});
            cut(gap.substr(at + found.size()));
        }
    }

    // Returns the position of the other name's number that `gap` spells, or LEFTOVER. A parse holds
    // only the value of a numeral.
    u32 as_roman_numeral(Text gap) const {
        static constexpr std::array<Text, 8> FROM_TWO{"ii", "iii", "iv",   "v",
                                                      "vi", "vii", "viii", "ix"};
        const size_t found = std::ranges::find(FROM_TWO, gap) - FROM_TWO.begin();
        if (found == FROM_TWO.size()) {
            return LEFTOVER;
        }
        const auto digit = static_cast<char>('2' + found);
        for (u32 j = 0; j < other_->tokens.size(); ++j) {
            if (!is_used_[j] && other_->tokens[j].text == Text(&digit, 1)) {
                return j;
            }
        }
        return LEFTOVER;
    }

    // A short word occurs by chance, so it must touch an end of the gap or follow a legal form.
    size_t position_of(const Token& token, Text gap) {
        if (gap.ends_with(token.text) && !gap.starts_with(token.text)) {
            return gap.size() - token.text.size();
        }
        const size_t at = gap.find(token.text);
        const bool is_safe = at == 0 || at == Text::npos || token.word->size >= SHORTEST_INSIDE;
        return is_safe || is_legal_form(gap.substr(0, at)) ? at : Text::npos;
    }

    // Short legal forms such as `sa` also end many names. They count only if the other name has
    // some legal form.
    bool is_legal_form(Text text) {
        encoder_.alphabet.spell(text, spelling_);
        const bool is_expected = spelling_.letters.size() >= SHORTEST_INSIDE ||
                                 std::ranges::count(other_->tokens, Role::legal, &Token::role) > 0;
        return is_expected && classes_.has(hash_points(spelling_.letters), LEGAL_SPELLING);
    }

    // A spelled-out legal form is dropped, since its code is not known here. The other pieces get
    // records without keys, because keys are positions in the vocabulary that their word came from.
    void add_piece(const Piece& piece, size_t origin, DerivedParse& out) {
        if (piece.source == LEGAL) {
            return;
        }
        if (piece.source == LEFTOVER) {
            encoder_.alphabet.spell(piece.text, spelling_);
            const EncodedWord word{&words_.emplace_back(encoder_.record(spelling_)),
                                   &vectors_.emplace_back(encoder_.vector(spelling_)), piece.text};
            out.add({word, NONE, Role::word, 0}, origin);
            return;
        }
        Token token = other_->tokens[piece.source];
        Word& word = words_.emplace_back(*token.word);
        word.first_key = word.key_count = word.languages = 0;
        token.word = &word;
        out.add(token, origin);
    }
};

}  // namespace name_model
