// Runs a Python grammar through a cache. `name_model/parsing/cache_keys/` explains the keys and
// holds the rules that make them.
#pragma once

#include "parsing/terms.hpp"

namespace parsing {

// One word of a parse template: `count` tokens, `step` positions apart from `first` on, whose
// joined text is cut to [start, stop).
struct Slot {
    u32 first;
    u32 count;
    u32 step;
    u32 start;
    u32 stop;
    u32 role;

    bool operator==(const Slot&) const = default;
};

struct Template {
    std::vector<Slot> slots;
    u32 flags;
};

struct GrammarResult {
    std::vector<Template> templates;
    u32 next_limit = 0;  // the most templates that the next grammar may add
};

class Grammar {
public:
    explicit Grammar(const nb::dict& rules)
        : start_callback_(rules["start"]),
          step_callback_(rules["step"]),
          parse_callback_(rules["parse"]),
          term_mask_(setting<u64>(rules, "term_mask")),
          cell_mask_(setting<u64>(rules, "cell_mask")),
          previous_mask_(setting<u64>(rules, "previous_mask")),
          earlier_mask_(setting<u64>(rules, "earlier_mask")),
          start_of_cell_(setting<u64>(rules, "start_of_cell")),
          role_mask_(setting<u32>(rules, "role_mask")),
          inherited_flags_(setting<u32>(rules, "inherited_flags")) {}

    void trim() {
        starts_.trim();
        steps_.trim();
        results_.trim();
    }

    // Parses the shortened key, and falls back on the full terms if its result does not carry over.
    GrammarResult parse(BlockLock& lock, std::span<const Term> terms, u32 limit) {
        build_key(lock, terms);
        GrammarResult result = run_grammar(lock, key_terms_, limit);
        const bool is_valid =
            result.templates.size() < limit &&
            std::ranges::all_of(
                result.templates, [&](Template& found) { return restore_omitted(found); });
        return is_valid ? result : run_grammar(lock, terms, limit);
    }

private:
    struct StepInput {
        u64 state;
        u64 flags;
        u64 size;
        u64 previous;
        u64 earlier;
    };
    struct Step {
        u64 state;
        u64 flags;
        u16 size;
        u32 role;  // the term's role if it is left out of the key, and otherwise NONE
    };
    // For a token of the key: its position in the cell, and how many tokens were left out just
    // before it.
    struct Origin {
        u32 position;
        u32 omitted;
    };

    nb::object start_callback_;
    nb::object step_callback_;
    nb::object parse_callback_;
    u64 term_mask_;
    u64 cell_mask_;
    u64 previous_mask_;
    u64 earlier_mask_;
    u64 start_of_cell_;
    u32 role_mask_;
    u32 inherited_flags_;
    Cache<u64> starts_;
    Cache<Step> steps_;
    Cache<GrammarResult> results_;
    std::vector<Term> key_terms_;
    std::vector<Origin> origins_;
    std::vector<u32> roles_;  // for each token of the cell, its role if it was left out

    // Runs the transducer that decides on each term, from the last term to the first.
    std::vector<Step> run(BlockLock& lock, std::span<const Term> terms) {
        std::vector<u64> earlier{0};
        for (const Term& term : terms) {
            earlier.push_back(earlier.back() | (term.flags & term_mask_));
        }
        const u64 present = earlier.back() & cell_mask_;
        u64 state = starts_.get(bytes_of(present), [&] {
            lock.take_gil();
            return nb::cast<u64>(start_callback_(present));
        });
        std::vector<Step> steps(terms.size());
        for (size_t i = terms.size(); i-- > 0;) {
            const StepInput input{state, terms[i].flags & term_mask_, terms[i].size,
                                  i > 0 ? terms[i - 1].flags & previous_mask_ : start_of_cell_,
                                  earlier[i] & earlier_mask_};
            steps[i] = steps_.get(bytes_of(input), [&] { return compute_step(lock, input); });
            state = steps[i].state;
        }
        return steps;
    }

    Step compute_step(BlockLock& lock, const StepInput& input) {
        lock.take_gil();
        const nb::object answer =
            step_callback_(input.state, input.flags, input.size, input.previous, input.earlier);
        return {field<u64>(answer, 0), field<u64>(answer, 1), field<u16>(answer, 2),
                answer[3].is_none() ? NONE : field<u32>(answer, 3)};
    }

    void build_key(BlockLock& lock, std::span<const Term> terms) {
        const std::vector<Step> steps = run(lock, terms);
        key_terms_.clear();
        origins_.clear();
        roles_.clear();
        u32 omitted = 0;
        for (size_t i = 0; i < terms.size(); ++i) {
            if (steps[i].role != NONE) {
                require(terms[i].count == 1);
                roles_.push_back(steps[i].role);
                ++omitted;
                continue;
            }
            key_terms_.push_back({steps[i].flags, steps[i].size, terms[i].step, terms[i].count});
            for (size_t k = 0; k < terms[i].width(); ++k) {
                origins_.push_back({static_cast<u32>(roles_.size()), std::exchange(omitted, 0)});
                roles_.push_back(NONE);
            }
        }
        require(omitted == 0);
    }

    // Turns a template of the key into a template of the cell, by restoring the terms that were
    // left out. Fails if the word after them has a role other than WORD.
    bool restore_omitted(Template& found) const {
        std::vector<Slot> slots;
        slots.reserve(roles_.size());
        for (Slot slot : found.slots) {
            require(slot.first < origins_.size());
            const auto [position, omitted] = origins_[slot.first];
            if (omitted > 0 && (slot.role & role_mask_) != 0) {
                return false;
            }
            for (u32 at = position - omitted; at < position; ++at) {
                slots.push_back({at, 1, 1, 0, NONE, roles_[at] | (slot.role & inherited_flags_)});
            }
            slot.first = position;
            slots.push_back(slot);
        }
        found.slots = std::move(slots);
        return true;
    }

    // Calls the Python grammar on exactly these terms, unless the result is cached.
    const GrammarResult& run_grammar(BlockLock& lock, std::span<const Term> terms, u32 limit) {
        std::string key(bytes_of(terms));
        key += bytes_of(limit);
        return results_.get(key, [&] {
            lock.take_gil();
            const nb::object answer = parse_callback_(terms_to_python(terms), limit);
            GrammarResult found{.templates = {}, .next_limit = field<u32>(answer, 1)};
            for (const nb::handle each : nb::object(answer[0])) {
                found.templates.push_back({slots_of(each[0]), field<u32>(each, 1)});
            }
            return found;
        });
    }

    static nb::list terms_to_python(std::span<const Term> terms) {
        nb::list items;
        size_t start = 0;
        for (const Term& term : terms) {
            nb::list positions;
            for (size_t k = 0; k < term.count; ++k) {
                positions.append(start + k * term.step);
            }
            items.append(nb::make_tuple(nb::tuple(positions), term.flags, term.size));
            start += term.width();
        }
        return items;
    }

    static std::vector<Slot> slots_of(const nb::object& items) {
        std::vector<Slot> slots;
        for (const nb::handle slot : items) {
            const nb::object positions = slot[0];
            const auto first = field<u32>(positions, 0);
            const auto count = static_cast<u32>(nb::len(positions));
            slots.push_back({first, count, count > 1 ? field<u32>(positions, 1) - first : 1,
                             field<u32>(slot, 2), slot[3].is_none() ? NONE : field<u32>(slot, 3),
                             field<u32>(slot, 1)});
        }
        return slots;
    }
};

}  // namespace parsing
