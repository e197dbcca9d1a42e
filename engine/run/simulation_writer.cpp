#include "engine/run/simulation_writer.hpp"

#include "engine/run/result_folder.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {

SimulationWriter::SimulationWriter(const SweepPlan& plan, const OutputFolder& folder, WarningKeeper& keeper)
    : keeper_(&keeper),
      writer_(folder),
      reduction_(plan, keeper, [this](std::size_t variant, Dataset results) {
          writer_.stage_part(variant_folder(variant), results);
      }) {
    const OutputPlan& whole = folder.plan();
    mann::parallel_for(plan.sweep().is_plain() ? 0 : plan.variants(), [&](std::size_t variant) {
        ResultWriter::check_part(plan_scenario_results(whole.folder / variant_folder(variant),
                                                       plan.of(variant).scenario(), whole.inputs));
    });
}

Dataset SimulationWriter::publish() {
    Dataset results = reduction_.finish();
    keeper_->add_to(results);
    writer_.publish(results);
    return results;
}

}  // namespace spinwind
