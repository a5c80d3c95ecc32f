// Pairs the words of two names, and describes the result for the weights that score it.
#pragma once

#include <atomic>
#include <cmath>
#include <span>

#include "legacy/full_names.hpp"

inline float logistic(float log_odds) { return 1 / (1 + std::exp(-log_odds)); }

inline bool is_typo(const Part& a, const Part& b, u32 edits) { return edits == 1 && std::max(a.size, b.size) >= 4; }

// The network is too ready to join distant spellings, above all in pinyin. Within a full name it is
// believed only for words that are close by some plain measure too.
inline bool are_close(const Part& a, const Part& b, u32 edits) {
    size_t same_keys = 0;
    for (size_t key = 0; key < Part::KEYS; ++key) same_keys += a.keys[key] == b.keys[key];
    return 3 * edits <= std::max(a.size, b.size) + 1u || same_keys >= 2;
}

// Remembers the network's verdicts, so that a pair of words is scored once however many names hold
// it. Threads share it without locks: a slot is one word, and a lost entry is only computed again.
class PartJudge {
public:
    explicit PartJudge(const PartNetwork& network) : network(network), slots_(new std::atomic<u64>[SLOTS]()) {}
    const PartNetwork& network;

    float log_odds(const Part& a, const Part& b) const {
        const u64 key = mix(mix(std::min(a.hash, b.hash)) + std::max(a.hash, b.hash));
        std::atomic<u64>& slot = slots_[key % SLOTS];
        u64 entry = slot.load(std::memory_order_relaxed);
        if (entry >> 16 != key >> 16) {
            entry = key >> 16 << 16 | u16(std::clamp(network.log_odds(a, b), -30.f, 30.f) * 1024 + 0x8000);
            slot.store(entry, std::memory_order_relaxed);
        }
        return (float(u16(entry)) - 0x8000) / 1024;
    }

    // Whether the words have enough in common to be worth the network's time.
    bool may_be_alike(const Part& a, const Part& b, u32 edits) const {
        const size_t longer = std::max(a.size, b.size);
        return a.keys[0] == b.keys[0] || a.keys[1] == b.keys[1] || 2 * edits <= longer + 1 ||
               network.are_nicknames(a, b);
    }

private:
    static constexpr size_t SLOTS = 1 << 21;
    std::unique_ptr<std::atomic<u64>[]> slots_;
};

// The values of `namecli.legacy.explaining.Reason`.
enum Reason : u8 { SAME, SPELLING, NICKNAME, BY_INITIAL, SHORTENED, JOINED, TYPO };

// The order of `namecli.legacy.weights.PRIOR`, which says what each is.
enum Trait {
    BIAS, EVIDENCE, RAREST, DOUBT, EDITS, RESPELLED, BOTH_COMMON, INITIALS, SHORTENINGS, ONE_WORD, OMISSION, OMITTED_RARITY,
    OMITTED_INITIALS, OMITTED_MINORS, CONFLICTS, UNLIKENESS, INITIAL_CONFLICTS, CROSSED, SUFFIX_CONFLICT, FIRST_UNPAIRED, REORDERED, SHUFFLED,
    SINGLE_BIAS, SINGLE, TRAITS
};

struct Link {
    u8 first[2], count[2];  // the words on each side
    Reason reason;
    float log_odds, gain;
    u32 edits = 0;

    u32 words(int side) const { return ((1u << count[side]) - 1) << first[side]; }
};

// The traits are the same for either order of the names.
class Pairing {
public:
    Vec<Link> links;
    float traits[TRAITS];

    explicit Pairing(const PartJudge& judge) : judge_(judge) {}

    void compare(const FullName& left, const FullName& right) {
        const auto hash_of = [](const Word& word) { return word.part->hash; };
        const bool swapped = std::ranges::lexicographical_compare(std::span(right.words, right.size), std::span(left.words, left.size), {}, hash_of, hash_of);
        names_[swapped] = &left, names_[!swapped] = &right;
        single_ = left.majors == 1 && right.majors == 1;
        propose(), choose(), describe();
        if (swapped)
            for (Link& link : links) std::swap(link.first[0], link.first[1]), std::swap(link.count[0], link.count[1]);
    }

private:
    static constexpr float CERTAIN = 10, WEAKEST = -2, DISTANT = -1, SHORTENED_LOG_ODDS = 0, TYPO_LOG_ODDS = 1.5;
    const PartJudge& judge_;
    const FullName* names_[2];
    bool single_;
    u32 paired_[2];

