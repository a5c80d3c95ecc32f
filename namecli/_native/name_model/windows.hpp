// Local alignment, for a name inside other text. The parser's excerpt is only one guess at where
// the name is, and it rests on word lists. A window needs no list: it is the run of the text's
// words that aligns with the other name of the pair. The window is scored as a name of its own, and
// a cost is then subtracted for the chance that it is a piece of some other name.
#pragma once

#include "name_model/features.hpp"

namespace name_model {

// Whether a cell without a sign of noise is still searched as text, because it looks like no
// person's name and has many more major words than the name does.
inline bool may_surround(size_t words, const Cell& text, size_t name_words) {
    constexpr size_t fewest_around = 3;
    return name_words > 1 && text.kind_log_odds > 0 && words >= name_words + fewest_around;
}

// Whether a text speaks of a ship, as `Port dues LILY Rotterdam` does, and names no company.
inline bool is_about_a_ship(const Parse& text, const WordClasses& classes) {
    bool has_cue = false;
    for (const Token& token : text.tokens) {
        const bool is_cue = classes.has(token.word->hash, SHIP);
        if (token.role == Role::legal && !is_cue) {
            return false;
        }
        has_cue |= is_cue && (token.role == Role::legal || token.word->size > 2);
    }
    return has_cue;
}

class WindowFinder {
public:
    WindowFinder(Alignment& alignment, const View<float>& weights)
        : alignment_(alignment), rules_(alignment.rules), weights_(weights) {}

    // Writes the window of `text` that holds `name` to `out`, and returns its cost in log-odds. The
    // cost is infinite if there is no such window. This overwrites the alignment.
    float find(const Parse& text, const Parse& name, Grammar grammar, DerivedParse& out) {
        text_ = &text;
        name_ = &name;
        if (name.majors == 0 || !locate(grammar, out) || is_street()) {
            return INFINITY;
        }
        copy_roles(out);
        if (name.listed_as == Listed::vessel && is_about_a_ship(text, rules_.classes)) {
            return rules_.plain_text_cost;
        }
        const bool is_full_name = grammar == PERSON && name.majors > 1;
        const float doubt =
            is_full_name ? 0 : std::max(0.F, 1 - evidence_of_window() / rules_.enough_evidence);
        float cost =
            ((text.flags & NOISY) != 0 ? 0 : rules_.plain_text_cost) + doubt * rules_.window_cost;
        for (const Edge edge :
             {edge_at(first_, first_ - 1, is_full_name), edge_at(end_ - 1, end_, is_full_name)}) {
            cost += edge == Edge::firm ? 0 : doubt * rules_.edge_cost;
            cost += edge != Edge::open ? 0 : (name.majors > 1 ? rules_.open_edge_cost : INFINITY);
        }
        return cost;
    }

private:
    // What the word beyond an end of the window says.
    enum class Edge : u8 {
        firm,   // there is none, or it cannot be part of the name
        loose,  // it is unknown, so it may be part of the name or of the text
        open,   // it is known as a part of such names
    };

    static constexpr size_t SHORTEST_ALONE = 4;  // the letters of a name that is one word
    static constexpr float ORDINARY_WEIGHT = 0.4F;
    static constexpr float PER_FURTHER_WORD = 0.3F;

    Alignment& alignment_;
    const Rules& rules_;
    const View<float>& weights_;
    const Parse* text_ = nullptr;
    const Parse* name_ = nullptr;
    size_t first_ = 0;
    size_t end_ = 0;
    Vec<u32> partners_;  // for each word of the text, the name's word that it is aligned with

    int text_side() const {
        return alignment_.is_turned ? 1 : 0;
    }

    float weight_of(const Token& token) const {
        return weights_.at(token.word->frequencies.table_position());
    }

    void slice(DerivedParse& out) const {
        out.start(*text_);
        for (size_t i = first_; i < end_; ++i) {
            out.add(text_->tokens[i], i);
        }
    }

    // A common word may occur twice in the text, and be aligned far from the rest. So the alignment
    // is repeated near its rarest word. The window must hold the name's first and last major words,
    // or cutting it out could hide a conflict.
    bool locate(Grammar grammar, DerivedParse& out) {
        alignment_.align_again(*text_, *name_, grammar);
        if (!holds_both_ends()) {
            return false;
        }
        const AlignedPair* anchor = nullptr;
        float heaviest = 0;
        for (const AlignedPair& pair : alignment_.pairs) {
            const Token& word = alignment_.token(1 - text_side(), pair.first[1 - text_side()]);
            const float weight = word.is_minor() || word.is_initial()
                                     ? 0
                                     : weight_of(word) * rules_.quality(pair.log_odds);
            anchor = weight > heaviest ? &pair : anchor;
            heaviest = std::max(heaviest, weight);
        }
        if (anchor == nullptr) {
            return false;
        }
        const size_t centre = anchor->first[text_side()];
        const size_t reach = name_->tokens.size() + anchor->count[text_side()];
        first_ = centre - std::min(centre, reach);
        end_ = std::min(text_->tokens.size(), centre + reach + 1);
        if (end_ - first_ < text_->tokens.size()) {
            slice(out);
            alignment_.align(out.parse, *name_, grammar);
        }
        return holds_both_ends() && trim();
    }

