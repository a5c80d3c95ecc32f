// Character-by-character replacement: the inner loop of the normaliser, whose rules are in Python.
#pragma once

#include "common/strings.hpp"

class Translation {
public:
    // `replacements[i]` stands for the code point `points[i]`; the points ascend.
    Translation(const View<u32>& points, const Strings& replacements) : replacements_(replacements) {
        require(points.size() == replacements.size());
        for (u32 i = 0; i < points.size(); ++i) {
            require(points[i] < 0x110000);
            if (points[i] >= position_.size()) position_.resize(points[i] + 1, NONE);
            position_[points[i]] = i;
        }
    }

    Text operator()(u32 point) const {
        return replacements_.at(point < position_.size() ? position_[point] : NONE);
    }

private:
    const Strings& replacements_;
    Vec<u32> position_;
};