    const Word& word(int side, size_t i) const { return names_[side]->words[i]; }

    void offer(size_t i, size_t j, Reason reason, float log_odds, float worth) {
        // Between equals, words in like places pair first.
        const float displacement = std::abs(float(i) - float(j)) / 256;
        links.push_back({{u8(i), u8(j)}, {1, 1}, reason, log_odds, worth - displacement});
    }

    void propose() {
        links.clear();
        for (size_t i = 0; i < names_[0]->size; ++i)
            for (size_t j = 0; j < names_[1]->size; ++j) propose_words(i, j);
        for (const int side : {0, 1})
            for (size_t first = 0; first + 1 < names_[side]->size; ++first) propose_joins(side, first);
    }

    void propose_words(size_t i, size_t j) {
        const Word &x = word(0, i), &y = word(1, j);
        const Part &a = *x.part, &b = *y.part;
        const size_t shorter = std::min(a.size, b.size);
        if (a.hash == b.hash) return offer(i, j, x.role == INITIAL ? BY_INITIAL : SAME, CERTAIN, x.role == INITIAL ? 0.7f : 1.1f);
        if (x.role == NUMBER || y.role == NUMBER || x.role == SUFFIX || y.role == SUFFIX) return;
        if (single_) return x.is_minor() || y.is_minor() ? void() : offer(i, j, reason_for(a, b), judge_.log_odds(a, b), 1);
        if (x.role == INITIAL || y.role == INITIAL) {
            if (*a.begin() == *b.begin()) offer(i, j, BY_INITIAL, CERTAIN, x.is_minor() || y.is_minor() ? 0.1f : 0.3f);
            return;
        }
        const u32 edits = short_distance(a.text(), b.text());
        const bool minor = x.is_minor() || y.is_minor();
        float log_odds = judge_.may_be_alike(a, b, edits) ? judge_.log_odds(a, b) : -CERTAIN;
        if (log_odds > DISTANT && !are_close(a, b, edits) && reason_for(a, b) != NICKNAME) log_odds = DISTANT + (log_odds - DISTANT) / 8;
        // People judged which spellings are one name. A slip of the hand can hit any letter.
        if (log_odds < TYPO_LOG_ODDS && is_typo(a, b, edits) && !minor) offer(i, j, TYPO, TYPO_LOG_ODDS, logistic(TYPO_LOG_ODDS));
        else if (log_odds < SHORTENED_LOG_ODDS && shorter >= 3 && !minor && !std::memcmp(a.begin(), b.begin(), shorter))
            return offer(i, j, SHORTENED, CERTAIN, 0.4f);
        else if (log_odds >= (minor ? 0 : WEAKEST)) offer(i, j, reason_for(a, b), log_odds, logistic(log_odds));
        else return;
        links.back().edits = edits;
    }

    Reason reason_for(const Part& a, const Part& b) const { return judge_.network.are_nicknames(a, b) ? NICKNAME : SPELLING; }

    // Neighbouring words of one name against a single word of the other. Such runs are too many to
    // describe for the network, so the cost of their alignment stands in for it.
    void propose_joins(int side, size_t first) {
        char letters[Part::LONGEST + 2] = "^";
        size_t size = 0;
        for (size_t count = 1; count <= 4 && first + count <= names_[side]->size; ++count) {
            const Part& piece = *word(side, first + count - 1).part;
            if (size + piece.size > Part::LONGEST) return;
            size += piece.text().copy(letters + 1 + size, piece.size);
            const Text joined(letters + 1, size);
            for (size_t j = 0; count > 1 && j < names_[!side]->size; ++j) {
                const Part& whole = *word(!side, j).part;
                if (std::max<size_t>(size, whole.size) - std::min<size_t>(size, whole.size) > size / 3) continue;
                const u32 edits = short_distance(joined, whole.text());
                if (2 * edits > size || (edits && !needs_both_ends(side, first, count, joined, whole, edits))) continue;
                const float cost = float(letters::Alignment(joined, whole.text()).total) / float(size + whole.size);
                const float log_odds = edits ? 5 - 7 * cost : CERTAIN;
                Link link{{}, {}, JOINED, log_odds, logistic(log_odds) + 0.15f + 0.01f * float(count), edits};
                link.first[side] = u8(first), link.count[side] = u8(count), link.first[!side] = u8(j), link.count[!side] = 1;
                if (log_odds > WEAKEST / 2) links.push_back(link);
            }
        }
    }

