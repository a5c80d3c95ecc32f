// Describes a pairing of two people's names.
#pragma once

#include "name_model/traits.hpp"

namespace name_model {

// In the order of `namecli.name_model.features.PERSON`.
struct PersonTraits {
    float words_linked;
    float words_same;
    float letters_linked;
    float evidence;
    float rarest;
    float second_rarest;
    float novelty;
    float most_novel;
    float second_novel;
    float family_evidence;
    float given_evidence;
    float doubt;
    float worst_doubt;
    float distance;
    float worst_distance;
    float edits;
    float consonant_edits;
    float worst_edit_share;
    float respelled;
    float respelled_short;
    float both_common;
    float first_letters_differ;
    float last_letters_differ;
    float slips;
    float family_doubt;
    float given_doubt;
    float by_syllables;
    float syllable_cost;
    float romanisation_cost;
    float other_syllables;
    float languages_differ;
    float marks_differ;
    float aliases;
    float shortened;
    float joins;
    float initials;
    float same_initials;
    float first_by_initial;
    float family_by_initial;
    float reordered;
    float shuffled;
    float family_crossed;
    float family_leads;
    float unpaired;
    float conflicts;
    float opposed;
    float unlikeness;
    float unpaired_rarity;
    float unpaired_commonness;
    float unpaired_syllables;
    float unpaired_bynames;
    float first_unpaired;
    float first_conflict;
    float last_unpaired;
    float last_conflict;
    float family_missing;
    float given_missing;
    float unpaired_initials;
    float unpaired_patronymics;
    float initial_conflicts;
    float crossed;
    float unpaired_particles;
    float unpaired_minors;
    float suffix_conflict;
    float year_conflict;
    float unpaired_numbers;
    float patronymics;
    float eastern;
    float across_scripts;
    float from_abjad;
    float from_syllabary;
    float in_own_script;
};

class PersonDescriber {
public:
    PersonTraits operator()(const Pairing& pairing) {
        pairing_ = &pairing;
        traits_ = {};
        order_ = {};
        languages_ = NONE;
        for (const int side : {0, 1}) {
            find_ends(side);
        }
        for (const Link& link : pairing.links) {
            if (counts(link)) {
                describe_link(link);
            }
        }
        traits_.languages_differ = languages_ == 0;
        traits_.reordered = order_.is_changed();
        traits_.shuffled = order_.is_shuffled();
        describe_unpaired();
        return traits_;
    }

private:
    // The unpaired words of each side that lie between the same two links.
    struct Gap {
        std::array<u32, 2> words{};
        std::array<u32, 2> slight{};  // initials and patronymics
    };

    // A side's first and last major words, and the one that is probably its family name.
    struct Ends {
        size_t first;
        size_t last;
        size_t family;
    };

    const Pairing* pairing_ = nullptr;
    PersonTraits traits_{};
    Order order_;
    u32 languages_ = 0;  // those in which all syllables so far agree
    std::array<Ends, 2> ends_{};
    Vec<Gap> gaps_;
    std::array<Vec<const Token*>, 2> unpaired_;

    void find_ends(int side) {
        Ends ends{NONE, NONE, NONE};
        for (size_t i = 0; i < pairing_->size(side); ++i) {
            const Token& token = pairing_->token(side, i);
            if (!token.is_minor()) {
                ends.first = std::min(ends.first, i);
                ends.last = i;
                ends.family = token.is_family() ? std::min(ends.family, i) : ends.family;
            }
        }
        ends.family = std::min(ends.family, ends.last);
        ends_[side] = ends;
    }

    // Two titles or particles that agree say nothing, and nor does an initial for one.
    bool counts(const Link& link) const {
        const Token& a = pairing_->token(0, link.first[0]);
        const Token& b = pairing_->token(1, link.first[1]);
        const bool are_slight =
            (a.is_minor() || a.is_initial()) && (b.is_minor() || b.is_initial());
        return link.is_join() || !are_slight || (a.is_initial() && b.is_initial());
    }

    // On how many sides the link holds this end.
    float holds(const Link& link, size_t Ends::* end) const {
        float sides = 0;
        for (const int side : {0, 1}) {
            const size_t position = ends_[side].*end;
            sides += position >= link.first[side] && position < link.first[side] + link.count[side];
        }
        return sides;
    }

