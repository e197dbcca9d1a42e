#include "engine/run/result_folder.hpp"

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/run/earlier_results.hpp"
#include "engine/run/result_files.hpp"
#include "engine/run/result_writer.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
OutputPlan plan_results(const std::filesystem::path& folder, const std::string& kind,
                        std::vector<std::filesystem::path> inputs) {
    const std::string listed = listed_kind(kind);
    OutputPlan plan{folder,
                    "results",
                    listed,
                    usual_files(listed),
                    std::move(inputs),
                    usual_files(listed),
                    result_recogniser(listed),
                    kind_with_parts(listed)};
    plan.names.insert({result_file, page_file});
    // Where the list is lost, they are known by the results beside them.
    const WrittenFiles written(folder / ".");
    for (const std::string& name : occasional_files(listed)) {
        if (std::error_code ignored; std::filesystem::is_regular_file(folder / name, ignored) &&
                                     (written.lists(name, listed) || plan.is_recognised(folder / name)))
            plan.outdated.insert(name);
    }
    return plan;
}

void plan_files_of(const Dataset& results, OutputFolder& folder) {
    const auto occasional = occasional_files(folder.plan().kind);
    std::set<std::string> names;
    for (const DerivedFile& file : derived_files(results)) {
        if (occasional.contains(file.name)) names.insert(file.name);
    }
    folder.plan_also(names);
}

OutputPlan plan_simulation_results(const std::filesystem::path& folder, const Sweep& sweep,
                                   std::vector<std::filesystem::path> inputs) {
    std::set<std::filesystem::path> named;
    for (const Variant& variant : sweep.variants) {
        for (auto& file : files_named_by(variant.study.scenario)) named.insert(std::move(file));
    }
    for (const auto& file : sweep.provenance.files) named.emplace(file.path);
    inputs.insert(inputs.end(), named.begin(), named.end());
    if (sweep.is_plain()) return plan_scenario_results(folder, sweep.variants.front().study.scenario, inputs);
    OutputPlan plan = plan_results(folder, "sweep", std::move(inputs));
    plan.names = {result_file, page_file, "sweep.csv"};
    return plan;
}

OutputPlan plan_scenario_results(const std::filesystem::path& folder, const Scenario& scenario,
                                 std::vector<std::filesystem::path> inputs) {
    OutputPlan plan = plan_results(folder, "simulation", std::move(inputs));
    if (!scenario.monte_carlo) {
        plan.names.erase("monte_carlo.csv");
        plan.names.erase("histogram.csv");
    }
    if (!scenario.monte_carlo || scenario.monte_carlo->sensitivity_rows == 0)
        plan.names.erase("sensitivity.csv");
    if (scenario.budget.target) plan.names.insert("tolerances.csv");
    return plan;
}

void write_results(Dataset& results, const OutputFolder& folder) {
    ResultWriter writer(folder);
    mann::parallel_for(results.parts.size(), [&](std::size_t i) {
        writer.stage_part(results.parts[i].first, results.parts[i].second);
    });
    writer.publish(results);
}

void save_results(Dataset results, const std::filesystem::path& folder, Monitor& monitor) {
    // Each line is a checksum, two spaces and a path.
    const auto inputs = gather(
        split(results.attribute_text("input_files"), '\n'),
        [](const std::string& line) { return std::filesystem::path(line.substr(line.find("  ") + 2)); });
    run_stoppable(monitor, 0, [&] {
        OutputFolder output(plan_results(folder, results.attribute_text("kind"), inputs), monitor);
        plan_files_of(results, output);
        write_results(results, output);
    });
}

}  // namespace spinwind
