// The Python face of Strings.
#include "common/strings.hpp"

#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <algorithm>
#include <charconv>

namespace {

template <class Fill> Strings build(Fill&& fill) {
    StringsBuilder out;
    without_gil([&] { fill(out); });
    return out;
}

nb::object to_str(Text text) {
    PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), Py_ssize_t(text.size()), "replace");
    if (!decoded) throw nb::python_error();
    return nb::steal(decoded);
}

Strings from_texts(nb::iterable texts) {
    StringsBuilder out;
    for (nb::handle text : texts) {
        if (!PyUnicode_Check(text.ptr())) throw nb::type_error("a name must be a str");
        Py_ssize_t size;
        const char* bytes = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
        if (!bytes) throw nb::python_error();
        out.add({bytes, size_t(size)});
    }
    return out;
}

nb::list to_list(const Strings& self) {
    nb::list out;
    for (size_t i = 0; i < self.size(); ++i) out.append(to_str(self[i]));
    return out;
}

void copy_range(const Strings& from, size_t start, size_t stop, StringsBuilder& out) {
    const size_t shift = out.data.size() - from.offsets[start];
    out.write(from.all().substr(from.offsets[start], from.offsets[stop] - from.offsets[start]));
    for (size_t i = start; i < stop; ++i) out.finish_at(from.offsets[i + 1] + shift);
}

Strings slice(const Strings& self, size_t start, size_t stop) {
    stop = std::min(stop, self.size());
    return build([&](auto& out) { copy_range(self, std::min(start, stop), stop, out); });
}

Strings concatenate(const std::vector<Strings>& parts) {
    return build([&](auto& out) {
        size_t bytes = 0, count = 1;
        for (const Strings& part : parts) bytes += part.data.size(), count += part.size();
        out.data.reserve(bytes), out.offsets.reserve(count);
        for (const Strings& part : parts) copy_range(part, 0, part.size(), out);
    });
}

Strings take(const Strings& self, const View<u32>& positions) {
    return build([&](auto& out) {
        for (const u32 i : positions) out.add(i == NONE ? Text() : self.at(i));
    });
}

Strings join(const std::vector<Strings>& columns, Text separator, bool skip_empty) {
    for (const Strings& column : columns) require(column.size() == columns[0].size());
    return build([&](auto& out) {
        for (size_t i = 0; !columns.empty() && i < columns[0].size(); ++i) {
            bool started = false;
            for (const Strings& column : columns) {
                if (skip_empty && column[i].empty()) continue;
                if (std::exchange(started, true)) out.write(separator);
                out.write(column[i]);
            }
            out.finish();
        }
    });
}

Strings numbered(u64 first, size_t count) {
    return build([&](auto& out) {
        char digits[20];
        for (size_t i = 0; i < count; ++i) out.add({digits, std::to_chars(digits, digits + 20, first + i).ptr});
    });
}

long long first_longer(const Strings& self, size_t limit) {
    for (size_t i = 0; i < self.size(); ++i)
        if (self[i].size() > limit && count_code_points(self[i]) > limit) return (long long)i;
    return -1;
}

}  // namespace

void bind_strings(nb::module_& module) {
    using namespace nb::literals;
    nb::class_<Strings>(module, "Strings")
        .def(nb::init<View<u8>, View<u32>>())
        .def("__init__", [](Strings* self, nb::iterable texts) { new (self) Strings(from_texts(texts)); })
        .def_static("concatenate", concatenate)
        .def_static("join", join, "columns"_a, "separator"_a, "skip_empty"_a)
        .def_static("numbered", numbered)
        .def_ro("data", &Strings::data)
        .def_ro("offsets", &Strings::offsets)
        .def("__len__", &Strings::size)
        .def("__getitem__", [](const Strings& self, size_t i) {
            if (i >= self.size()) throw nb::index_error();
            return to_str(self[i]);
        })
        .def("__iter__", [](const Strings& self) { return nb::iter(to_list(self)); })
        .def("tolist", to_list)
        .def("slice", slice)
        .def("take", take)
        .def("first_longer", first_longer);
}
