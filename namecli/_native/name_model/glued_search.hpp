// Candidate generation without word boundaries, for a query that has lost its spaces. Every
// substring of a long unknown word is looked up among the words of the list. A name is retrieved if
// its words account for nearly all of that word, or if all its major words are found.
// glued_words.hpp then splits the word for scoring.
#pragma once

#include <bitset>

#include "name_model/alphabet.hpp"
#include "name_model/inverted_index.hpp"

namespace name_model {

class GluedSearch {
public:
    GluedSearch(const InvertedIndex& index, const Vocabulary& listed, const Alphabet& alphabet)
        : index_(index), listed_(listed), alphabet_(alphabet) {}

    // Calls `visit` with each name that the cell's glued words may spell, perhaps more than once.
    // It reads the postings of the rarest pieces first, and about `budget` of them in all.
    template <class Visit>
    void each_name(const Cell& cell, size_t budget, Visit&& visit) {
        const Parse& parse = cell.parses()[0];
        for (const Token& token : parse.tokens) {
            if (may_be_glued(parse, token) && find_pieces(token.text)) {
                add_other_words(parse, token);
                std::ranges::sort(pieces_, {}, &Piece::word);
                piece_filter_.reset();
                for (const Piece& piece : pieces_) {
                    piece_filter_.set(piece.word % FILTER_BITS);
                }
                read_postings(budget, visit);
            }
        }
    }

private:
    static constexpr size_t SHORTEST_ALONE = 5;  // a glued word that is the whole name
    static constexpr size_t SHORTEST_AMONG_OTHERS = 9;
    static constexpr size_t SHORTEST_INSIDE = 3;  // a shorter piece leads to names only from an end
    static constexpr size_t LONGEST_NUMERAL = 3;
    static constexpr size_t FILTER_BITS = 4096;

    // A word of the list that the query holds.
    struct Piece {
        u32 word;
        u32 letters;  // 0 for a word that stands beside the glued one
        bool leads;   // its postings are worth reading
    };

    struct Lead {
        PostingRange postings;
        bool needs_second;  // the piece leaves too many letters for a code to account for them
    };

    const InvertedIndex& index_;
    const Vocabulary& listed_;
    const Alphabet& alphabet_;
    Spelling spelling_;
    Vec<Piece> pieces_;
    std::bitset<FILTER_BITS> piece_filter_;  // spares most searches of `pieces_`
    Vec<Lead> leading_;

    // Beside other words, one that is short or that the model knows is not taken to be glued.
    static bool may_be_glued(const Parse& parse, const Token& token) {
        const Word& word = *token.word;
        const size_t letters =
            word.script == HAN || word.script == HANGUL ? 2 * word.size : word.size;
        const bool is_known = word.frequencies.personal() + word.frequencies.organisation > 0;
        return !token.is_exact_only() &&
               (parse.majors <= 1 ? letters >= SHORTEST_ALONE
                                  : letters >= SHORTEST_AMONG_OTHERS && !is_known);
    }

    bool find_pieces(Text text) {
        alphabet_.spell(text, spelling_);
        const Vec<u32>& letters = spelling_.letters;
        pieces_.clear();
        for (size_t start = 0; start < letters.size(); ++start) {
            u64 hash = 0;
            for (size_t size = 1; size <= std::min(Word::LONGEST, letters.size() - start); ++size) {
                hash = hash * BASE + letters[start + size - 1];
                if (size == letters.size() || !index_.may_have_word(hash)) {
                    continue;
                }
                const bool is_at_an_end = start == 0 || start + size == letters.size();
                const bool leads = size >= SHORTEST_INSIDE || (is_at_an_end && size > 1);
                add_piece(hash, size, leads);
            }
        }
        return !pieces_.empty();
    }

    void add_piece(u64 hash, size_t letters, bool leads) {
        index_.each_word(table_hash(hash), [&](u32 word) {
            if (listed_.word(word).hash == hash) {
                pieces_.push_back({word, static_cast<u32>(letters), leads});
            }
        });
    }

    void add_other_words(const Parse& parse, const Token& glued) {
        for (const Token& token : parse.tokens) {
            if (&token != &glued) {
                add_piece(token.word->hash, 0, false);
            }
        }
    }

    template <class Visit>
    void read_postings(size_t budget, Visit& visit) {
        leading_.clear();
        for (const Piece& piece : pieces_) {
            if (piece.leads) {
                leading_.push_back({index_.postings_of(piece.word),
                                    piece.letters + LONGEST_NUMERAL < spelling_.letters.size()});
            }
        }
        std::ranges::sort(leading_, {}, [](const Lead& lead) {
            return std::tuple(lead.postings.count(), lead.postings.first, lead.needs_second);
        });
        size_t spent = 0;
        for (size_t i = 0; i < leading_.size() && spent <= budget; ++i) {
            const auto [range, needs_second] = leading_[i];
            spent += range.count();
            for (const auto postings : {index_.lone(range), index_.others(range)}) {
                for (const Posting& posting : postings) {
                    if ((!needs_second || has_second_piece(posting)) &&
                        is_spelled(index_.words_of(posting.name))) {
                        visit(posting.name);
                    }
                }
            }
        }
    }

    const Piece* piece_of(u32 word) const {
        if (!piece_filter_[word % FILTER_BITS]) {
            return nullptr;
        }
        const auto found = std::ranges::lower_bound(pieces_, word, {}, &Piece::word);
        return found != pieces_.end() && found->word == word ? &*found : nullptr;
    }

    // This spares most postings a look at the forward index.
    bool has_second_piece(const Posting& posting) const {
        return posting.is_alone() || posting.has_more != 0 ||
               piece_of(posting.other_words[0].word()) != nullptr ||
               piece_of(posting.other_words[1].word()) != nullptr;
    }

    bool is_spelled(std::span<const Entry> words) const {
        size_t letters = 0;
        size_t pieces = 0;
        size_t missing = 0;
        bool has_code = false;
        for (const Entry& word : words) {
            const Piece* piece = piece_of(word.word);
            letters += piece != nullptr ? piece->letters : 0;
            pieces += piece != nullptr && piece->letters > 0;
            const bool is_digit = word.size == 1 && word.first_letter < FirstLetter::IS_INITIAL;
            const bool may_be_code = word.is_minor != 0 || is_digit;
            missing += piece == nullptr && !may_be_code;
            has_code |= may_be_code;
        }
        // A legal form or a Roman numeral is not found as a piece, because the list holds only its
        // code.
        const bool is_whole = missing == 0 && (pieces > 1 || has_code);
        const bool is_most = pieces > 1 && 3 * letters >= 2 * spelling_.letters.size();
        return is_whole || is_most;
    }
};

}  // namespace name_model
