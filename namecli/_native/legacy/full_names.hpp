// Names as sequences of words, each word described once.
#pragma once

#include "legacy/part_network.hpp"

// The values of `namecli.legacy.roles.Role`.
enum Role : u8 { WORD, INITIAL, PARTICLE, TITLE, SUFFIX, NUMBER };

struct Word {
    const Part* part;
    u32 id;
    Role role;

    bool is_minor() const { return role == PARTICLE || role == TITLE || role == SUFFIX; }
};

struct FullName {
    static constexpr size_t MOST = 16;
    Word words[MOST];
    size_t size = 0, majors = 0;
};

struct FullNames {
    Parts parts;
    View<u8> roles;           // by word
    View<u32> starts, words;  // by name

    size_t size() const { return starts.size() - 1; }

    // Al, Van and Prince are minor only beside a full name: otherwise they are the name.
    FullName operator[](size_t name) const {
        FullName out;
        const auto [first, last] = span_of(starts, name, words.size());
        for (u32 i = first; i < last && out.size < FullName::MOST; ++i) {
            const Word& word = out.words[out.size++] = {&parts.at(words[i]), words[i], Role(roles.at(words[i]))};
            out.majors += !word.is_minor();
        }
        for (const Role role : {PARTICLE, SUFFIX, TITLE})
            for (size_t i = out.size; i-- && out.majors < (role == PARTICLE ? 2 : 1);)
                if (out.words[i].role == role) out.words[i].role = WORD, ++out.majors;
        return out;
    }
};
