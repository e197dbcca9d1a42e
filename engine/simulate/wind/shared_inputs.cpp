#include "engine/simulate/wind/shared_inputs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>

#include "engine/core/work.hpp"
#include "engine/io/files/file_bytes.hpp"

namespace spinwind {
namespace {

/// A generator takes about as much memory as so many of its realisations.
constexpr std::size_t generator_realisations = 2;

/// Two tables or boxes in memory may have one name.
std::string source_key(const std::string& name, const void* memory) {
    return fmt::format("{}:{}@{} ", name.size(), name, memory);
}

std::string spectra_key(const Turbulence& turbulence) {
    return fmt::format("{} {} {} {} ", static_cast<int>(turbulence.source), turbulence.mann.length_scale,
                       turbulence.mann.gamma, turbulence.kaimal_scale);
}

/// All that a scenario's realisations, and the messages about them, depend on.
std::string wind_key(const Scenario& scenario) {
    const Turbulence& turbulence = scenario.turbulence;
    std::string key = spectra_key(turbulence) + fmt::format("{} {} {} ", scenario.sampling.rate,
                                                            scenario.sampling.samples, scenario.realisations);
    if (turbulence.is_generated()) return key + std::to_string(scenario.seed);
    for (const Columns& table : turbulence.series) key += source_key(table.source, table.memory.get());
    for (const std::string& column : turbulence.columns) key += source_key(column, nullptr);
    if (turbulence.source == WindSource::series) return key + (turbulence.align ? "aligned" : "");
    for (const BoxSource& box : turbulence.boxes) key += source_key(box.name, box.memory.get());
    for (std::size_t axis = 0; turbulence.grid && axis < 3; ++axis)
        key += fmt::format("{} {} ", turbulence.grid->points[axis], turbulence.grid->spacing[axis]);
    return key + fmt::format("{} {}", scenario.wind_speeds.front(), scenario.wind_speeds.back());
}

/// Makes each of the first `count` only once.
Realisations keeping_first(std::size_t count, Realisations fresh) {
    struct Slot {
        std::once_flag made;
        Fluctuations wind;
    };
    return [slots = std::make_shared<std::vector<Slot>>(count), fresh = std::move(fresh)](std::size_t index) {
        if (index >= slots->size()) return fresh(index);
        Slot& slot = (*slots)[index];
        std::call_once(slot.made, [&] { slot.wind = fresh(index); });
        return slot.wind;
    };
}

}  // namespace

WindSupply SharedInputs::wind(const Scenario& scenario, Monitor& monitor) {
    const std::string key = wind_key(scenario);
    const bool is_new = !winds_.contains(key);
    if (is_new) winds_.emplace(key, Wind{key, scenario, Reading{}, scenario.realisations});
    Wind& wind = winds_.at(key);
    for (const std::string& warning : wind.reading.warnings) monitor.warning(warning);
    if (is_new && !scenario.turbulence.is_generated()) {
        WarningKeeper keeper(monitor);
        const WindSupply read = from_files_.get(key, [&] {
            const WindSupply supply = read_wind_files(scenario, keeper);
            return std::pair(supply, supply.bytes);
        });
        wind.reading = {read.files, keeper.warnings()};
        wind.realisations = read.realisations;
        wind.bytes = read.bytes;
    }
    ++wind.variants;
    wind.speeds = std::max(wind.speeds, scenario.wind_speeds.size());
    return {wind.realisations,
            [self = shared_from_this(), &wind](double speed) { return self->realisations(wind, speed); },
            wind.reading.files};
}

/// As many as let all wind speeds fit. A series is in memory anyway.
std::size_t SharedInputs::kept_realisations(const Wind& wind) {
    if (wind.variants == 1 || wind.scenario.turbulence.source == WindSource::series) return 0;
    const std::size_t room =
        bytes_of_turbulence / (wind.speeds * bytes_of_realisation(wind.scenario.sampling));
    return std::min(wind.realisations, room - std::min(room, generator_realisations));
}

Realisations SharedInputs::realisations(const Wind& wind, double wind_speed) {
    const std::size_t kept = kept_realisations(wind);
    if (kept == 0) return fresh_realisations(wind, wind_speed);
    return at_speeds_.get(fmt::format("{} at {}", wind.key, wind_speed), [&] {
        // These must not keep the lines of boxes alive, which another cache answers for.
        const Realisations of_boxes = [this, &wind, wind_speed](std::size_t index) {
            return fresh_realisations(wind, wind_speed)(index);
        };
        const bool is_generated = wind.scenario.turbulence.is_generated();
        return std::pair(keeping_first(kept, is_generated ? fresh_realisations(wind, wind_speed) : of_boxes),
                         (kept + generator_realisations) * bytes_of_realisation(wind.scenario.sampling));
    });
}

Realisations SharedInputs::fresh_realisations(const Wind& wind, double wind_speed) {
    const Scenario& scenario = wind.scenario;
    if (scenario.turbulence.is_generated())
        return generated_wind(scenario, spectra(scenario.turbulence), wind_speed);
    const auto read_again = [&] {
        Monitor silent;
        const WindSupply supply = read_wind_files(scenario, silent);
        const auto [changed, unused] = std::ranges::mismatch(wind.reading.files, supply.files, {},
                                                             &InputFile::sha256, &InputFile::sha256);
        if (changed != wind.reading.files.end()) fail_as_rewritten(changed->path);
        return std::pair(supply, supply.bytes);
    };
    return from_files_.get(wind.key, read_again).at(wind_speed);
}

std::shared_ptr<const ResponseTable> SharedInputs::response(const Columns& table,
                                                            std::vector<InputFile>& files_read,
                                                            Monitor& monitor) {
    auto& [contents, reading] = responses_[source_key(table.source, table.memory.get())];
    for (const std::string& warning : reading.warnings) monitor.warning(warning);
    if (!contents) {
        WarningKeeper keeper(monitor);
        contents = std::make_shared<const ResponseTable>(read_response_table(table, reading.files, keeper));
        reading.warnings = keeper.warnings();
    }
    files_read.insert(files_read.end(), reading.files.begin(), reading.files.end());
    return contents;
}

ModelSpectra SharedInputs::spectra(const Turbulence& turbulence) {
    constexpr std::size_t table_bytes = 4096;
    return spectra_.get(spectra_key(turbulence),
                        [&] { return std::pair(model_spectra(turbulence), table_bytes); });
}

double SharedInputs::kept_bytes() const {
    std::size_t of_files = 0;
    std::size_t of_turbulence = 0;
    for (const auto& [key, wind] : winds_) {
        of_files += wind.bytes;
        of_turbulence += wind.speeds * kept_realisations(wind) * bytes_of_realisation(wind.scenario.sampling);
    }
    return static_cast<double>((winds_.size() > 1 ? std::min(of_files, bytes_of_files) : 0) +
                               std::min(of_turbulence, bytes_of_turbulence));
}

}  // namespace spinwind
