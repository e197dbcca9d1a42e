#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace spinwind::measure {

using TurbineNumber = std::uint32_t;

/// Numbers names in the order in which they first come. They are text: "01" and "1" are two names.
class TurbineNames {
public:
    TurbineNumber number_of(std::string_view name) {
        // Rows mostly go turbine by turbine, or round the turbines.
        for (const TurbineNumber likely : {latest_, latest_ + 1}) {
            if (likely < names_.size() && names_[likely] == name) return latest_ = likely;
        }
        if (const auto known = numbers_.find(name); known != numbers_.end()) return latest_ = known->second;
        latest_ = static_cast<TurbineNumber>(names_.size());
        numbers_.emplace(names_.emplace_back(name), latest_);
        return latest_;
    }

    [[nodiscard]] const std::vector<std::string>& all() const { return names_; }

private:
    std::vector<std::string> names_;
    std::map<std::string, TurbineNumber, std::less<>> numbers_;
    TurbineNumber latest_ = 0;
};

}  // namespace spinwind::measure
