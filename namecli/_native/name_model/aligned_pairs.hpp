// Decides whether two words may be aligned, for what reason, and with what log-odds. alignment.hpp
// then chooses among the pairs that are possible.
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
    typo,
    damaged,
    syllables,
    alias,
    initial,
    shortened,
    contracted,
    acronym,
    inflected,
};

// Two words that are aligned with each other. In a join, one side is a run of adjacent words, such
// as `Abdul Rahman` against `Abdurrahman`. Each array has a value for each side.
struct AlignedPair {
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

// The letters that each digit may stand for. The tokenizer repairs such a digit where it is sure,
// and otherwise splits it off as a number that is tied to the letters beside it.
constexpr std::array<Text, 10> LIKE_DIGIT{"o", "il", "z", "e", "a", "s", "gb", "t", "b", "g"};

// Whether these words were written as one, or with hyphens.
inline bool are_tied(std::span<const Token> run) {
    return std::ranges::all_of(run.first(run.size() - 1),
                               [](const Token& token) { return (token.flags & HYPHEN) != 0; });
}

// Adjacent words that may be joined, with what `PairFinder::of_join` needs of them all.
struct Run {
    std::span<const Token> words;
    size_t initials;
    u32 languages;  // those in which the words may have a joint key
};

class PairFinder {
public:
    PairFinder(const TokenPairClassifier& token_pairs, const Rules& rules)
        : token_pairs_(token_pairs), rules_(rules) {}

    void start(const Parse& left, const Parse& right, Grammar grammar) {
        sides_ = {&left, &right};
        grammar_ = grammar;
        are_single_ = grammar == PERSON && left.majors == 1 && right.majors == 1;
        is_listed_ = left.listed_as != Listed::unknown || right.listed_as != Listed::unknown;
    }

    // A pair of identical words.
    AlignedPair certain() const {
        AlignedPair pair;
        pair.log_odds = rules_.certain_log_odds;
        return pair;
    }

    // Tries to pair word `i` of the left parse with word `j` of the right one. The words are not
    // identical, and `similarity` is their cosine.
    std::optional<AlignedPair> of_words(size_t i, size_t j, float similarity) const {
        const Token& a = sides_[0]->tokens[i];
        const Token& b = sides_[1]->tokens[j];
        if (a.is_exact_only() || b.is_exact_only()) {
            return std::nullopt;
        }
        if (a.is_initial() || b.is_initial()) {
            return by_initial(a, b);
        }
        const u32 languages = languages_for(*a.word, *b.word);
        if (languages == 0 && !are_single_ && are_far_apart(*a.word, *b.word, similarity)) {
            return std::nullopt;
        }
        if (fits_damage(a.word->latin(), b.word->latin()) ||
            fits_damage(b.word->latin(), a.word->latin())) {
            return damaged();
        }
        const bool are_major = !a.is_minor() && !b.is_minor();
        const bool are_whole_names = are_single_ && are_major;
        const bool always = are_whole_names || is_swap(*a.word, *b.word) ||
                            (are_major && may_be_typo(*a.word, *b.word, similarity));
        AlignedPair pair = by_spelling(similarity, always, [&] { return token_pairs_(a, b); });
        if (languages != 0) {
            add_keys(shared_keys(sides_[0]->keys(i), sides_[1]->keys(j), languages), pair);
        }
        if (pair.reason == Reason::spelling && !are_single_ && are_major) {
            allow_typo_or_short_form(*a.word, *b.word, pair);
        } else if (pair.reason == Reason::spelling && are_major && is_listed_) {
            allow_single_typo(*a.word, *b.word, pair);
        }
        const float weakest =
            are_major ? weakest_for(pair, *a.word, *b.word) : rules_.typo_log_odds;
        return pair.log_odds >= weakest || are_whole_names ? std::optional(pair) : std::nullopt;
    }

    Run run_of(std::span<const Token> words) const {
        Run run{words, 0, rules_.syllable_languages | rules_.phrase_languages};
        for (const Token& token : words) {
            run.initials += token.is_initial();
            run.languages &=
                is_silent(token, words) ? rules_.phrase_languages : token.word->languages;
        }
        return run;
    }

    // A quick test of whether `of_join` could pair these. Most fail it.
    bool may_join(const Run& run, const Word& whole, float similarity) const {
        return run.initials > 0 ||
               similarity >= std::min(rules_.least_join_cosine, rules_.least_cosine) ||
               (run.languages & whole.languages) != 0;
    }