    bool needs_both_ends(int side, size_t first, size_t count, Text joined, const Part& whole, u32 edits) const {
        const size_t head = word(side, first).part->size, tail = word(side, first + count - 1).part->size;
        return short_distance(joined.substr(head), whole.text()) > edits &&
               short_distance(joined.substr(0, joined.size() - tail), whole.text()) > edits;
    }

    void choose() {
        size_t chosen = 0;
        paired_[0] = paired_[1] = 0;
        for (;;) {
            Link* best = nullptr;
            for (Link& link : std::span(links).subspan(chosen))
                if (!(link.words(0) & paired_[0]) && !(link.words(1) & paired_[1]) && (!best || link.gain > best->gain)) best = &link;
            if (!best) break;
            paired_[0] |= best->words(0), paired_[1] |= best->words(1);
            std::swap(links[chosen++], *best);
        }
        links.resize(chosen);
        std::sort(links.begin(), links.end(), [](const Link& a, const Link& b) { return a.first[0] < b.first[0]; });
    }

    // From about 0.2 for the commonest short words to 1 for a long word never seen.
    static float rarity(const Part& part) { return (1 - float(part.commonness) / 24) * float(std::min(part.size + 1, 8)) / 8; }

    float rarity(const Link& link, int side) const {
        float sum = 0;
        for (size_t i = 0; i < link.count[side]; ++i) sum += rarity(*word(side, link.first[side] + i).part);
        return sum;
    }

    void describe() {
        std::fill_n(traits, size_t(TRAITS), 0);
        size_t words_linked = 0, descents = 0;
        bool joins = false;
        const Link *first = nullptr, *previous = nullptr;
        for (const Link& link : links) {
            const Word &x = word(0, link.first[0]), &y = word(1, link.first[1]);
            if (link.reason != JOINED && (x.is_minor() || y.is_minor()) && (link.reason == BY_INITIAL || x.role == y.role)) continue;
            if (single_) traits[SINGLE_BIAS] = 1, traits[SINGLE] = link.log_odds;
            else describe_link(link, *x.part, *y.part);
            words_linked += link.reason != BY_INITIAL, joins |= link.reason == JOINED;
            descents += previous && link.first[1] < previous->first[1];
            previous = &link, first = first ? first : &link;
        }
        const bool all_paired = describe_unpaired(!descents && links.size() > 1);
        if (traits[SINGLE_BIAS]) return;
        traits[BIAS] = 1;
        // Relatives share most of a long name, so more shared words hardly outweigh a conflict.
        const float enough = traits[UNLIKENESS] >= 0.6f ? 0.9f : 1.6f, excess = std::max(traits[EVIDENCE] - enough, 0.f);
        traits[EVIDENCE] = std::log(traits[EVIDENCE] - 0.9f * excess + 0.25f);
        traits[ONE_WORD] = all_paired && (joins || traits[INITIALS]) && words_linked ? 0 : float(2 - std::min<size_t>(words_linked, 2));
        traits[REORDERED] = descents > 0;
        // `Last, First` turns the order once, like a ring. Anything more is a shuffle.
        traits[SHUFFLED] = descents && descents + (first->first[1] < previous->first[1]) > 1;
    }

    void describe_link(const Link& link, const Part& a, const Part& b) {
        traits[INITIALS] += link.reason == BY_INITIAL && a.size != b.size;
        traits[SHORTENINGS] += link.reason == SHORTENED;
        const float worth = std::min(rarity(link, 0), rarity(link, 1));
        traits[EVIDENCE] += worth * logistic(link.log_odds);
        traits[RAREST] = std::max(traits[RAREST], std::min(worth, 1.f) * logistic(link.log_odds));
        if (link.log_odds == CERTAIN) return;
        traits[DOUBT] += std::log1p(std::exp(2.5f - 0.75f * link.log_odds)) + std::max(0.f, 1 - link.log_odds) / 2;
        if (link.reason == NICKNAME) return;
        traits[EDITS] += float(std::max(link.edits, 1u) - 1) * logistic(3 - 0.75f * link.log_odds);
        traits[RESPELLED] += 1.25f - std::min(worth, 1.f);
        if (link.reason != JOINED) traits[BOTH_COMMON] += float(std::min(a.commonness, b.commonness)) / 15;
    }

