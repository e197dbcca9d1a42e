#pragma once

#include <string>

#include "engine/run/jobs/job_file.hpp"

namespace spinwind {

/// All of a sweep that its reduction needs, for the header of a job file.
[[nodiscard]] std::string packed_sweep(const Sweep& sweep);

/// The run that a job file belongs to. It has no wind, so its jobs can be reduced but not run. The monitor
/// gets the warnings that follow from a plain scenario's text alone. Of the report's details it has only the
/// YAML. Throws InputError, which names `file`.
[[nodiscard]] Sweep unpacked_sweep(const JobFileHeader& header, const std::string& file, Monitor& monitor);

}  // namespace spinwind
