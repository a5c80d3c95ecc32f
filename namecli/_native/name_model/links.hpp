// The ways in which words of two readings may be linked.
#pragma once

#include <optional>

#include "name_model/cells.hpp"
#include "name_model/rules.hpp"
#include "name_model/token_pair_classifier.hpp"

namespace name_model {

// The values of `namecli.name_model.alignment.Reason`.
enum class Reason : u8 {
    same,
    spelling,
    slip,
    damaged,
    syllables,
    alias,
    initial,
    shortened,
    contracted,
    acronym,
};

// A run of words on each side. At least one of the runs is a single word.
struct Link {
    std::array<u16, 2> first{};
    std::array<u16, 2> count{1, 1};
    Reason reason = Reason::same;
    float log_odds = 0;
    float cosine = 1;
    u32 edits = 0;
    u32 consonant_edits = 0;
    SharedKeys keys;

    bool is_join() const {
        return count[0] + count[1] > 2;
    }
};

class Linker {
public:
    Linker(const TokenPairClassifier& judge, const Rules& rules) : judge_(judge), rules_(rules) {}

    void start(const Parse& left, const Parse& right, Grammar grammar) {
        sides_ = {&left, &right};
        grammar_ = grammar;
        are_single_ = grammar == PERSON && left.majors == 1 && right.majors == 1;
    }

    Link certain() const {
        Link link;
        link.log_odds = rules_.certain_odds;
        return link;
    }

    // Word `i` of the left reading with word `j` of the right one, which is another word.
    std::optional<Link> of_words(size_t i, size_t j, float likeness) const {
        const Token& a = sides_[0]->tokens[i];
        const Token& b = sides_[1]->tokens[j];
        if (a.is_code() || b.is_code()) {
            return std::nullopt;
        }
        if (a.is_initial() || b.is_initial()) {
            return by_initial(a, b);
        }
        if (fits_damage(*a.word, *b.word) || fits_damage(*b.word, *a.word)) {
            Link link = certain();
            link.reason = Reason::damaged;
            return link;
        }
        const bool are_major = !a.is_minor() && !b.is_minor();
        const bool is_wanted = are_single_ && are_major;
        Link link =
            spelled(likeness, is_wanted || is_swap(*a.word, *b.word), [&] { return judge_(a, b); });
        if (const u32 languages = languages_for(*a.word, *b.word); languages != 0) {
            add_keys(shared_keys(sides_[0]->keys(i), sides_[1]->keys(j), languages), link);
        }
        if (link.reason == Reason::spelling && !are_single_ && are_major) {
            reconsider(*a.word, *b.word, link);
        }
        const float weakest = are_major ? weakest_for(link, *a.word, *b.word) : rules_.slip_odds;
        return link.log_odds >= weakest || is_wanted ? std::optional(link) : std::nullopt;
    }

    // A run of words on one side, written solid, with word `whole` of the other. `likeness` is an
    // estimate of their cosine.
    std::optional<Link> of_join(int side, std::span<const Token> run, size_t whole,
                                float likeness) {
        const Token& other = sides_[1 - side]->tokens[whole];
        if (std::ranges::any_of(run, &Token::is_initial)) {
            return by_initials(run, *other.word);
        }
        u32 languages = languages_for(*run[0].word, *other.word) & rules_.syllable_languages;
        for (const Token& token : run) {
            languages &= token.word->languages;
        }
        Link link = spelled(may_be_joined(run, *other.word, likeness) ? likeness : -1, false,
                            [&] { return judge_join(run, other); });
        link.cosine = likeness;
        if (languages != 0) {
            add_keys(keys_of_join(side, run, whole, languages), link);
        }
        return link.log_odds >= weakest_for(link, *run[0].word, *other.word) ? std::optional(link)
                                                                             : std::nullopt;
    }

    static u64 joined_hash(std::span<const Token> run) {
        u64 hash = 0;
        for (const Token& token : run) {
            hash = hash * POWERS[token.word->size] + token.word->hash;
        }
        return hash;
    }

private:
    const TokenPairClassifier& judge_;
    const Rules& rules_;
    std::array<const Parse*, 2> sides_{};
    Grammar grammar_ = PERSON;
    bool are_single_ = false;
    std::string joined_text_;
    Spelling spelling_;
    Word joined_word_{};
    Vector joined_vector_{};
    Vec<Key> keys_;
    Vec<Key> longer_keys_;