    // Left out as freely as an initial, and as telling when two differ.
    static bool is_patronymic(const Part& part) {
        const Text text = part.text();
        return text.size() >= 7 && (text.ends_with("vich") || text.ends_with("vych") || text.ends_with("vna"));
    }

    bool repeats_a_paired_word(int side, size_t i) const {
        for (size_t j = 0; j < names_[side]->size && word(side, i).part->size > 3; ++j)
            if (paired_[side] >> j & 1 && word(side, j).part->hash == word(side, i).part->hash) return names_[side]->majors > names_[!side]->majors;
        return false;
    }

    // The unpaired words that lie between the same two links.
    struct Gap { u32 words[2], initials[2]; };

    // Words that stand in each other's place conflict. Without a common order, any two do.
    bool describe_unpaired(bool in_order) {
        Gap gaps[FullName::MOST + 1] = {};
        int suffixes[2] = {};
        for (const int side : {0, 1}) {
            const FullName& name = *names_[side];
            size_t rank = 0, gap = 0;
            for (size_t i = 0; i < name.size; ++i) {
                const Word& unpaired = name.words[i];
                rank += !unpaired.is_minor();
                if (paired_[side] >> i & 1) {
                    gap += in_order && gap < links.size() && links[gap].first[side] == i;
                } else if (unpaired.is_minor() || repeats_a_paired_word(side, i)) {
                    ++traits[OMITTED_MINORS], suffixes[side] += unpaired.role == SUFFIX;
                } else if (unpaired.role == INITIAL || (is_patronymic(*unpaired.part) && rank > 1 && name.majors > 2)) {
                    gaps[gap].initials[side] |= 1u << i;
                } else {
                    gaps[gap].words[side] |= 1u << i;
                    traits[FIRST_UNPAIRED] += rank == 1;
                    traits[OMITTED_RARITY] = std::max(traits[OMITTED_RARITY], rarity(*unpaired.part));
                }
            }
        }
        bool omits[2] = {};
        for (const Gap& gap : std::span(gaps, in_order ? links.size() + 1 : 1)) describe_gap(gap, omits);
        traits[OMISSION] = std::sqrt(traits[OMISSION]), traits[OMITTED_INITIALS] = std::sqrt(traits[OMITTED_INITIALS]);
        traits[CROSSED] = omits[0] && omits[1];
        traits[SUFFIX_CONFLICT] = suffixes[0] && suffixes[1];
        return !omits[0] && !omits[1] && !traits[CONFLICTS] && !traits[INITIAL_CONFLICTS];
    }

    void describe_gap(const Gap& gap, bool* omits) {
        const int words[2] = {std::popcount(gap.words[0]), std::popcount(gap.words[1])};
        const int sizes[2] = {words[0] + std::popcount(gap.initials[0]), words[1] + std::popcount(gap.initials[1])};
        const int conflicts = std::min(words[0], words[1]), opposed = std::min(sizes[0], sizes[1]), longer = sizes[1] > sizes[0];
        const int omitted = sizes[longer] - opposed, omitted_words = std::min(omitted, words[longer] - conflicts);
        traits[CONFLICTS] += float(conflicts), traits[INITIAL_CONFLICTS] += float(opposed - conflicts);
        traits[OMISSION] += float(omitted_words), traits[OMITTED_INITIALS] += float(omitted - omitted_words);
        omits[longer] |= omitted > 0;
        if (!conflicts) return;
        u32 edits = 5;
        for (u32 left = gap.words[0]; left; left &= left - 1)
            for (u32 right = gap.words[1]; right; right &= right - 1)
                edits = std::min(edits, short_distance(word(0, std::countr_zero(left)).part->text(), word(1, std::countr_zero(right)).part->text()));
        traits[UNLIKENESS] += float(edits) / 5;
    }
};
