// Normalised running text, with a mark on each character that says what may happen there.
#pragma once

#include "common/arrays.hpp"

enum Mark : u8 {
    CAN_START = 1,   // a span may start with this character
    CAN_END = 2,     // a span may end with it
    POSSESSIVE = 4,  // it is the s of an 's
};
