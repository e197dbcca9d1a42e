#include <stdexcept>

#include "engine/core/version.hpp"
#include "python/extension/bindings.hpp"

namespace spinwind::python {
namespace {

void set_error(nb::handle type, const std::exception& error) {
    PyErr_SetString(type.ptr(), printable_lines(error.what()).c_str());
}

/// What this does not catch goes on to nanobind's own rules.
void translate_error(const std::exception_ptr& thrown, void* input_error) {
    try {
        std::rethrow_exception(thrown);
    } catch (const InputError& error) {
        set_error(static_cast<PyObject*>(input_error), error);
    } catch (const Stopped& error) {
        set_error(PyExc_RuntimeError, error);
    } catch (
        const std::runtime_error& error) {  // the engine's others are failures of the system, as a full disk
        set_error(PyExc_OSError, error);
    }
}

nb::tuple fetch_news(PolledMonitor& monitor) {
    auto news = monitor.fetch();
    for (auto* texts : {&news.warnings, &news.notes}) {
        for (auto& text : *texts) text = printable_lines(text);
    }
    return nb::make_tuple(to_python(news.warnings), to_python(news.notes), news.done, news.total);
}

void bind_module(nb::module_& module) {
    nb::object input_error = nb::module_::import_("spinwind._errors").attr("InputError");
    nb::register_exception_translator(translate_error, input_error.release().ptr());
    module.attr("program_version") = to_python(program_version());
    module.attr("max_settings_depth") = max_settings_depth;
    nb::class_<PolledMonitor>(module, "Monitor")
        .def(nb::init<>())
        .def("stop", &PolledMonitor::stop)
        .def("fetch", fetch_news);
    bind_results(module);
    bind_samples(module);
    bind_boxes(module);
}

}  // namespace
}  // namespace spinwind::python

NB_MODULE(_core, module) {  // NOLINT: the macro is nanobind's
    spinwind::python::bind_module(module);
}