    std::optional<Link> by_initial(const Token& a, const Token& b) const {
        const bool agree = a.word->script == b.word->script
                               ? a.text.starts_with(b.text) || b.text.starts_with(a.text)
                               : judge_.encoder.alphabet.start_alike(*a.word, *b.word);
        if (!agree || (grammar_ == ORGANISATION && (a.is_minor() || b.is_minor()))) {
            return std::nullopt;
        }
        Link link;
        link.reason = Reason::initial;
        link.log_odds = rules_.initial_odds;
        return link;
    }

    // `Z. X.` for Zhaoxia: the initials of the syllables of one word.
    std::optional<Link> by_initials(std::span<const Token> run, const Word& whole) const {
        size_t at = 0;
        for (const Token& token : run) {
            const size_t found = whole.latin().find(token.word->initial(), at);
            if (!token.is_initial() || found == Text::npos || (at == 0 && found > 0)) {
                return std::nullopt;
            }
            at = found + 2;
        }
        if (whole.is_syllabic == 0 || at > whole.latin_size || !are_eastern()) {
            return std::nullopt;
        }
        Link link;
        link.reason = Reason::initial;
        link.log_odds =
            rules_.initial_odds - rules_.join_bonus * static_cast<float>(run.size() - 1) / 2;
        return link;
    }

    // A join must not swallow a word: within one script, both of its ends have to bring it closer.
    bool may_be_joined(std::span<const Token> run, const Word& whole, float likeness) {
        const bool is_one_script = run[0].word->script == whole.script;
        if (likeness < (is_one_script ? rules_.least_join_cosine : rules_.least_cosine)) {
            return false;
        }
        joined_text_.clear();
        for (const Token& token : run) {
            joined_text_ += token.word->latin();
        }
        const Text joined = joined_text_;
        const auto [shorter, longer] = std::minmax<size_t>({joined.size(), whole.latin_size});
        if (longer > Word::LONGEST ||
            static_cast<float>(shorter) < rules_.least_join_share * static_cast<float>(longer)) {
            return false;
        }
        const auto edits = [&](Text text) {
            return edit_count(text, whole.latin());
        };
        const Text headless = joined.substr(run.front().word->latin_size);
        const Text tailless = joined.substr(0, joined.size() - run.back().word->latin_size);
        return !is_one_script || edits(joined) < std::min(edits(headless), edits(tailless));
    }

    bool are_eastern() const {
        return grammar_ == PERSON && sides_[0]->eastern > 0 && sides_[1]->eastern > 0;
    }

    static bool fits_damage(const Word& damaged, const Word& other) {
        const auto agree = [](char a, char b) {
            return a == b || a == UNREADABLE;
        };
        if (!std::ranges::equal(damaged.latin(), other.latin(), agree)) {
            return false;
        }
        const auto lost = std::ranges::count(damaged.latin(), UNREADABLE);
        return lost > 0 && 2 * lost <= damaged.latin_size;
    }

    float weakest_for(const Link& link, const Word& a, const Word& b) const {
        const bool is_respelled = link.reason == Reason::spelling && a.script == b.script;
        return is_respelled ? rules_.weakest_spelling_odds : rules_.weakest_odds;
    }

    // Two swapped letters change most grams of a short word, and so its vector.
    static bool is_swap(const Word& a, const Word& b) {
        const auto [one, other] = std::ranges::mismatch(a.latin(), b.latin());
        return a.latin_size == b.latin_size && a.latin().end() - one > 1 && one[0] == other[1] &&
               one[1] == other[0];
    }

    // Words whose vectors lie far apart are not worth the judge's time.
    template <class Ask>
    Link spelled(float likeness, bool always, Ask&& ask) const {
        Link link;
        link.reason = Reason::spelling;
        link.cosine = likeness;
        link.log_odds = -INFINITY;
        if (always || likeness >= rules_.least_cosine) {
            const Verdict verdict = ask();
            link.log_odds = verdict.log_odds;
            link.edits = std::max(verdict.edits, 1U);
            link.consonant_edits = verdict.consonant_edits;
        }
        return link;
    }

    // Han characters that sound alike are different names. And Latin letters are read as syllables
    // only beside an East Asian family name, or Dan would be Tan.
    u32 languages_for(const Word& a, const Word& b) const {
        u32 languages = grammar_ == PERSON
                            ? rules_.alias_languages
                            : rules_.abbreviation_languages | rules_.marker_languages;
        const bool is_western = a.usage.western != 0 || b.usage.western != 0;
        if (a.script != b.script || (a.script != HAN && are_eastern() && !is_western)) {
            languages |= rules_.syllable_languages;
        }
        return languages & a.languages & b.languages;
    }

