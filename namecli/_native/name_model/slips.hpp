// The words that are one slip of the hand from a given one. A typo may move a word's vector far,
// and in a large vocabulary many other words lie nearer, so these are looked up by their hashes.
#pragma once

#include "name_model/words.hpp"

namespace name_model {

// Calls `visit` with the hash of each text that has one Latin letter changed, added, dropped or
// swapped with the next. Some come twice, and the word itself is among them.
template <class Visit>
void each_slip(const Word& word, Visit&& visit) {
    const Text letters = word.latin();
    if (word.script != LATIN || letters.size() != word.size || word.size >= Word::LONGEST) {
        return;
    }
    u64 before = 0;  // the hash of the letters before `at`
    for (size_t at = 0;; ++at) {
        const size_t rest = letters.size() - at;
        const u64 from_here = word.hash - before * POWERS[rest];
        for (u64 added = 'a'; added <= 'z'; ++added) {
            visit((before * BASE + added) * POWERS[rest] + from_here);
        }
        if (rest == 0) {
            return;
        }
        const u64 letter = static_cast<u8>(letters[at]);
        const u64 place = POWERS[rest - 1];
        for (u64 other = 'a'; other <= 'z'; ++other) {
            visit(word.hash + (other - letter) * place);
        }
        visit(before * place + from_here - letter * place);
        if (rest > 1) {
            const u64 change = static_cast<u8>(letters[at + 1]) - letter;
            visit(word.hash + change * (place - POWERS[rest - 2]));
        }
        before = before * BASE + letter;
    }
}

}  // namespace name_model