    // Tries to pair a run of words on `side`, concatenated, with word `whole` of the other side.
    // `similarity` is an estimate of their cosine.
    std::optional<AlignedPair> of_join(int side, const Run& joined, size_t whole,
                                       float similarity) {
        const std::span<const Token> run = joined.words;
        const size_t initials = joined.initials;
        const Token& other = sides_[1 - side]->tokens[whole];
        // A single letter beside a word may be a piece of that word, as in `J.rgen`.
        if (initials > 0 && (!rules_.is_revised || initials > 1 || run.size() > 2)) {
            return by_initials(run, *other.word);
        }
        const u32 languages = joined.languages & languages_for(*run[0].word, *other.word);
        AlignedPair pair =
            by_spelling(may_be_joined(run, *other.word, similarity) ? similarity : -1, false,
                        [&] { return classify_join(run, other); });
        pair.cosine = similarity;
        if (initials > 0) {
            return pair.edits == 1 && pair.log_odds > 0 ? std::optional(pair) : std::nullopt;
        }
        if (languages != 0) {
            add_keys(keys_of_join(side, run, whole, languages), pair);
        }
        return pair.log_odds >= weakest_for(pair, *run[0].word, *other.word) ? std::optional(pair)
                                                                             : std::nullopt;
    }

    // Tries to pair letters and digits that were written as one word with the word that they spell.
    std::optional<AlignedPair> of_tied_digits(std::span<const Token> run, const Token& whole) {
        if (whole.role != Role::word || !are_tied(run)) {
            return std::nullopt;
        }
        return fits_damage(in_latin(run), whole.word->latin()) ? std::optional(damaged())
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
    const TokenPairClassifier& token_pairs_;
    const Rules& rules_;
    std::array<const Parse*, 2> sides_{};
    Grammar grammar_ = PERSON;
    bool are_single_ = false;
    bool is_listed_ = false;  // the list gives the kind of one name, so it is a whole name
    std::string joined_text_;
    Spelling spelling_;
    Word joined_word_{};
    Vector joined_vector_{};
    Vec<Key> keys_;
    Vec<Key> longer_keys_;

    AlignedPair damaged() const {
        AlignedPair pair = certain();
        pair.reason = Reason::damaged;
        return pair;
    }

    // The words concatenated. The result is valid until the next call.
    Text in_latin(std::span<const Token> run) {
        joined_text_.clear();
        for (const Token& token : run) {
            joined_text_ += token.word->latin();
        }
        return joined_text_;
    }

    // Whether the words are too unlike to be a spelling, a typo or a short form of each other, as
    // most are.
    bool are_far_apart(const Word& a, const Word& b, float similarity) const {
        constexpr int most_edits = 2;
        return similarity < rules_.least_cosine && a.initial() != b.initial() &&
               std::abs(a.latin_size - b.latin_size) > most_edits;
    }

    // A stop word inside a phrase is not translated.
    bool is_silent(const Token& token, std::span<const Token> run) const {
        return rules_.is_revised && token.role == Role::filler && &token != &run.front() &&
               &token != &run.back();
    }

    std::optional<AlignedPair> by_initial(const Token& a, const Token& b) const {
        const bool agree = a.word->script == b.word->script
                               ? a.text.starts_with(b.text) || b.text.starts_with(a.text)
                               : token_pairs_.encoder.alphabet.start_alike(*a.word, *b.word);
        if (!agree || (grammar_ == ORGANISATION && (a.is_minor() || b.is_minor()))) {
            return std::nullopt;
        }
        AlignedPair pair;
        pair.reason = Reason::initial;
        pair.log_odds = rules_.initial_log_odds;
        return pair;
    }

    // `Z. X.` for Zhaoxia: the initials of the syllables of one word.
    std::optional<AlignedPair> by_initials(std::span<const Token> run, const Word& whole) const {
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
        AlignedPair pair;
        pair.reason = Reason::initial;
        pair.log_odds =
            rules_.initial_log_odds - rules_.join_bonus * static_cast<float>(run.size() - 1) / 2;
        return pair;
    }

    // A join must not hide an extra word. So within one script, leaving out the first or the last
    // word of the run must increase its edit distance to `whole`.
    bool may_be_joined(std::span<const Token> run, const Word& whole, float similarity) {
        const bool is_one_script = run[0].word->script == whole.script;
        if (similarity < (is_one_script ? rules_.least_join_cosine : rules_.least_cosine)) {
            return false;
        }
        const auto [shorter, longer] = std::minmax<size_t>({letters_in(run), whole.latin_size});
        if (longer > Word::LONGEST ||
            static_cast<float>(shorter) < rules_.least_join_share * static_cast<float>(longer)) {
            return false;
        }
        const Text joined = in_latin(run);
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

    // Whether the words agree but for letters that are unreadable or written as a like digit. Those
    // may be at most half of `damaged`.
    bool fits_damage(Text damaged, Text other) const {
        size_t lost = 0;
        const auto agree = [&](char a, char b) {
            const bool is_lost = a == UNREADABLE || (rules_.is_revised && a >= '0' && a <= '9' &&
                                                     LIKE_DIGIT[a - '0'].find(b) != Text::npos);
            lost += is_lost;
            return a == b || is_lost;
        };
        return std::ranges::equal(damaged, other, agree) && lost > 0 && 2 * lost <= damaged.size();
    }

    // The most edits that count as typos in a word of this many letters.
    u32 most_typos(size_t letters) const {
        const bool allows_two = rules_.is_revised && letters >= rules_.shortest_double_typo;
        return allows_two ? 2 : static_cast<u32>(letters >= rules_.shortest_typo);
    }

    // Typos can move an embedding far, so such a pair is classified even if its cosine is low.
    bool may_be_typo(const Word& a, const Word& b, float similarity) const {
        if (!rules_.is_revised || similarity >= rules_.least_cosine ||
            2 * similarity < rules_.least_cosine / 2 || a.script != b.script) {
            return false;
        }
        const auto [shorter, longer] = std::minmax(a.latin_size, b.latin_size);
        const u32 most = most_typos(longer);
        return shorter + most >= longer && edit_count(a.latin(), b.latin()) <= most;
    }

    // Two surnames that differ in a letter are often different names. But where a list gives one
    // word as the whole name of a party, a miss is the worse error.
    void allow_single_typo(const Word& a, const Word& b, AlignedPair& pair) const {
        const u32 letters = std::max(a.size, b.size);
        if (a.script == b.script && a.script != HAN && a.script != HANGUL &&
            pair.edits * rules_.shortest_single_typo <= letters &&
            pair.edits <= most_typos(letters) && pair.log_odds < rules_.single_typo_log_odds) {
            pair.reason = Reason::typo;
            pair.log_odds = rules_.single_typo_log_odds;
        }
    }

    float weakest_for(const AlignedPair& pair, const Word& a, const Word& b) const {
        const bool is_respelled = pair.reason == Reason::spelling && a.script == b.script;
        return is_respelled ? rules_.weakest_spelling_log_odds : rules_.weakest_log_odds;
    }

    // A transposition changes most grams of a short word, so such a pair is classified even if its
    // cosine is low.
    static bool is_swap(const Word& a, const Word& b) {
        const auto [one, other] = std::ranges::mismatch(a.latin(), b.latin());
        return a.latin_size == b.latin_size && a.latin().end() - one > 1 && one[0] == other[1] &&
               one[1] == other[0];
    }

    // Calls the token-pair classifier through `classify`, unless the cosine is too low to be worth
    // it.
    template <class Classify>
    AlignedPair by_spelling(float similarity, bool always, Classify&& classify) const {
        AlignedPair pair;
        pair.reason = Reason::spelling;
        pair.cosine = similarity;
        pair.log_odds = -INFINITY;
        if (always || similarity >= rules_.least_cosine) {
            const TokenPairScore score = classify();
            pair.log_odds = score.log_odds;
            pair.edits = std::max(score.edits, 1U);
            pair.consonant_edits = score.consonant_edits;
        }
        return pair;
    }

    // Returns the languages whose keys count for these words. Two words in Han are not compared by
    // sound, because homophones are different names. Within any other script, syllables count only
    // if both names have an East Asian family name; otherwise Dan would match Tan.
    u32 languages_for(const Word& a, const Word& b) const {
        u32 languages = grammar_ == PERSON
                            ? rules_.alias_languages
                            : rules_.abbreviation_languages | rules_.marker_languages;
        const bool is_western = a.frequencies.western != 0 || b.frequencies.western != 0;
        if (a.script != b.script || (a.script != HAN && are_eastern() && !is_western)) {
            languages |= rules_.syllable_languages;
        }
        return languages & a.languages & b.languages;
    }

    // Shared syllables overrule the classifier. A nickname or an abbreviation counts only if it
    // gives higher log-odds.
    void add_keys(const SharedKeys& keys, AlignedPair& pair) const {
        if (keys.languages == 0) {
            return;
        }
        const float log_odds =
            rules_.key_log_odds - rules_.log_odds_per_cost * static_cast<float>(keys.cost);
        const bool by_syllables = (keys.languages & rules_.syllable_languages) != 0;
        if (!by_syllables && keys.cost == 0 && pair.log_odds > 0 && grammar_ == PERSON) {
            // The key table has both words as spellings of one full name.
            pair.log_odds = std::max(log_odds, pair.log_odds);
        } else if (log_odds >= (by_syllables ? rules_.weakest_log_odds : pair.log_odds)) {
            pair.reason = by_syllables ? Reason::syllables : Reason::alias;
            pair.log_odds =
                by_syllables && !are_single_ ? log_odds : std::max(log_odds, pair.log_odds);
            pair.keys = keys;
        }
    }

    // The classifier learned which spellings are variants of one name. A typo can hit any letter,
    // though, and any word can be cut short, so these get a floor on their log-odds.
    void allow_typo_or_short_form(const Word& a, const Word& b, AlignedPair& pair) const {
        const auto [shorter, longer] = a.latin_size <= b.latin_size
                                           ? std::pair(a.latin(), b.latin())
                                           : std::pair(b.latin(), a.latin());
        const bool spells = a.script == b.script && a.script != HAN && a.script != HANGUL;
        const auto raise = [&](Reason reason, float log_odds) {
            if (pair.log_odds < log_odds) {
                pair.reason = reason;
                pair.log_odds = log_odds;
            }
        };
        constexpr size_t shortest_stem = 4;
        if (grammar_ == ORGANISATION && rules_.is_revised &&
            rules_.classes.share_stem(shorter, INFLECTION, longer, INFLECTION, shortest_stem)) {
            raise(Reason::inflected, rules_.inflected_log_odds);
        }
        if (!spells || shorter.size() < rules_.shortest_start) {
            return;
        }
        if (pair.edits == 1 && longer.size() >= rules_.shortest_typo) {
            raise(Reason::typo, rules_.typo_log_odds);
        } else if (shorter.size() < longer.size() && longer.starts_with(shorter)) {
            raise(Reason::shortened, rules_.shortened_log_odds);
        } else if (grammar_ == ORGANISATION && is_contraction(shorter, longer)) {
            raise(Reason::contracted, rules_.shortened_log_odds);
        } else if (pair.edits == 2 && most_typos(longer.size()) == 2) {
            raise(Reason::typo, rules_.double_typo_log_odds);
        }
    }

    // Whether `shorter` is a subsequence of `longer` with the same first letter and at most two
    // vowels, such as Mfg for Manufacturing.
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
            return token_pairs_.encoder.alphabet.consonant(c);
        };
        return static_cast<size_t>(std::ranges::count_if(shorter, is_consonant)) + 2 >=
                   shorter.size() &&
               shorter.size() + 1 < longer.size();
    }

