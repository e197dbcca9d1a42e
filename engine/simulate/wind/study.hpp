#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/core/settings.hpp"
#include "engine/simulate/scenario/scenario.hpp"
#include "engine/simulate/wind/shared_inputs.hpp"

namespace spinwind {

/// What is needed to repeat a run, and to tell whether two runs are parts of one.
struct Provenance {
    std::string scenario;     ///< As YAML, with every default and override written out.
    std::string fingerprint;  ///< Of the scenario's values, whatever their order, spelling and file paths.
    std::vector<InputFile> files;
    std::string program_version;
};

/// A scenario with the files that it names, ready to run.
struct Study {
    Scenario scenario;
    WindSupply wind;
    Provenance provenance;
};

/// The files that a scenario names. A box is named by its prefix.
[[nodiscard]] std::vector<std::filesystem::path> files_named_by(const Scenario& scenario);

/// Leaves out the details of its report. Throws InputError.
[[nodiscard]] Study load_study(Settings settings, Monitor& monitor);

/// The same for one of several variants. It leaves the settings resolved.
[[nodiscard]] Study load_study(Settings& settings, SharedInputs& inputs, Monitor& monitor);

}  // namespace spinwind
