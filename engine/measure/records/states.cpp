#include "engine/measure/records/states.hpp"

#include <algorithm>
#include <cmath>

#include "engine/core/words.hpp"
#include "engine/io/table/number.hpp"

namespace spinwind::measure {

bool is_among(const std::string& cell, const std::vector<std::string>& values) {
    return std::ranges::any_of(
        values, [word = lowercase(cell), number = parse_number(cell)](const std::string& value) {
            return lowercase(trimmed(value)) == word || (number && parse_number(value) == number);
        });
}

std::vector<double> codes_of(const ValuesRule& rule, const Records& records, const std::string& signal) {
    std::vector<double> codes;
    for (const auto& value : rule.values) {
        if (const auto number = parse_number(value)) codes.push_back(*number);
    }
    const auto words = records.words.find(signal);
    for (std::size_t i = 0; words != records.words.end() && i < words->second.size(); ++i) {
        if (is_among(words->second[i], rule.values))
            codes.push_back(first_word_code + static_cast<double>(i));
    }
    return codes;
}

StateFilters::StateFilters(const Campaign& campaign, const Records& records, const std::string& signal) {
    for (const Filter& filter : campaign.filters) {
        if (filter.signal != signal) continue;
        if (const auto* rule = std::get_if<ValuesRule>(&filter.rule))
            filters_.emplace_back(&filter, codes_of(*rule, records, signal));
        if (std::holds_alternative<RangeRule>(filter.rule))
            filters_.emplace_back(&filter, std::vector<double>{});
    }
}

std::size_t StateFilters::first_to_remove(double value) const {
    for (std::size_t i = 0; i < filters_.size(); ++i) {
        const auto& [filter, codes] = filters_[i];
        const auto* values = std::get_if<ValuesRule>(&filter->rule);
        bool is_kept = filter->keeps_missing;
        if (!std::isnan(value)) {
            is_kept = values != nullptr ? (std::ranges::count(codes, value) > 0) == values->keeps
                                        : is_within(std::get<RangeRule>(filter->rule).kept, value) &&
                                              value < first_word_code;
        }
        if (!is_kept) return i;
    }
    return passes;
}

bool StateFilters::name_values() const {
    return std::ranges::any_of(filters_, [](const auto& entry) {
        const auto* range = std::get_if<RangeRule>(&entry.first->rule);
        return range == nullptr || range->kept.low == range->kept.high;
    });
}

}  // namespace spinwind::measure
