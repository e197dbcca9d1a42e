#include "engine/core/version.hpp"
#include "engine/core/work.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/measure/compare/compare.hpp"
#include "engine/measure/measure.hpp"
#include "engine/report/report.hpp"
#include "engine/report/terminal/printout.hpp"
#include "engine/run/report_writer.hpp"
#include "engine/run/result_folder.hpp"
#include "engine/run/stored_results.hpp"
#include "engine/simulate/simulate.hpp"
#include "engine/validate/validate.hpp"
#include "python/extension/bindings.hpp"

namespace spinwind::python {
namespace {

nb::tuple simulate_request(PolledMonitor& monitor, nb::handle given, std::size_t threads, nb::handle kernel) {
    const SettingsRequest request(given);
    const SimulateOptions options{threads, text_from(kernel)};
    return to_python(without_gil([&] { return as_stored(simulate(request.settings(), monitor, options)); }));
}

nb::tuple measure_request(PolledMonitor& monitor, nb::handle given, std::size_t threads) {
    const SettingsRequest request(given);
    return to_python(
        without_gil([&] { return as_stored(measure::measure(request.settings(), monitor, threads)); }));
}

nb::tuple compare_request(PolledMonitor& monitor, nb::handle given, std::size_t threads) {
    const SettingsRequest request(given);
    return to_python(
        without_gil([&] { return as_stored(measure::compare(request.settings(), monitor, threads)); }));
}

nb::tuple validation_record(PolledMonitor& monitor, std::size_t threads) {
    return to_python(without_gil([&] { return as_stored(validate::validate(monitor, threads)); }));
}

nb::tuple open_results(PolledMonitor& monitor, nb::handle given) {
    const std::filesystem::path path = text_from(given);
    Dataset results;
    without_gil([&] {
        run_stoppable(monitor, 0, [&] {
            results = read_results(result_file_at(path));
            read_parts(result_file_at(path), results, monitor);
        });
    });
    return to_python(std::move(results));
}

void save_contents(PolledMonitor& monitor, nb::handle contents, nb::handle given) {
    Dataset results = dataset_from(contents);
    const std::filesystem::path folder = text_from(given);
    without_gil([&] { save_results(std::move(results), folder, monitor); });
}

nb::bytes report_of(PolledMonitor& monitor, nb::handle contents, int format) {
    const Dataset results = dataset_from(contents);
    std::string bytes;
    without_gil([&] {
        run_stoppable(monitor, 0, [&] {
            bytes = report::report_bytes(report::document_of(results, result_file, program_version()),
                                         static_cast<ReportFormat>(format));
        });
    });
    return nb::bytes(bytes.data(), bytes.size());
}

nb::bytes write_report_beside(PolledMonitor& monitor, nb::handle given, int format) {
    const std::filesystem::path results = text_from(given);
    const std::string written =
        without_gil([&] { return write_report_file(results, static_cast<ReportFormat>(format), monitor); });
    return nb::bytes(written.data(), written.size());
}

void replace_details(PolledMonitor& monitor, nb::handle given, nb::handle details) {
    const std::filesystem::path results = text_from(given);
    const SettingsRequest request(details);
    without_gil([&] { replace_report_details(results, request.settings(), monitor); });
}

nb::str printout_of(nb::handle contents, bool as_json) {
    const Dataset results = dataset_from(contents);
    return to_python(as_json ? report::json_printout(results) : printable_lines(report::printout(results)));
}

}  // namespace

void bind_results(nb::module_& module) {
    module.def("simulate", simulate_request);
    module.def("measure", measure_request);
    module.def("compare", compare_request);
    module.def("validate", validation_record);
    module.def("open_results", open_results);
    module.def("save_results", save_contents);
    module.def("report", report_of);
    module.def("write_report", write_report_beside);
    module.def("replace_details", replace_details);
    module.def("printout", printout_of);
}

}  // namespace spinwind::python
