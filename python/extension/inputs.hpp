#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/core/settings.hpp"
#include "python/extension/values.hpp"

/// What _settings.py and _tables.py have prepared. Arrays are not copied, so the Python objects must outlive
/// the work.
namespace spinwind::python {

/// From a `Table`.
[[nodiscard]] Columns columns_from(nb::handle table);

/// From a `Request`.
class SettingsRequest {
public:
    explicit SettingsRequest(nb::handle request);

    /// Reads the file, if there is one, and applies the values. It does not need the GIL.
    [[nodiscard]] Settings settings() const;

private:
    struct Assignment {
        std::string path;
        SettingsNode value;
    };

    std::string source_;
    bool is_file_;
    std::vector<Assignment> assignments_;
};

}  // namespace spinwind::python