    void describe_link(const Link& link) {
        const Token& a = pairing_->token(0, link.first[0]);
        const Token& b = pairing_->token(1, link.first[1]);
        order_.add(link);
        describe_places(link, a, b);
        describe_scripts(*a.word, *b.word);
        if (link.reason == Reason::initial || (!link.is_join() && a.is_initial())) {
            ++(a.is_initial() && b.is_initial() ? traits_.same_initials : traits_.initials);
            traits_.first_by_initial += holds(link, &Ends::first);
            traits_.family_by_initial += holds(link, &Ends::family);
            return;
        }
        // Of a join, the word that is written solid stands for both sides.
        const Word& one = *(link.count[0] > 1 ? b : a).word;
        const Word& other = *(link.count[1] > 1 ? a : b).word;
        describe_evidence(link, one.usage, other.usage);
        traits_.joins += link.is_join();
        traits_.patronymics += a.role == Role::patronymic || b.role == Role::patronymic;
        traits_.marks_differ += one.marks != 0 && other.marks != 0 && one.marks != other.marks;
        raise_to(traits_.eastern, share_of_top(std::max(one.usage.eastern, other.usage.eastern)));
        traits_.aliases += link.reason == Reason::alias;
        traits_.shortened += link.reason == Reason::shortened;
        if (link.reason == Reason::syllables) {
            ++traits_.by_syllables;
            const bool is_native = one.script != other.script;
            (is_native ? traits_.syllable_cost : traits_.romanisation_cost) +=
                static_cast<float>(link.keys.cost);
            languages_ &= link.keys.languages;
        } else if (link.reason != Reason::same && link.reason != Reason::damaged) {
            describe_difference(link, one, other);
        }
    }

    void describe_places(const Link& link, const Token& a, const Token& b) {
        const std::array knows{pairing_->sides[0]->knows_family, pairing_->sides[1]->knows_family};
        if (knows[0] && knows[1]) {
            traits_.family_crossed += a.is_family() != b.is_family();
        } else if (knows[0] || knows[1]) {
            const int other = knows[0] ? 1 : 0;
            const bool is_family = (knows[0] ? a : b).is_family();
            raise_to(traits_.family_leads, is_family && link.first[other] == ends_[other].first);
        }
    }

    void describe_scripts(const Word& a, const Word& b) {
        const auto has = [&](Script script) {
            return a.script == script || b.script == script;
        };
        if (a.script == b.script) {
            raise_to(traits_.in_own_script, a.script != LATIN);
            return;
        }
        traits_.across_scripts = 1;
        raise_to(traits_.from_abjad, has(ARABIC) || has(HEBREW));
        raise_to(traits_.from_syllabary, has(HAN) || has(HANGUL));
    }

    void describe_evidence(const Link& link, const TermFrequencies& one,
                           const TermFrequencies& other) {
        const float quality = pairing_->rules.quality(link.log_odds);
        const float given = share_of_top(std::max(one.given, other.given));
        const float family = share_of_top(std::max(one.family, other.family));
        const float evidence = quality * (1 - std::max(given, family));
        const size_t letters =
            std::min(letters_in(pairing_->run(link, 0)), letters_in(pairing_->run(link, 1)));
        ++traits_.words_linked;
        traits_.words_same += link.reason == Reason::same || link.reason == Reason::damaged;
        traits_.letters_linked += static_cast<float>(letters);
        traits_.evidence += evidence;
        rank_in(traits_.rarest, traits_.second_rarest, evidence);
        const u8 familiarity = std::max(one.familiarity, other.familiarity);
        const float novelty = quality * (1 - share_of_top(familiarity));
        traits_.novelty += novelty;
        rank_in(traits_.most_novel, traits_.second_novel, novelty);
        raise_to(traits_.family_evidence, quality * (1 - std::max(given - family, 0.F)));
        raise_to(traits_.given_evidence, quality * (1 - std::max(family - given, 0.F)));
        traits_.doubt += 1 - quality;
        raise_to(traits_.worst_doubt, 1 - quality);
        traits_.family_doubt += (1 - quality) * holds(link, &Ends::family);
        traits_.given_doubt += (1 - quality) * holds(link, &Ends::first);
    }

    void describe_difference(const Link& link, const Word& one, const Word& other) {
        const Word& a = *pairing_->token(0, link.first[0]).word;
        const Word& b = *pairing_->token(1, link.first[1]).word;
        const u8 eastern = std::min(pairing_->sides[0]->eastern, pairing_->sides[1]->eastern);
        if (a.is_syllabic != 0 && b.is_syllabic != 0) {
            traits_.other_syllables += share_of_top(eastern);
        }
        if (link.reason != Reason::spelling && link.reason != Reason::slip) {
            return;
        }
        traits_.distance += 1 - link.cosine;
        raise_to(traits_.worst_distance, 1 - link.cosine);
        if (a.script != b.script) {
            return;
        }
        const auto size = static_cast<float>(std::max(one.size, other.size));
        const auto edits = static_cast<float>(link.edits);
        ++traits_.respelled;
        traits_.edits += edits;
        traits_.consonant_edits += static_cast<float>(link.consonant_edits);
        raise_to(traits_.worst_edit_share, edits / size);
        traits_.respelled_short += 1 / size;
        traits_.slips += link.reason == Reason::slip;
        traits_.first_letters_differ += a.initial() != b.initial();
        if (!link.is_join()) {
            traits_.both_common += share_of_top(std::min(a.usage.personal(), b.usage.personal()));
            traits_.last_letters_differ += a.marked[a.latin_size + 1] != b.marked[b.latin_size + 1];
        }
    }

