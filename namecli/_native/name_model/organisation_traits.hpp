// Describes a pairing of two organisations' names.
#pragma once

#include "name_model/traits.hpp"

namespace name_model {

// In the order of `namecli.name_model.features.ORGANISATION`. Of two traits named `less_` and
// `more_`, the first is of the side that has less of it.
struct OrganisationTraits {
    float words_linked;
    float words_same;
    float letters_linked;
    float evidence;
    float rarest;
    float second_rarest;
    float same_evidence;
    float leading_evidence;
    float doubt;
    float worst_doubt;
    float rare_doubt;
    float distance;
    float edits;
    float worst_edit_share;
    float respelled_short;
    float both_known;
    float first_letters_differ;
    float first_word_differs;
    float aliases;
    float shortened;
    float cut_off;
    float contracted;
    float initials;
    float acronyms;
    float acronym_letters;
    float joins;
    float reordered;
    float shuffled;
    float numbers_same;
    float less_uncovered;
    float more_uncovered;
    float less_unpaired;
    float more_unpaired;
    float less_weight;
    float more_weight;
    float less_rarest;
    float more_rarest;
    float less_needed;
    float more_needed;
    float first_unpaired;
    float first_weight;
    float leading;
    float inner;
    float trailing;
    float after_legal_form;
    float opposed;
    float unlikeness;
    float unpaired_letters;
    float unpaired_numbers;
    float number_conflict;
    float unpaired_markers;
    float marker_conflict;
    float unpaired_fillers;
    float legal_form_conflict;
    float unpaired_legal_forms;
    float partial;
    float across_scripts;
    float personal;
};

class OrganisationDescriber {
public:
    // `weights` has a word's weight for each level among organisations, then among people.
    explicit OrganisationDescriber(const View<float>& weights) : weights_(weights) {}

    OrganisationTraits operator()(const Pairing& pairing) {
        pairing_ = &pairing;
        traits_ = {};
        Order order;
        for (const Link& link : pairing.links) {
            if (counts(link)) {
                order.add(link);
                describe_link(link);
            }
        }
        traits_.personal = std::max({0.F, -pairing.sides[0]->leaning, -pairing.sides[1]->leaning});
        traits_.reordered = order.is_changed();
        traits_.shuffled = order.is_shuffled();
        const bool are_opposed = has_afterthought(0) && has_afterthought(1);
        describe_unpaired({gather(0, !are_opposed), gather(1, !are_opposed)});
        return traits_;
    }

private:
    // What one side has that the other lacks.
    struct Rest {
        float total_weight = 0;  // of all its words, paired or not
        float count = 0;
        float weight = 0;
        float rarest = 0;
        float needed = 0;
        std::array<bool, 3> places{};  // before the first link, between links, after the last
        bool has_number = false;
        bool has_marker = false;
        bool has_legal_form = false;
    };

    const View<float>& weights_;
    const Pairing* pairing_ = nullptr;
    OrganisationTraits traits_{};
    std::array<Vec<const Token*>, 2> unpaired_;

    float weight_of(const Token& token) const {
        return weights_.at(token.word->usage.cell());
    }

    float weight_of(std::span<const Token> run) const {
        float highest = 0;
        for (const Token& token : run) {
            raise_to(highest, weight_of(token));
        }
        return highest;
    }

    // A shared legal form proves nothing.
    bool counts(const Link& link) const {
        return link.is_join() || !pairing_->token(0, link.first[0]).is_minor() ||
               !pairing_->token(1, link.first[1]).is_minor();
    }

    bool leads(const Link& link, int side) const {
        const std::span before(&pairing_->token(side, 0), link.first[side]);
        return std::ranges::all_of(before, &Token::is_minor);
    }

    void describe_link(const Link& link) {
        const std::array runs{pairing_->run(link, 0), pairing_->run(link, 1)};
        const float quality = pairing_->rules.quality(link.log_odds);
        const float weight = std::min(weight_of(runs[0]), weight_of(runs[1]));
        const size_t letters = std::min(letters_in(runs[0]), letters_in(runs[1]));
        const bool is_same = link.reason == Reason::same || link.reason == Reason::damaged;
        const bool is_first = leads(link, 0) && leads(link, 1);
        ++traits_.words_linked;
        traits_.words_same += is_same;
        traits_.letters_linked += static_cast<float>(letters);
        traits_.evidence += quality * weight;
        rank_in(traits_.rarest, traits_.second_rarest, quality * weight);
        traits_.same_evidence += is_same ? weight : 0;
        traits_.leading_evidence += is_first ? quality * weight : 0;
        traits_.doubt += 1 - quality;
        raise_to(traits_.worst_doubt, 1 - quality);
        traits_.rare_doubt += (1 - quality) * weight;
        traits_.first_word_differs += is_first && !is_same;
        traits_.joins += link.is_join() && link.reason != Reason::acronym;
        traits_.numbers_same += runs[0][0].role == Role::number;
        raise_to(traits_.across_scripts, runs[0][0].word->script != runs[1][0].word->script);
        describe_reason(link, runs, static_cast<float>(letters));
    }

