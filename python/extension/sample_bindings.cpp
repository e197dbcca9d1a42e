#include "engine/calibrate/array_conversion.hpp"
#include "engine/calibrate/calibrate.hpp"
#include "engine/io/table/units.hpp"
#include "engine/run/stored_results.hpp"
#include "python/extension/bindings.hpp"

namespace spinwind::python {
namespace {

template <Dataset (*Calibrate)(Settings, const Columns&, Monitor&)>
nb::tuple calibrate_request(PolledMonitor& monitor, nb::handle given, nb::handle table) {
    const SettingsRequest request(given);
    const Columns samples = columns_from(table);
    return to_python(without_gil([&] { return as_stored(Calibrate(request.settings(), samples, monitor)); }));
}

nb::tuple calibrate_angle_request(PolledMonitor& monitor, nb::handle given, nb::handle tables) {
    const SettingsRequest request(given);
    std::vector<Columns> tests;
    for (const nb::handle table : tables) tests.push_back(columns_from(table));
    return to_python(
        without_gil([&] { return as_stored(calibrate_angle_from_all(request.settings(), tests, monitor)); }));
}

/// `inputs` are seven arrays of one dimension, in the order of SampleArrays, and `outputs` are three.
void convert_given(PolledMonitor& monitor, bool to_wind, nb::handle inputs, nb::handle outputs,
                   std::size_t threads) {
    std::array<std::span<double>, 3> results;
    for (std::size_t i = 0; i < results.size(); ++i) {
        const auto array = nb::cast<nb::ndarray<double, nb::c_contig>>(outputs[i], /*convert=*/false);
        results[i] = {array.data(), array.size()};
        ensure(results[i].size() == results[0].size(), "all results have one length");
    }
    const auto input = [&](std::size_t i) {
        const auto array = nb::cast<nb::ndarray<const double, nb::ndim<1>>>(inputs[i], /*convert=*/false);
        ensure(array.size() == results[0].size(), "the samples are as many as the results");
        return StridedValues{array.data(), array.stride(0)};
    };
    const SampleArrays samples{{input(0), input(1), input(2)}, input(3), input(4), input(5), input(6)};
    without_gil([&] {
        convert_arrays(to_wind ? ArrayConversion::to_wind : ArrayConversion::to_paths, samples, results,
                       monitor, threads);
    });
}

bool needs_converting(nb::handle units, bool is_angle) {
    const auto unit = unit_spelled(is_angle ? Dimension::angle : Dimension::speed, text_from(units));
    return unit && unit->converts();
}

}  // namespace

void bind_samples(nb::module_& module) {
    module.def("calibrate_zero_wind", calibrate_request<calibrate_zero_wind>);
    module.def("calibrate_tunnel", calibrate_request<calibrate_tunnel>);
    module.def("calibrate_lateral", calibrate_request<calibrate_lateral>);
    module.def("calibrate_internal", calibrate_request<calibrate_internal>);
    module.def("calibrate_angle", calibrate_angle_request);
    module.def("calibrate_speed", calibrate_request<calibrate_speed>);
    module.def("needs_converting", needs_converting);
    module.def("convert", convert_given);
}

}  // namespace spinwind::python
