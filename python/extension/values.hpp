#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"

/// Single values and arrays between Python and C++. All of it needs the GIL.
namespace spinwind::python {

namespace nb = nanobind;

/// From bytes or a str. Bytes that Python has escaped, as in a file's name, come back as they were.
[[nodiscard]] inline std::string text_from(nb::handle text) {
    const auto bytes = nb::isinstance<nb::bytes>(text)
                           ? nb::borrow(text)
                           : nb::steal(PyUnicode_AsEncodedString(text.ptr(), "utf-8", "surrogateescape"));
    if (!bytes.is_valid()) {
        PyErr_Clear();
        throw InputError(std::string(nb::repr(text).c_str()) + " is not valid text. Correct it.");
    }
    const auto typed = nb::borrow<nb::bytes>(bytes);
    return {typed.c_str(), typed.size()};
}

[[nodiscard]] inline std::vector<std::string> texts_from(nb::handle texts) {
    std::vector<std::string> all;
    for (const nb::handle text : texts) all.push_back(text_from(text));
    return all;
}

/// As an HDF5 file would hold it.
[[nodiscard]] inline nb::str to_python(std::string_view text) {
    const std::string valid = valid_utf8(text);
    return nb::str(valid.data(), valid.size());
}

[[nodiscard]] inline nb::list to_python(const std::vector<std::string>& texts) {
    nb::list all;
    for (const auto& text : texts) all.append(to_python(text));
    return all;
}

/// The memory of a contiguous array, if its type is this one. It is valid as long as the array lives.
template <class Number>
[[nodiscard]] std::optional<std::span<const Number>> span_from(nb::handle values) {
    nb::ndarray<const Number, nb::c_contig, nb::device::cpu> array;
    if (!nb::try_cast(values, array, /*convert=*/false)) return std::nullopt;
    return std::span(array.data(), array.size());
}

}  // namespace spinwind::python