    void describe_reason(const Link& link, const std::array<std::span<const Token>, 2>& runs,
                         float letters) {
        const Word& a = *runs[0][0].word;
        const Word& b = *runs[1][0].word;
        const int shorter = b.latin_size < a.latin_size ? 1 : 0;
        const bool is_cut = link.first[shorter] + 1U == pairing_->size(shorter) &&
                            a.latin_size != b.latin_size && !link.is_join() &&
                            runs[1 - shorter][0].text.starts_with(runs[shorter][0].text);
        if (is_cut) {
            ++traits_.cut_off;
            return;
        }
        traits_.aliases += link.reason == Reason::alias;
        traits_.shortened += link.reason == Reason::shortened;
        traits_.contracted += link.reason == Reason::contracted;
        traits_.initials += link.reason == Reason::initial;
        traits_.acronyms += link.reason == Reason::acronym;
        traits_.acronym_letters += link.reason == Reason::acronym ? letters : 0;
        if (link.reason != Reason::spelling && link.reason != Reason::slip) {
            return;
        }
        traits_.distance += 1 - link.cosine;
        if (a.script == b.script) {
            const float size = std::max(letters, 1.F);
            const u8 known = std::min(a.usage.organisation, b.usage.organisation);
            traits_.edits += static_cast<float>(link.edits);
            raise_to(traits_.worst_edit_share, static_cast<float>(link.edits) / size);
            traits_.respelled_short += 1 / size;
            traits_.both_known += link.is_join() ? 0 : share_of_top(known);
            traits_.first_letters_differ += a.initial() != b.initial();
        }
    }

    bool is_linked(int side, size_t i) const {
        return pairing_->link_of(side, i) != nullptr && counts(*pairing_->link_of(side, i));
    }

    size_t end_of_links(int side) const {
        size_t end = pairing_->size(side);
        while (end > 0 && !is_linked(side, end - 1)) {
            --end;
        }
        return end;
    }

    // A word past all the links and past a legal form, such as a class of shares or a branch.
    bool is_afterthought(int side, size_t i, size_t end) const {
        const Token& token = pairing_->token(side, i);
        if (end == 0 || i <= end || token.is_minor() || token.role == Role::number) {
            return false;
        }
        const std::span between(&pairing_->token(side, end), &token);
        return std::ranges::find(between, Role::legal, &Token::role) != between.end();
    }

    bool has_afterthought(int side) const {
        const size_t end = end_of_links(side);
        for (size_t i = end; i < pairing_->size(side); ++i) {
            if (is_afterthought(side, i, end)) {
                return true;
            }
        }
        return false;
    }

    Rest gather(int side, bool excuses_afterthoughts) {
        const size_t end = end_of_links(side);
        Rest rest;
        unpaired_[side].clear();
        traits_.partial += (pairing_->sides[side]->flags & PARTIAL) != 0;
        bool has_linked = false;
        for (size_t i = 0; i < pairing_->size(side); ++i) {
            const Token& token = pairing_->token(side, i);
            const bool is_paired = pairing_->link_of(side, i) != nullptr;
            has_linked |= is_linked(side, i);
            if (token.is_minor()) {
                rest.has_legal_form |= token.role == Role::legal && !is_paired;
                traits_.unpaired_fillers += token.role != Role::legal && !is_paired;
            } else if (is_paired) {
                rest.total_weight += weight_of(token);
            } else if (excuses_afterthoughts && is_afterthought(side, i, end)) {
                ++traits_.after_legal_form;
            } else {
                add_unpaired(token, !has_linked ? 0 : (i < end ? 1 : 2), rest);
                unpaired_[side].push_back(&token);
            }
        }
        return rest;
    }

    void add_unpaired(const Token& token, size_t place, Rest& rest) {
        const float weight = weight_of(token);
        const bool is_marker = (token.word->languages & pairing_->rules.marker_languages) != 0;
        if (rest.total_weight == 0) {
            ++traits_.first_unpaired;
            traits_.first_weight += weight;
        }
        rest.total_weight += weight;
        ++rest.count;
        rest.weight += weight;
        raise_to(rest.rarest, weight);
        rest.needed += 1 - share_of_top(token.word->usage.dispensable);
        rest.places[place] = true;
        ++*std::array{&traits_.leading, &traits_.inner, &traits_.trailing}[place];
        rest.has_number |= token.role == Role::number;
        rest.has_marker |= is_marker;
        traits_.unpaired_letters += token.word->size == 1 && token.role != Role::number;
        traits_.unpaired_numbers += token.role == Role::number;
        traits_.unpaired_markers += is_marker;
    }

    void describe_unpaired(const std::array<Rest, 2>& rests) {
        const Rest& a = rests[0];
        const Rest& b = rests[1];
        const auto sort_into = [](float& less, float& more, float one, float other) {
            less = std::min(one, other);
            more = std::max(one, other);
        };
        const auto uncovered = [](const Rest& rest) {
            return rest.total_weight > 0 ? rest.weight / rest.total_weight : 1;
        };
        sort_into(traits_.less_uncovered, traits_.more_uncovered, uncovered(a), uncovered(b));
        sort_into(traits_.less_unpaired, traits_.more_unpaired, a.count, b.count);
        sort_into(traits_.less_weight, traits_.more_weight, a.weight, b.weight);
        sort_into(traits_.less_rarest, traits_.more_rarest, a.rarest, b.rarest);
        sort_into(traits_.less_needed, traits_.more_needed, a.needed, b.needed);
        for (size_t place = 0; place < a.places.size(); ++place) {
            traits_.opposed += a.places[place] && b.places[place];
        }
        traits_.number_conflict = a.has_number && b.has_number;
        traits_.marker_conflict = a.has_marker && b.has_marker;
        traits_.legal_form_conflict = a.has_legal_form && b.has_legal_form;
        traits_.unpaired_legal_forms = a.has_legal_form || b.has_legal_form;
        for (const Token* one : unpaired_[0]) {
            for (const Token* other : unpaired_[1]) {
                raise_to(traits_.unlikeness, 1 - cosine(*one->vector, *other->vector));
            }
        }
    }
};

}  // namespace name_model