    bool holds_both_ends() const {
        const int side = 1 - text_side();
        const auto is_held = [&](const Token& token) {
            const AlignedPair* pair = alignment_.pair_of(side, &token - name_->tokens.data());
            const bool is_alone = name_->majors == 1;
            return pair != nullptr && (pair->reason != Reason::initial || token.is_initial()) &&
                   (!is_alone ||
                    (pair->reason == Reason::same && token.word->latin_size >= SHORTEST_ALONE));
        };
        const auto is_major = [](const Token& token) {
            return !token.is_minor();
        };
        return is_held(*std::find_if(name_->tokens.begin(), name_->tokens.end(), is_major)) &&
               is_held(*std::find_if(name_->tokens.rbegin(), name_->tokens.rend(), is_major));
    }

    // Narrows the window to the words that are aligned with major words, and then takes in the
    // aligned minor words that touch it.
    bool trim() {
        const int side = text_side();
        partners_.assign(text_->tokens.size(), NONE);
        size_t first = end_;
        size_t end = first_;
        for (const AlignedPair& pair : alignment_.pairs) {
            const size_t start = first_ + pair.first[side];
            std::fill_n(&partners_[start], pair.count[side], pair.first[1 - side]);
            if (!std::ranges::all_of(alignment_.run(pair, 1 - side), &Token::is_minor)) {
                first = std::min(first, start);
                end = std::max(end, start + pair.count[side]);
            }
        }
        while (first > 0 && first < end && partners_[first - 1] != NONE) {
            --first;
        }
        while (end < partners_.size() && partners_[end] != NONE) {
            ++end;
        }
        first_ = first;
        end_ = end;
        return first < end && end - first < text_->tokens.size();
    }

    // Streets are named after people: `Rue Victor Hugo`, `14 George Hartwell Street`.
    bool is_street() const {
        const auto is = [&](size_t i, WordClass wanted) {
            return i < text_->tokens.size() &&
                   rules_.classes.has(text_->tokens[i].word->hash, wanted);
        };
        const bool follows_number = first_ > 0 && text_->tokens[first_ - 1].role == Role::number;
        return is(first_ - 1, STREET_BEFORE) || (follows_number && is(end_, STREET_AFTER));
    }

    // How unlikely the window's words are to stand in a text by chance.
    float evidence_of_window() const {
        float evidence = -PER_FURTHER_WORD;
        for (size_t i = first_; i < end_; ++i) {
            const Token& token = text_->tokens[i];
            if (partners_[i] == NONE || token.role == Role::filler) {
                continue;
            }
            const bool is_ordinary = (token.word->languages & rules_.marker_languages) != 0 ||
                                     rules_.classes.has(token.word->hash, ORDINARY | BOILERPLATE);
            evidence +=
                PER_FURTHER_WORD + std::min(weight_of(token), is_ordinary ? ORDINARY_WEIGHT : 1);
        }
        return evidence;
    }

    Edge edge_at(size_t inner, size_t beyond, bool is_full_name) const {
        if (beyond >= text_->tokens.size() || text_->tokens[inner].role == Role::legal) {
            return Edge::firm;
        }
        const Token& token = text_->tokens[beyond];
        if (token.role == Role::legal && name_->listed_as == Listed::vessel) {
            return Edge::open;
        }
        if (token.role != Role::word || rules_.classes.has(token.word->hash, BOILERPLATE)) {
            return Edge::firm;
        }
        const TermFrequencies& levels = token.word->frequencies;
        const bool is_known = is_full_name ? levels.personal() > levels.organisation
                                           : levels.organisation + levels.personal() > 0;
        return is_known ? Edge::open : Edge::loose;
    }

    // The text was parsed as one long name, so its roles are poor guesses. An aligned word takes
    // the role of its partner.
    void copy_roles(DerivedParse& out) const {
        out.start(*text_);
        for (size_t i = first_; i < end_; ++i) {
            Token token = text_->tokens[i];
            if (partners_[i] != NONE) {
                const Token& partner = name_->tokens[partners_[i]];
                const bool keeps_role = token.is_initial() || partner.is_initial() ||
                                        token.word->hash != partner.word->hash;
                token.role = keeps_role ? token.role : partner.role;
                token.flags = partner.flags;
            }
            out.add(token, i);
        }
        out.parse.kind_log_odds = name_->kind_log_odds;
    }
};

}  // namespace name_model
