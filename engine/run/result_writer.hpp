#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "engine/core/dataset.hpp"
#include "engine/run/folder/output_folder.hpp"

namespace spinwind {

/// Writes results with their parts, which may come one by one. No file of an earlier run is replaced before
/// all new ones are on the disk. Without `publish`, destruction removes what it has written.
class ResultWriter {
public:
    /// The folder must outlive it.
    explicit ResultWriter(const OutputFolder& folder);
    ResultWriter(const ResultWriter&) = delete;
    ResultWriter& operator=(const ResultWriter&) = delete;
    ~ResultWriter();

    /// Throws the InputError that a part with this plan would meet, without making its folder.
    static void check_part(const OutputPlan& plan);

    /// Writes the part's files under hidden names. `folder` is below that of the whole. Several threads may
    /// call it at once.
    void stage_part(const std::string& folder, Dataset& results);

    /// Writes results.h5, the tables and report.html of the whole, and gives all files their names.
    void publish(Dataset& results);

private:
    struct Part;

    const OutputFolder* folder_;
    std::mutex mutex_;
    std::map<std::string, std::unique_ptr<Part>> parts_;
};

}  // namespace spinwind
