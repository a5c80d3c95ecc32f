// Arrays across the Python boundary, without copies and without importing numpy.
// Any contiguous buffer comes in as a View; a Vec goes out as a typed memoryview.
#pragma once

#include <nanobind/nanobind.h>

#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <type_traits>
#include <vector>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace nb = nanobind;

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;

// Stands for "no row" or "no name" in an array of positions.
constexpr u32 NONE = 0xFFFFFFFF;

// Arrays may come from a file, so whatever is used as a position is checked first.
struct Damaged : std::runtime_error {
    using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* what = "an array points outside its bounds") {
    if (!holds) [[unlikely]] throw Damaged(what);
}

// Leaves resized elements uninitialised, and asks for huge pages under large arrays:
// page faults and TLB misses are otherwise a third of an index build.
template <class T>
struct Allocator {
    using value_type = T;
    Allocator() = default;
    template <class U> Allocator(const Allocator<U>&) {}
    bool operator==(const Allocator&) const = default;

    T* allocate(size_t count) {
        constexpr size_t huge_page = 2 << 20;
        const size_t bytes = count * sizeof(T);
        const bool large = bytes >= 2 * huge_page;
        void* memory = nullptr;
        if (posix_memalign(&memory, large ? huge_page : 16, bytes)) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
        if (large) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
        return static_cast<T*>(memory);
    }
    void deallocate(T* memory, size_t) { std::free(memory); }
    template <class U> void construct(U* at) { ::new (static_cast<void*>(at)) U; }
    template <class U, class First, class... Rest>
    void construct(U* at, First&& first, Rest&&... rest) {
        std::construct_at(at, std::forward<First>(first), std::forward<Rest>(rest)...);
    }
};

template <class T> using Vec = std::vector<T, Allocator<T>>;

template <class T> void append(Vec<T>& to, const T* from, size_t count) {
    const size_t size = to.size();
    to.resize(size + count);
    if (count) std::memcpy(to.data() + size, from, count * sizeof(T));
}

template <class T> constexpr const char* format_of() {
    if constexpr (std::is_same_v<T, float>) return "f";
    else if constexpr (std::is_same_v<T, double>) return "d";
    else {
        static_assert(std::is_unsigned_v<T>);
        return sizeof(T) == 1 ? "B" : sizeof(T) == 2 ? "H" : sizeof(T) == 4 ? "I" : "Q";
    }
}

// A memoryview of `count` items at `data`, which keeps `owner` alive. Needs the GIL.
nb::object export_buffer(std::shared_ptr<void> owner, void* data, size_t count, size_t item_size,
                         const char* format);

template <class T> nb::object to_python(Vec<T>&& items) {
    auto owner = std::make_shared<Vec<T>>(std::move(items));
    return export_buffer(owner, owner->data(), owner->size(), sizeof(T), format_of<T>());
}

// A read-only array owned by Python. Copy and destroy it only while holding the GIL.
template <class T>
class View {
public:
    View() = default;
    View(Vec<T>&& items) { borrow(to_python(std::move(items))); }

    bool borrow(nb::handle source) noexcept {
        owner_ = nb::steal(PyMemoryView_FromObject(source.ptr()));
        if (!owner_.is_valid()) {
            PyErr_Clear();
            return false;
        }
        const Py_buffer* buffer = PyMemoryView_GET_BUFFER(owner_.ptr());
        size_ = size_t(buffer->len) / sizeof(T);
        static const T nothing{};
        data_ = size_ ? static_cast<const T*>(buffer->buf) : &nothing;
        const bool floating = std::strpbrk(buffer->format, "fd") != nullptr;
        return buffer->itemsize == sizeof(T) && floating == std::is_floating_point_v<T> &&
               PyBuffer_IsContiguous(buffer, 'C') && uintptr_t(data_) % alignof(T) == 0;
    }

    const T& operator[](size_t i) const { return data_[i]; }
    const T& at(size_t i) const { return require(i < size_), data_[i]; }
    const T* data() const { return data_; }
    const T* begin() const { return data_; }
    const T* end() const { return data_ + size_; }
    size_t size() const { return size_; }
    const nb::object& object() const { return owner_; }

private:
    nb::object owner_;
    const T* data_ = nullptr;
    size_t size_ = 0;
};

// The bounds of list `i` among lists stored back to back, `total` items in all.
inline std::pair<u32, u32> span_of(const View<u32>& starts, size_t i, size_t total) {
    require(i + 1 < starts.size() && starts[i] <= starts[i + 1] && starts[i + 1] <= total);
    return {starts[i], starts[i + 1]};
}

template <class T>
struct nanobind::detail::type_caster<View<T>> {
    NB_TYPE_CASTER(View<T>, const_name("Buffer"))
    bool from_python(handle source, uint32_t, cleanup_list*) noexcept { return value.borrow(source); }
    static handle from_cpp(const View<T>& view, rv_policy, cleanup_list*) noexcept {
        return view.object().inc_ref();
    }
};

// Runs `work` while other Python threads go on.
template <class Work> auto without_gil(Work&& work) {
    nb::gil_scoped_release released;
    return work();
}
