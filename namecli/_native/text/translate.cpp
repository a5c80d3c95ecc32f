#include "text/translate.hpp"

#include <algorithm>

namespace {

nb::object alphabet(const Strings& texts) {
    Vec<u32> points;
    without_gil([&] {
        if (is_ascii(texts.all())) return;
        std::vector<bool> seen(0x110000);
        for (size_t i = 0; i < texts.size(); ++i)
            for_each_code_point(texts[i], [&](u32 point) {
                if (point >= 0x80 && !seen[point]) seen[point] = true, points.push_back(point);
            });
        std::sort(points.begin(), points.end());
    });
    return to_python(std::move(points));
}

Strings translate(const Strings& texts, const View<u32>& points, const Strings& replacements, bool squeeze) {
    StringsBuilder out;
    without_gil([&] {
        const Translation translation(points, replacements);
        size_t growth = 1;
        for (size_t i = 0; i < replacements.size(); ++i) growth = std::max(growth, replacements[i].size());
        u8 ascii[0x80], ascii_size[0x80];
        for (u32 point = 0; point < 0x80; ++point) {
            const Text replacement = translation(point);
            require(replacement.size() <= 1);
            ascii_size[point] = u8(replacement.size());
            ascii[point] = replacement.empty() ? 0 : u8(replacement[0]);
        }

        out.data.resize(texts.data.size() + 1024);
        out.offsets.reserve(texts.size() + 1);
        const int space = squeeze ? ' ' : -1;
        size_t used = 0;
        for (size_t i = 0; i < texts.size(); ++i) {
            const Text text = texts[i];
            const size_t needed = used + text.size() * growth + 1;
            if (needed > out.data.size()) out.data.resize(needed + needed / 2);
            u8* const start = out.data.data() + used;
            u8* to = start;
            bool after_space = true;
            const auto put = [&](u8 byte, bool present) {
                const bool is_space = byte == space;
                *to = byte;
                to += present & !(is_space & after_space);
                after_space = present ? is_space : after_space;
            };
            for_each_code_point(text, [&](u32 point) {
                if (point < 0x80) return put(ascii[point], ascii_size[point]);
                for (const char byte : translation(point)) put(u8(byte), true);
            });
            to -= after_space && to > start;
            out.finish_at(used += size_t(to - start));
        }
        out.data.resize(used);
    });
    return out;
}

}  // namespace

void bind_translate(nb::module_& module) {
    module.def("alphabet", alphabet);
    module.def("translate", translate);
}
