// The extension module: each source file adds its own functions.
#include "common/arrays.hpp"

namespace {

struct Exporter {
    PyObject_HEAD
    std::shared_ptr<void> owner;
    void* data;
    Py_ssize_t count, item_size;
    const char* format;
};

PyTypeObject* exporter_type;

int get_buffer(PyObject* self, Py_buffer* view, int flags) {
    auto* exporter = reinterpret_cast<Exporter*>(self);
    const Py_ssize_t bytes = exporter->count * exporter->item_size;
    if (PyBuffer_FillInfo(view, self, exporter->data, bytes, 1, flags)) return -1;
    view->itemsize = exporter->item_size;
    view->format = const_cast<char*>(exporter->format);
    view->shape = &exporter->count;
    view->strides = &exporter->item_size;
    return 0;
}

void destroy(PyObject* self) {
    std::destroy_at(&reinterpret_cast<Exporter*>(self)->owner);
    PyObject_Free(self);
    Py_DECREF(exporter_type);
}

}  // namespace

nb::object export_buffer(std::shared_ptr<void> owner, void* data, size_t count, size_t item_size,
                         const char* format) {
    static u64 nothing;
    Exporter* exporter = PyObject_New(Exporter, exporter_type);
    if (!exporter) throw nb::python_error();
    std::construct_at(&exporter->owner, std::move(owner));
    exporter->data = count ? data : &nothing;
    exporter->count = Py_ssize_t(count);
    exporter->item_size = Py_ssize_t(item_size);
    exporter->format = format;
    const nb::object held = nb::steal(reinterpret_cast<PyObject*>(exporter));
    PyObject* view = PyMemoryView_FromObject(held.ptr());
    if (!view) throw nb::python_error();
    return nb::steal(view);
}

void bind_strings(nb::module_&);
void bind_translate(nb::module_&);
void bind_group(nb::module_&);
void bind_split_rows(nb::module_&);
void bind_join_rows(nb::module_&);
void bind_columns(nb::module_&);
void bind_tally(nb::module_&);
void bind_edit_distance(nb::module_&);
void bind_segments(nb::module_&);
void bind_select(nb::module_&);
void bind_features(nb::module_&);
void bind_editex(nb::module_&);
void bind_match_rating(nb::module_&);
void bind_passages(nb::module_&);
void bind_spans(nb::module_&);
void bind_overlaps(nb::module_&);
void bind_graphones(nb::module_&);
void bind_decoder(nb::module_&);
void bind_parts(nb::module_&);
void bind_full_names(nb::module_&);
void bind_name_search(nb::module_&);
void bind_column_tokenizer(nb::module_&);
void bind_column_parser(nb::module_&);
void bind_embeddings(nb::module_&);
void bind_token_pairs(nb::module_&);
void bind_scoring(nb::module_&);
void bind_candidates(nb::module_&);
void bind_rows(nb::module_&);
void bind_changes(nb::module_&);
void bind_spelling_rules(nb::module_&);
void bind_edit_features(nb::module_&);
void bind_nearest(nb::module_&);
void bind_positions(nb::module_&);
void bind_numbering(nb::module_&);
void bind_agglomeration(nb::module_&);
void bind_name_groups(nb::module_&);
void bind_strangers(nb::module_&);
void bind_interning(nb::module_&);
void bind_typos(nb::module_&);
void bind_value_pairs(nb::module_&);

NB_MODULE(core, module) {
    static PyType_Slot slots[] = {{Py_bf_getbuffer, reinterpret_cast<void*>(get_buffer)},
                                  {Py_tp_dealloc, reinterpret_cast<void*>(destroy)},
                                  {0, nullptr}};
    static PyType_Spec spec = {"namecli._native.core.Exporter", sizeof(Exporter), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
    exporter_type = reinterpret_cast<PyTypeObject*>(PyType_FromSpec(&spec));
    if (!exporter_type) throw nb::python_error();

    nb::set_leak_warnings(false);
    nb::exception<Damaged>(module, "Damaged", PyExc_ValueError);
    module.attr("NONE") = NONE;

    bind_strings(module);
    bind_translate(module);
    bind_group(module);
    bind_split_rows(module);
    bind_join_rows(module);
    bind_columns(module);
    bind_tally(module);
    bind_edit_distance(module);
    bind_segments(module);
    bind_select(module);
    bind_features(module);
    bind_editex(module);
    bind_match_rating(module);
    bind_passages(module);
    bind_spans(module);
    bind_overlaps(module);
    bind_graphones(module);
    bind_decoder(module);
    bind_parts(module);
    bind_full_names(module);
    bind_name_search(module);
    bind_column_tokenizer(module);
    bind_column_parser(module);
    bind_embeddings(module);
    bind_token_pairs(module);
    bind_scoring(module);
    bind_candidates(module);
    bind_rows(module);
    bind_changes(module);
    bind_spelling_rules(module);
    bind_edit_features(module);
    bind_nearest(module);
    bind_positions(module);
    bind_numbering(module);
    bind_agglomeration(module);
    bind_name_groups(module);
    bind_strangers(module);
    bind_interning(module);
    bind_typos(module);
    bind_value_pairs(module);
}
