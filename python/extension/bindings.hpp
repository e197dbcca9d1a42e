#pragma once

#include "python/extension/datasets.hpp"
#include "python/extension/inputs.hpp"
#include "python/extension/polled_monitor.hpp"

/// The functions of spinwind._core, which _core.pyi lists. Each converts its arguments, and calls the engine.
namespace spinwind::python {

/// `work` must not touch a Python object.
template <class Work>
auto without_gil(const Work& work) {
    const nb::gil_scoped_release release;
    return work();
}

void bind_results(nb::module_& module);
void bind_samples(nb::module_& module);
void bind_boxes(nb::module_& module);

}  // namespace spinwind::python
