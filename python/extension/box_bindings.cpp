#include "engine/core/work.hpp"
#include "engine/run/box_run.hpp"
#include "engine/simulate/scenario/mann_keys.hpp"
#include "engine/simulate/wind/box_generation.hpp"
#include "engine/simulate/wind/box_inspection.hpp"
#include "engine/simulate/wind/site_fit.hpp"
#include "python/extension/bindings.hpp"

namespace spinwind::python {
namespace {

void construct_maker(BoxMaker* place, PolledMonitor& monitor, nb::handle given, std::size_t threads) {
    const SettingsRequest request(given);
    without_gil([&] {
        run_stoppable(monitor, threads,
                      [&] { new (place) BoxMaker(read_box_request(request.settings(), monitor), monitor); });
    });
}

/// The request has only the key "seed".
nb::tuple generate_request(BoxMaker& maker, PolledMonitor& monitor, nb::handle given, std::size_t threads) {
    Settings settings = SettingsRequest(given).settings();
    const std::uint64_t seed = Setting(settings, generation_keys(), monitor)["seed"].integer();
    Dataset box;
    without_gil([&] { run_stoppable(monitor, threads, [&] { box = maker.generate(seed, monitor); }); });
    return to_python(std::move(box));
}

nb::tuple open_request(PolledMonitor& monitor, nb::handle given) {
    const SettingsRequest request(given);
    return to_python(without_gil([&] { return read_box(request.settings(), monitor); }));
}

/// `format` is −1 if the prefix is to decide it.
nb::list save_request(PolledMonitor& monitor, nb::handle contents, nb::handle frame, nb::handle prefix,
                      int format) {
    const BoxSource box{"box", std::make_shared<const Dataset>(dataset_from(contents))};
    const SettingsRequest request(frame);
    BoxOutput output;
    output.prefix = text_from(prefix);
    if (format >= 0) output.format = static_cast<BoxFormat>(format);
    nb::list files;
    for (const auto& file : without_gil([&] { return save_box(box, request.settings(), output, monitor); }))
        files.append(nb::bytes(file.c_str()));
    return files;
}

nb::tuple inspect_request(PolledMonitor& monitor, nb::handle given, std::size_t threads) {
    const SettingsRequest request(given);
    return to_python(without_gil([&] { return inspect_box(request.settings(), monitor, threads); }));
}

nb::tuple fit_request(PolledMonitor& monitor, nb::handle given, nb::handle tables, std::size_t threads) {
    const SettingsRequest request(given);
    std::vector<Columns> series;
    for (const nb::handle table : tables) series.push_back(columns_from(table));
    return to_python(without_gil([&] { return fit_site(request.settings(), series, monitor, threads); }));
}

}  // namespace

void bind_boxes(nb::module_& module) {
    nb::class_<BoxMaker>(module, "BoxMaker")
        .def("__init__", construct_maker)
        .def("generate", generate_request);
    module.def("open_box", open_request);
    module.def("save_box", save_request);
    module.def("inspect_box", inspect_request);
    module.def("fit_site", fit_request);
}

}  // namespace spinwind::python