    void add_keys(const SharedKeys& keys, Link& link) const {
        if (keys.languages == 0) {
            return;
        }
        const float log_odds =
            rules_.key_odds - rules_.odds_per_cost * static_cast<float>(keys.cost);
        const bool by_syllables = (keys.languages & rules_.syllable_languages) != 0;
        if (!by_syllables && keys.cost == 0 && link.log_odds > 0 && grammar_ == PERSON) {
            link.log_odds =
                std::max(log_odds, link.log_odds);  // two listed spellings of one full name
        } else if (log_odds >= (by_syllables ? rules_.weakest_odds : link.log_odds)) {
            link.reason = by_syllables ? Reason::syllables : Reason::alias;
            link.log_odds =
                by_syllables && !are_single_ ? log_odds : std::max(log_odds, link.log_odds);
            link.keys = keys;
        }
    }

    // People judged which spellings are one name. But a slip of the hand can hit any letter, and
    // any word can be cut short.
    void reconsider(const Word& a, const Word& b, Link& link) const {
        const auto [shorter, longer] = a.latin_size <= b.latin_size
                                           ? std::pair(a.latin(), b.latin())
                                           : std::pair(b.latin(), a.latin());
        const bool spells = a.script == b.script && a.script != HAN && a.script != HANGUL;
        const auto raise = [&](Reason reason, float log_odds) {
            if (link.log_odds < log_odds) {
                link.reason = reason;
                link.log_odds = log_odds;
            }
        };
        if (!spells || shorter.size() < rules_.shortest_start) {
            return;
        }
        if (link.edits == 1 && longer.size() >= rules_.shortest_slip) {
            raise(Reason::slip, rules_.slip_odds);
        } else if (shorter.size() < longer.size() && longer.starts_with(shorter)) {
            raise(Reason::shortened, rules_.shortened_odds);
        } else if (grammar_ == ORGANISATION && is_contraction(shorter, longer)) {
            raise(Reason::contracted, rules_.shortened_odds);
        }
    }

    // Its first letter, then some of its later ones, with at most two vowels in all.
    bool is_contraction(Text shorter, Text longer) const {
        size_t at = 0;
        for (const char letter : shorter) {
            const size_t found = longer.find(letter, at);
            if (found == Text::npos || (at == 0 && found > 0)) {
                return false;
            }
            at = found + 1;
        }
        const auto is_consonant = [&](char c) {
            return judge_.encoder.alphabet.consonant(c);
        };
        return static_cast<size_t>(std::ranges::count_if(shorter, is_consonant)) + 2 >=
                   shorter.size() &&
               shorter.size() + 1 < longer.size();
    }

    Verdict judge_join(std::span<const Token> run, const Described& whole) {
        return judge_.remembered(joined_hash(run), whole.word->hash, [&] {
            joined_text_.clear();
            for (const Token& token : run) {
                joined_text_ += token.text;
            }
            judge_.encoder.alphabet.spell(joined_text_, spelling_);
            joined_word_ = judge_.encoder.record(spelling_);
            joined_vector_ = judge_.encoder.vector(spelling_);
            return std::pair(Described{&joined_word_, &joined_vector_, joined_text_}, whole);
        });
    }

    SharedKeys keys_of_join(int side, std::span<const Token> run, size_t whole, u32 languages) {
        const Vocabulary& vocabulary = *sides_[side]->vocabulary;
        const std::span<const Key> wanted = sides_[1 - side]->keys(whole);
        if (std::ranges::max(wanted, {}, &Key::pieces).pieces < run.size()) {
            return {};
        }
        const size_t longest = std::ranges::max(wanted, {}, &Key::sound_size).sound_size;
        const std::span<const Key> first = vocabulary.keys(*run[0].word);
        keys_.assign(first.begin(), first.end());
        for (const Token& token : run.subspan(1)) {
            join_keys(keys_, vocabulary.keys(*token.word), languages, longest, longer_keys_);
            std::swap(keys_, longer_keys_);
        }
        u64 sounds = 0;  // a bit for each wanted one, which spares most keys their search
        for (const Key& key : wanted) {
            sounds |= u64{1} << (key.sound >> 26);
        }
        SharedKeys shared;
        for (const Key& key : keys_) {
            if ((sounds >> (key.sound >> 26) & 1) == 0) {
                continue;
            }
            const auto found = std::ranges::lower_bound(wanted, key.identity(), {}, &Key::identity);
            if (found != wanted.end() && found->identity() == key.identity()) {
                shared.add(key, *found);
            }
        }
        return shared;
    }
};

}  // namespace name_model
