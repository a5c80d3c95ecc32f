// Gives Python the parser's string interner, for a vocabulary that grows.
#include "parsing/cache.hpp"

namespace parsing {
namespace {

template <class Number>
nb::object numbers_of(const Strings& texts, Number&& number) {
    Vec<u32> numbers(texts.size());
    for (size_t i = 0; i < texts.size(); ++i) {
        numbers[i] = number(texts[i]);
    }
    return to_python(std::move(numbers));
}

}  // namespace
}  // namespace parsing

// These hold the GIL, so that threads may share an interner.
void bind_interning(nb::module_& module) {
    using namespace parsing;
    nb::class_<Interner>(module, "Interner")
        .def(nb::init<>())
        .def("add",
             [](Interner& self, const Strings& texts) {
                 return numbers_of(texts, [&](Text text) { return self.number(text); });
             })
        .def("find", [](const Interner& self, const Strings& texts) {
            return numbers_of(texts, [&](Text text) { return self.find(text); });
        });
}
