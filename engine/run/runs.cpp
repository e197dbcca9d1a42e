#include "engine/run/runs.hpp"

#include "engine/calibrate/calibrate.hpp"
#include "engine/calibrate/calibration_keys.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/work.hpp"
#include "engine/io/table/csv.hpp"
#include "engine/io/yaml/setting.hpp"
#include "engine/measure/compare/compare.hpp"
#include "engine/measure/measure.hpp"
#include "engine/run/folder/output_file.hpp"
#include "engine/run/result_folder.hpp"
#include "engine/validate/validate.hpp"

namespace spinwind {
namespace {

Dataset run_calibration(const std::string& kind, const std::vector<Columns>& tables,
                        const std::filesystem::path& folder, Monitor& monitor,
                        const std::function<Dataset()>& calibrate) {
    Dataset results;
    run_stoppable(monitor, 0, [&] {
        const auto inputs =
            gather(tables, [](const Columns& table) { return std::filesystem::path(table.source); });
        const OutputFolder output(plan_results(folder, kind, inputs), monitor);
        results = calibrate();
        write_results(results, output);
    });
    return results;
}

}  // namespace

Dataset run_measurement(const Settings& settings, const std::filesystem::path& folder, Monitor& monitor,
                        std::size_t threads) {
    Dataset results;
    run_stoppable(monitor, threads, [&] {
        auto inputs = measure::files_read_by(settings);
        inputs.emplace_back(settings.file);
        OutputFolder output(plan_results(folder, "campaign", std::move(inputs)), monitor);
        results = measure::measure(settings, monitor);
        plan_files_of(results, output);
        write_results(results, output);
    });
    return results;
}

Dataset run_comparison(const Settings& settings, const std::filesystem::path& folder, Monitor& monitor,
                       std::size_t threads) {
    Dataset results;
    run_stoppable(monitor, threads, [&] {
        OutputFolder output(plan_results(folder, "comparison", measure::files_compared_by(settings)),
                            monitor);
        results = measure::compare(settings, monitor);
        plan_files_of(results, output);
        write_results(results, output);
    });
    return results;
}

Dataset run_angle_calibration(const Settings& settings, const std::vector<Columns>& tests,
                              const std::filesystem::path& folder, Monitor& monitor) {
    Settings checked = settings;
    if (Setting(checked, angle_keys(), monitor)["method"].word() == "inflow")
        throw InputError(
            "a report can be made only for a yawing test, not for the method inflow. Leave out -o.");
    return run_calibration("angle calibration", tests, folder, monitor,
                           [&] { return calibrate_angle_from_all(settings, tests, monitor); });
}

Dataset run_lateral_calibration(const Settings& settings, const Columns& points,
                                const std::filesystem::path& folder, Monitor& monitor) {
    return run_calibration("lateral calibration", {points}, folder, monitor,
                           [&] { return calibrate_lateral(settings, points, monitor); });
}

Dataset run_validation(const std::filesystem::path& folder, Monitor& monitor, std::size_t threads) {
    Dataset record;
    run_stoppable(monitor, threads, [&] {
        const OutputFolder output(plan_results(folder, "validation", {}), monitor);
        record = validate::validate(monitor);
        write_results(record, output);
    });
    return record;
}

std::string run_conversion(const Settings& settings, const Columns& samples,
                           const std::filesystem::path& file, Monitor& monitor) {
    std::string text;
    run_stoppable(monitor, 0, [&] {
        std::optional<OutputFile> output;
        if (!file.empty())
            output.emplace(file, "a CSV table", std::vector<std::filesystem::path>{samples.source}, monitor);
        const Dataset converted = convert_samples(settings, samples, monitor);
        text = to_csv(converted, converted.tables.front());
        if (output) output->write(std::exchange(text, {}));
    });
    return text;
}

}  // namespace spinwind