    TokenPairScore classify_join(std::span<const Token> run, const EncodedWord& whole) {
        return token_pairs_.cached(joined_hash(run), whole.word->hash, [&] {
            joined_text_.clear();
            for (const Token& token : run) {
                joined_text_ += token.text;
            }
            token_pairs_.encoder.alphabet.spell(joined_text_, spelling_);
            joined_word_ = token_pairs_.encoder.record(spelling_);
            joined_vector_ = token_pairs_.encoder.vector(spelling_);
            return std::pair(EncodedWord{&joined_word_, &joined_vector_, joined_text_}, whole);
        });
    }

    SharedKeys keys_of_join(int side, std::span<const Token> run, size_t whole, u32 languages) {
        const Vocabulary& vocabulary = *sides_[side]->vocabulary;
        const std::span<const Key> wanted = sides_[1 - side]->keys(whole);
        if (std::ranges::max(wanted, {}, &Key::pieces).pieces < run.size()) {
            languages &= rules_.phrase_languages;
        }
        if (languages == 0) {
            return {};
        }
        const size_t longest = std::ranges::max(wanted, {}, &Key::sound_size).sound_size;
        const std::span<const Key> first = vocabulary.keys(*run[0].word);
        keys_.assign(first.begin(), first.end());
        for (const Token& token : run.subspan(1)) {
            if (!is_silent(token, run)) {
                join_keys(keys_, vocabulary.keys(*token.word), languages, longest, longer_keys_);
                std::swap(keys_, longer_keys_);
            }
        }
        u64 sounds = 0;  // a bit filter on `wanted`, which spares most keys a search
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