    void describe_unpaired() {
        gaps_.assign(pairing_->links.size() + 1, {});
        std::array<u32, 2> roles{};  // a bit for each role that has an unpaired word
        std::array<float, 2> firsts{};
        std::array<float, 2> lasts{};
        for (const int side : {0, 1}) {
            roles[side] = gather_unpaired(side);
            firsts[side] = is_unpaired_word(side, ends_[side].first);
            lasts[side] = is_unpaired_word(side, ends_[side].last);
            describe_halves(side);
        }
        const auto both_have = [&](Role role) {
            return (roles[0] & roles[1]) >> static_cast<u8>(role) & 1;
        };
        traits_.suffix_conflict = static_cast<float>(both_have(Role::suffix));
        traits_.year_conflict = static_cast<float>(both_have(Role::year));
        traits_.first_unpaired = firsts[0] + firsts[1];
        traits_.first_conflict = firsts[0] * firsts[1];
        traits_.last_unpaired = lasts[0] + lasts[1];
        traits_.last_conflict = lasts[0] * lasts[1];
        traits_.conflicts = static_cast<float>(std::min(unpaired_[0].size(), unpaired_[1].size()));
        for (const Token* a : unpaired_[0]) {
            for (const Token* b : unpaired_[1]) {
                raise_to(traits_.unlikeness, 1 - cosine(*a->vector, *b->vector));
            }
        }
        describe_gaps();
    }

    bool is_unpaired_word(int side, size_t position) const {
        return position != NONE && pairing_->link_of(side, position) == nullptr &&
               pairing_->token(side, position).role == Role::word;
    }

    // Words that stand in each other's place are opposed. Without a common order, any two do.
    u32 gather_unpaired(int side) {
        unpaired_[side].clear();
        u32 roles = 0;
        size_t gap = 0;
        for (size_t i = 0; i < pairing_->size(side); ++i) {
            const Token& token = pairing_->token(side, i);
            const Link* link = pairing_->link_of(side, i);
            if (link != nullptr && counts(*link)) {
                gap += order_.is_kept() && link->first[side] == i;
            } else if (link == nullptr) {
                roles |= 1U << static_cast<u8>(token.role);
                describe_unpaired_word(side, i, gaps_[gap]);
            }
        }
        return roles;
    }

    void describe_unpaired_word(int side, size_t position, Gap& gap) {
        const Token& token = pairing_->token(side, position);
        if (token.is_minor()) {
            ++(token.role == Role::particle ? traits_.unpaired_particles : traits_.unpaired_minors);
        } else if (token.is_initial() || token.role == Role::patronymic) {
            ++(token.is_initial() ? traits_.unpaired_initials : traits_.unpaired_patronymics);
            ++gap.slight[side];
        } else {
            const float commonness = share_of_top(token.word->usage.personal());
            unpaired_[side].push_back(&token);
            ++gap.words[side];
            const bool follows_particle =
                position > 0 && pairing_->token(side, position - 1).role == Role::particle;
            ++(follows_particle ? traits_.unpaired_bynames : traits_.unpaired);
            traits_.unpaired_rarity += 1 - commonness;
            traits_.unpaired_commonness += commonness;
            traits_.unpaired_numbers += token.role == Role::number;
            traits_.unpaired_syllables += token.word->is_syllabic != 0 ? traits_.eastern : 0;
        }
    }

    // Whether all of a known family name, or all of the given names before it, went unpaired.
    void describe_halves(int side) {
        std::array<bool, 2> has{};
        std::array<bool, 2> has_paired{};
        for (size_t i = 0; i < pairing_->size(side); ++i) {
            const Token& token = pairing_->token(side, i);
            has[token.is_family()] |= !token.is_minor();
            has_paired[token.is_family()] |= !token.is_minor() && pairing_->link_of(side, i);
        }
        traits_.family_missing += has[1] && !has_paired[1];
        traits_.given_missing += has[1] && has[0] && !has_paired[0];
    }

    void describe_gaps() {
        std::array<u32, 2> totals{};
        for (const Gap& gap : gaps_) {
            const u32 words = std::min(gap.words[0], gap.words[1]);
            const u32 all = std::min(gap.words[0] + gap.slight[0], gap.words[1] + gap.slight[1]);
            traits_.opposed += static_cast<float>(all);
            traits_.initial_conflicts += static_cast<float>(all - words);
            for (const int side : {0, 1}) {
                totals[side] += gap.words[side] + gap.slight[side];
            }
        }
        traits_.crossed = totals[0] > 0 && totals[1] > 0;
    }
};

}  // namespace name_model
