// Plans a cell by its outline. The rules are in `name_model/parsing/outlines/`.
#pragma once

#include "parsing/tokens.hpp"

namespace parsing {

// A word made of `count` tokens, `step` places apart, and cut to [start, stop).
struct Piece {
    u32 first;
    u32 count;
    u32 step;
    u32 start;
    u32 stop;
    u32 role;

    bool operator==(const Piece&) const = default;
};

struct Draft {
    std::vector<Piece> pieces;
    u32 flags;
};

struct Plan {
    std::vector<Draft> drafts;
    u32 room_left = 0;  // for the next grammar
};

class Grammar {
public:
    explicit Grammar(const nb::dict& rules)
        : ask_start_(rules["start"]),
          ask_step_(rules["step"]),
          ask_plan_(rules["plan"]),
          wanted_(setting<u64>(rules, "wanted")),
          decisive_(setting<u64>(rules, "decisive")),
          near_(setting<u64>(rules, "near")),
          far_(setting<u64>(rules, "far")),
          edge_(setting<u64>(rules, "edge")),
          role_mask_(setting<u32>(rules, "role_mask")),
          shared_flags_(setting<u32>(rules, "shared_flags")) {}

    void trim() {
        starts_.trim();
        steps_.trim();
        plans_.trim();
    }

    Plan plan(Turn& turn, std::span<const Term> terms, u32 room) {
        outline(turn, terms);
        Plan filled = plan_as_given(turn, outline_, room);
        const bool is_sound =
            filled.drafts.size() < room &&
            std::ranges::all_of(filled.drafts, [&](Draft& draft) { return fill_in(draft); });
        return is_sound ? filled : plan_as_given(turn, terms, room);
    }

private:
    struct Move {
        u64 state;
        u64 traits;
        u64 size;
        u64 previous;
        u64 earlier;
    };
    struct Step {
        u64 state;
        u64 traits;
        u16 size;
        u32 role;  // of a term that is left out of the outline, and else NONE
    };
    // A token of the outline: where it is in the cell, and how many were left out before it.
    struct Origin {
        u32 place;
        u32 riders;
    };

    nb::object ask_start_;
    nb::object ask_step_;
    nb::object ask_plan_;
    u64 wanted_;
    u64 decisive_;
    u64 near_;
    u64 far_;
    u64 edge_;
    u32 role_mask_;
    u32 shared_flags_;
    Memo<u64> starts_;
    Memo<Step> steps_;
    Memo<Plan> plans_;
    std::vector<Term> outline_;
    std::vector<Origin> origins_;
    std::vector<u32> roles_;  // for each token of the cell

    // Runs the automaton from the last term to the first.
    std::vector<Step> run(Turn& turn, std::span<const Term> terms) {
        std::vector<u64> earlier{0};
        for (const Term& term : terms) {
            earlier.push_back(earlier.back() | (term.traits & wanted_));
        }
        const u64 present = earlier.back() & decisive_;
        u64 state = starts_.get(bytes_of(present), [&] {
            turn.take_gil();
            return nb::cast<u64>(ask_start_(present));
        });
        std::vector<Step> steps(terms.size());
        for (size_t i = terms.size(); i-- > 0;) {
            const Move move{state, terms[i].traits & wanted_, terms[i].size,
                            i > 0 ? terms[i - 1].traits & near_ : edge_, earlier[i] & far_};
            steps[i] = steps_.get(bytes_of(move), [&] { return ask_step(turn, move); });
            state = steps[i].state;
        }
        return steps;
    }

    Step ask_step(Turn& turn, const Move& move) {
        turn.take_gil();
        const nb::object answer =
            ask_step_(move.state, move.traits, move.size, move.previous, move.earlier);
        return {field<u64>(answer, 0), field<u64>(answer, 1), field<u16>(answer, 2),
                answer[3].is_none() ? NONE : field<u32>(answer, 3)};
    }

    void outline(Turn& turn, std::span<const Term> terms) {
        const std::vector<Step> steps = run(turn, terms);
        outline_.clear();
        origins_.clear();
        roles_.clear();
        u32 riders = 0;
        for (size_t i = 0; i < terms.size(); ++i) {
            if (steps[i].role != NONE) {
                require(terms[i].count == 1);
                roles_.push_back(steps[i].role);
                ++riders;
                continue;
            }
            outline_.push_back({steps[i].traits, steps[i].size, terms[i].step, terms[i].count});
            for (size_t k = 0; k < terms[i].width(); ++k) {
                origins_.push_back({static_cast<u32>(roles_.size()), std::exchange(riders, 0)});
                roles_.push_back(NONE);
            }
        }
        require(riders == 0);
    }

    // Puts back the terms that were left out, unless the word they lead to has a role of its own.
    bool fill_in(Draft& draft) const {
        std::vector<Piece> pieces;
        pieces.reserve(roles_.size());
        for (Piece piece : draft.pieces) {
            require(piece.first < origins_.size());
            const auto [place, riders] = origins_[piece.first];
            if (riders > 0 && (piece.role & role_mask_) != 0) {
                return false;
            }
            for (u32 at = place - riders; at < place; ++at) {
                pieces.push_back({at, 1, 1, 0, NONE, roles_[at] | (piece.role & shared_flags_)});
            }
            piece.first = place;
            pieces.push_back(piece);
        }
        draft.pieces = std::move(pieces);
        return true;
    }

    const Plan& plan_as_given(Turn& turn, std::span<const Term> terms, u32 room) {
        std::string question(bytes_of(terms));
        question += bytes_of(room);
        return plans_.get(question, [&] {
            turn.take_gil();
            const nb::object answer = ask_plan_(listed(terms), room);
            Plan found{.drafts = {}, .room_left = field<u32>(answer, 1)};
            for (const nb::handle draft : nb::object(answer[0])) {
                found.drafts.push_back({pieces_of(draft[0]), field<u32>(draft, 1)});
            }
            return found;
        });
    }

    static nb::list listed(std::span<const Term> terms) {
        nb::list items;
        size_t start = 0;
        for (const Term& term : terms) {
            nb::list places;
            for (size_t k = 0; k < term.count; ++k) {
                places.append(start + k * term.step);
            }
            items.append(nb::make_tuple(nb::tuple(places), term.traits, term.size));
            start += term.width();
        }
        return items;
    }

    static std::vector<Piece> pieces_of(const nb::object& items) {
        std::vector<Piece> pieces;
        for (const nb::handle piece : items) {
            const nb::object places = piece[0];
            const auto first = field<u32>(places, 0);
            const auto count = static_cast<u32>(nb::len(places));
            pieces.push_back(
                {first, count, count > 1 ? field<u32>(places, 1) - first : 1, field<u32>(piece, 2),
                 piece[3].is_none() ? NONE : field<u32>(piece, 3), field<u32>(piece, 1)});
        }
        return pieces;
    }
};

}  // namespace parsing
