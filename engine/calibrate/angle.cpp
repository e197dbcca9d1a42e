#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "engine/calibrate/calibrate.hpp"
#include "engine/calibrate/calibration_keys.hpp"
#include "engine/calibrate/inflow.hpp"
#include "engine/calibrate/pooled_tests.hpp"
#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/uncertainty/distribution.hpp"

namespace spinwind {
namespace {

/// Without the last bits that the way through radians changes.
double written_degrees(double angle) {
    return std::round(1e9 * degrees(angle)) / 1e9;
}

void add_angle_variables(const AngleCalibration& result, double k_alpha, Dataset& dataset) {
    const SpeedResponse& response = result.response;
    dataset.add_number("f_alpha", "1", "factor on the k_alpha that was set in the box", result.fit.f_alpha);
    dataset.add_number("k_alpha", "1", "calibrated k_alpha", k_alpha * result.fit.f_alpha);
    dataset.add_number("quality_score", "m s-1", "slope of the RMSE just below F_alpha",
                       result.fit.quality_score);
    dataset.add_number("span", "degree", "span of the fit, to each side", written_degrees(result.fit.span));
    dataset.add_number("wind_speed", "m s-1", "mean calibrated wind speed within 30 degrees",
                       result.wind_speed);
    dataset.add_number("turbulence_intensity", "1", "turbulence intensity within 30 degrees",
                       result.turbulence_intensity);
    dataset.add_number("rmse_before", "m s-1", "scatter of the wind speed within the span, as measured",
                       response.rmse_before);
    dataset.add_number("rmse_after", "m s-1", "scatter of the wind speed within the span, after calibration",
                       response.rmse_after);

    dataset.add_axis("sample", "1", "index among the samples used",
                     indices<std::int64_t>(response.yaw.size()));
    dataset.add({"yaw",
                 {"sample"},
                 "degree",
                 "best estimate of the yaw misalignment",
                 gather(response.yaw, [](double yaw) { return degrees(yaw); })});
    dataset.add({"speed_before", {"sample"}, "m s-1", "horizontal wind speed as measured", response.before});
    dataset.add({"speed_after", {"sample"}, "m s-1", "horizontal wind speed, calibrated", response.after});
    if (!response.rmse.x.empty()) {
        dataset.add_axis("factor", "1", "trial value of F_alpha", response.rmse.x);
        dataset.add({"factor_rmse",
                     {"factor"},
                     "m s-1",
                     "scatter of the wind speed within the span",
                     response.rmse.y});
    }
    dataset.add_axis("sweep_span", "degree", "span to each side of the wind direction",
                     gather(result.sweep, [](const SpanFit& fit) { return written_degrees(fit.span); }));
    dataset.add({"sweep_f_alpha",
                 {"sweep_span"},
                 "1",
                 "F_alpha from the samples within the span",
                 gather(result.sweep, &SpanFit::f_alpha)});
    dataset.add({"sweep_quality_score",
                 {"sweep_span"},
                 "m s-1",
                 "quality score within the span",
                 gather(result.sweep, &SpanFit::quality_score)});
    dataset.add({"sweep_outer_time",
                 {"sweep_span"},
                 "s",
                 "time in the span's outermost 5 degrees",
                 gather(result.sweep, &SpanFit::outer_seconds)});
}

void add_angle_uncertainty(const AngleCalibration& result, double k_alpha, Dataset& dataset) {
    const double freedom = result.degrees_of_freedom;
    dataset.add_number("u_f_alpha", "1", "standard uncertainty of F_alpha", result.u);
    dataset.add_number("u_k_alpha", "1", "standard uncertainty of k_alpha", k_alpha * result.u);
    dataset.add_number("degrees_of_freedom", "1",
                       "degrees of freedom of the uncertainties of F_alpha and k_alpha", freedom);
    dataset.add_number("coverage_factor", "1", "Student's t for an interval of 95 %",
                       std::isnan(freedom) ? no_value : student_factor(freedom, 0.95));
}

AngleSettings angle_settings(const Setting& root) {
    const auto method = root["method"];
    if (!root.has("tilt_deg"))
        throw InputError(
            "a yawing test needs --tilt. Give the shaft tilt that was set in the box during the test.");
    return {static_cast<AngleMethod>(method.choice()),
            {root["k1"].number(), root["k_alpha"].number(), radians(root["tilt_deg"].number())},
            radians(root.value_or("span_deg", method.word().starts_with("wsr") ? "60" : "45").number()),
            root["rate_hz"].number()};
}

/// `files` stands for the tests in the command that repeats the calibration.
void describe_calibration(const Setting& root, const AngleCalibration& result, const char* files,
                          Dataset& dataset) {
    constexpr std::array method_names{"the wind speed response", "GGref", "TanTan",
                                      "the unbiased wind speed response"};
    const AngleSettings settings = angle_settings(root);
    const auto [k1, k_alpha, tilt] = settings.measured_with;
    dataset.attributes["method"] = method_names.at(root["method"].choice());
    dataset.attributes["command"] = fmt::format(
        "spinwind calibrate angle {} --method {} --k1 {} --k-alpha {} --tilt {} --span {} --rate {} -o DIR",
        files, root["method"].word(), k1, k_alpha, written_degrees(tilt), written_degrees(result.fit.span),
        settings.rate);
    add_angle_variables(result, k_alpha, dataset);
    if (settings.method == AngleMethod::unbiased_response) add_angle_uncertainty(result, k_alpha, dataset);
}

Dataset angle_results(const Setting& root, SampleTable& table) {
    if (root["method"].word() == "inflow") return inflow_results(root, table);
    const AngleCalibration result = fit_yawing_test(table, angle_settings(root));
    Dataset dataset = table.start_results("angle calibration");
    describe_calibration(root, result, "FILE", dataset);
    return dataset;
}

/// One of several tests. Its warnings name its file.
AngleCalibration fit_one_of_several(const Columns& test, const AngleSettings& settings,
                                    std::vector<InputFile>& files, Monitor& monitor) {
    Monitor silent;
    WarningKeeper keeper(silent);
    SampleTable table(test, keeper);
    AngleCalibration result = fit_yawing_test(table, settings);
    if (std::isnan(result.u))
        table.fail(
            "the test has fewer than two whole passes from one side of the wind to the other. Its "
            "uncertainty is therefore unknown, and it cannot be pooled with other tests. Leave it out.");
    const InputFile file = table.reader().input_file();
    if (const auto same = std::ranges::find(files, file.sha256, &InputFile::sha256); same != files.end())
        table.fail(fmt::format("this test is the same as {}. Leave one of them out.", printable(same->path)));
    files.push_back(file);
    for (const std::string& warning : keeper.warnings())
        monitor.warning(warning.starts_with(test.source) ? warning : test.source + ": " + warning);
    return result;
}

void add_tests(const std::vector<Columns>& tables, const std::vector<AngleCalibration>& tests,
               const PooledTests& pooled, Dataset& dataset) {
    dataset.add_number("scatter_f_alpha", "1",
                       "standard deviation between the tests that their own uncertainties do not explain",
                       pooled.scatter);
    dataset.add_axis(
        "test", "1", "number of the test",
        gather(indices<std::int64_t>(tests.size()), [](std::int64_t index) { return index + 1; }));
    const auto add = [&dataset](const std::string& name, const char* units, const char* description,
                                Values values) {
        dataset.add({"test_" + name, {"test"}, units, description, std::move(values)});
    };
    add("file", "", "file of the test",
        gather(tables, [](const Columns& table) { return printable(table.source); }));
    add("f_alpha", "1", "F_alpha of the test",
        gather(tests, [](const auto& test) { return test.fit.f_alpha; }));
    add("u_f_alpha", "1", "standard uncertainty of the test's F_alpha", gather(tests, &AngleCalibration::u));
    add("degrees_of_freedom", "1", "number of whole passes in the test, minus one",
        gather(tests, &AngleCalibration::degrees_of_freedom));
    add("weight", "1", "weight of the test in the pooled value", pooled.weights);
    add("wind_speed", "m s-1", "mean wind speed of the test", gather(tests, &AngleCalibration::wind_speed));
    add("turbulence_intensity", "1", "turbulence intensity of the test",
        gather(tests, &AngleCalibration::turbulence_intensity));
}

Dataset pooled_results(const Setting& root, const std::vector<Columns>& tables) {
    if (root["method"].word() != "wsr-unbiased")
        throw InputError(fmt::format(
            "the method {} takes only one file. To pool several tests, use the method wsr-unbiased.",
            root["method"].word()));
    std::vector<InputFile> files;
    const auto tests = gather(tables, [&, settings = angle_settings(root)](const Columns& table) {
        return fit_one_of_several(table, settings, files, root.monitor());
    });
    const PooledTests pooled = pool_tests(tests);
    if (pooled.scatter > 0.05 * pooled.all.fit.f_alpha)
        root.monitor().warning(
            fmt::format("the tests differ by {:.0f} % more than turbulence explains. The uncertainty "
                        "includes this scatter. Check that all tests were measured with the same constants, "
                        "and with the sensors in the same positions.",
                        100 * pooled.scatter / pooled.all.fit.f_alpha));
    Dataset dataset = Dataset::of_results("angle calibration",
                                          "Angle calibration from " + counted(tests.size(), "test"), files);
    describe_calibration(root, pooled.all, "FILE...", dataset);
    add_tests(tables, tests, pooled, dataset);
    return dataset;
}

}  // namespace

Dataset calibrate_angle(Settings settings, const Columns& samples, Monitor& monitor) {
    return compute_from_samples(settings, angle_keys(), samples, monitor, angle_results);
}

Dataset calibrate_angle_from_all(Settings settings, const std::vector<Columns>& tests, Monitor& monitor) {
    if (tests.empty()) throw InputError("the calibration needs at least one test.");
    if (tests.size() == 1) return calibrate_angle(std::move(settings), tests.front(), monitor);
    return compute(monitor, 0, [&](Monitor& keeper) {
        return pooled_results(Setting(settings, angle_keys(), keeper), tests);
    });
}

}  // namespace spinwind
