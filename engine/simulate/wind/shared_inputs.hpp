#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "engine/core/recent_cache.hpp"
#include "engine/simulate/wind/realisations.hpp"

namespace spinwind {

/// The wind and the tables of a run. Variants that have the same ones share them, so that a file is read once
/// and turbulence is generated once. Only the winds that were used last are kept, up to a fixed size. Each
/// variant gets the warnings that it would get alone.
class SharedInputs : public std::enable_shared_from_this<SharedInputs> {
public:
    /// One thread calls these two, before any job runs. They throw InputError.
    [[nodiscard]] WindSupply wind(const Scenario& scenario, Monitor& monitor);
    [[nodiscard]] std::shared_ptr<const ResponseTable> response(const Columns& table,
                                                                std::vector<InputFile>& files_read,
                                                                Monitor& monitor);

    /// As `model_spectra`. Threads may call it at once.
    [[nodiscard]] ModelSpectra spectra(const Turbulence& turbulence);

    /// The most that it keeps, beyond what one variant would need alone.
    [[nodiscard]] double kept_bytes() const;

private:
    /// What reading some files gave, besides their contents.
    struct Reading {
        std::vector<InputFile> files;
        std::vector<std::string> warnings;
    };
    struct Wind {
        std::string key;
        Scenario scenario;  ///< The first that has it.
        Reading reading{};
        std::size_t realisations = 0, bytes = 0, variants = 0, speeds = 0;
    };
    struct Response {
        std::shared_ptr<const ResponseTable> table;
        Reading reading;
    };

    [[nodiscard]] Realisations realisations(const Wind& wind, double wind_speed);
    [[nodiscard]] Realisations fresh_realisations(const Wind& wind, double wind_speed);
    [[nodiscard]] static std::size_t kept_realisations(const Wind& wind);

    static constexpr std::size_t bytes_of_files = std::size_t{192} << 20;
    static constexpr std::size_t bytes_of_turbulence = std::size_t{128} << 20;

    std::map<std::string, Wind> winds_;
    std::map<std::string, Response> responses_;
    RecentCache<WindSupply> from_files_{bytes_of_files};
    RecentCache<Realisations> at_speeds_{bytes_of_turbulence};
    RecentCache<ModelSpectra> spectra_{std::size_t{4} << 20};
};

}  // namespace spinwind
