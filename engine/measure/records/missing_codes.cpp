#include "engine/measure/records/missing_codes.hpp"

#include <bit>
#include <cmath>
#include <unordered_map>

namespace spinwind::measure {
namespace {

/// Rows of nines, round numbers, Campbell's 6999 and 7999, and the ends of 9, 16 and 32 bits.
constexpr std::array possible_codes{
    99.0,    99.9,     99.99,    999.0,    999.9,    999.99,       999.999,      9999.0,
    9999.9,  9999.99,  99999.0,  99999.9,  999999.0, 9999999.0,    6999.0,       7999.0,
    8888.0,  32767.0,  65535.0,  3276.7,   6553.5,   2147483647.0, 4294967295.0, -99.0,
    -99.9,   -888.0,   -777.0,   -998.0,   -1000.0,  -6999.0,      -7999.0,      -8888.0,
    -9998.0, -10000.0, -32767.0, -32768.0, -3276.8,  -99999.9,     -999999.0,    -2147483648.0,
    327.67,  -327.68,  655.35,   511.0,    -255.0,   -1.0};

std::size_t hash_of(double value) {
    return std::bit_cast<std::uint64_t>(value) * 0x9e3779b97f4a7c15 >> 50;
}

/// What a channel's other values say of a possible code.
struct Surroundings {
    std::size_t most_frequent_neighbour = 0;  ///< Of the values within a tenth of it.
    double largest = 0;
};

Surroundings surroundings_of(double code, double width, std::size_t count, const Series& values) {
    Surroundings found;
    std::unordered_map<double, std::size_t> neighbours;
    for (const double value : values) {
        if (value == code || std::isnan(value)) continue;
        found.largest = std::max(found.largest, std::abs(value));
        if (std::abs(value - code) > width) continue;
        found.most_frequent_neighbour = std::max(found.most_frequent_neighbour, ++neighbours[value]);
        if (3 * found.most_frequent_neighbour >= count) break;  // it is an ordinary value
    }
    return found;
}

/// What a working sensor gives, which is less than what is possible.
Limits usual_values(const Channel& channel, const Unit& unit, double rated_power) {
    if (unit.is_energy() || channel.is_raw()) return any_value;
    if (channel.dimension == Dimension::power) return {-0.03 * rated_power, 1.25 * rated_power};
    return channel.is_wind_direction() || channel.signal == "nacelle" ? Limits{-720, 720} : channel.possible;
}

/// Whether this power often comes in wind that does not hold so much, while the anemometer works.
bool comes_without_wind(double power, const std::vector<std::size_t>& rows, const TestTurbine& turbine,
                        const Records& records) {
    const Series* speeds = records.find(records.first_of({"reference_speed", "spinner_speed"}));
    if (speeds == nullptr || power < 0.3 * turbine.rated_power) return false;
    const auto is_too_weak = [&](std::size_t row) {
        return (*speeds)[row] > 1 && wind_power(turbine, standard_density, (*speeds)[row]) < power;
    };
    return 4 * static_cast<std::size_t>(std::ranges::count_if(rows, is_too_weak)) >= rows.size();
}

/// By their values in the standard unit: each as it is written, and its rows.
std::map<double, std::pair<double, std::vector<std::size_t>>> possible_codes_in(const Series& values,
                                                                                const Unit& unit) {
    std::vector<std::uint8_t> is_hash_of_code(1 << 14);
    std::map<double, std::pair<double, std::vector<std::size_t>>> codes;
    for (const double code : possible_codes) {
        is_hash_of_code[hash_of(unit.to_standard(code))] = 1;
        codes[unit.to_standard(code)].first = code;
    }
    for (std::size_t row = 0; row < values.size(); ++row) {
        if (is_hash_of_code[hash_of(values[row])] == 0 || std::isnan(values[row])) continue;
        if (const auto code = codes.find(values[row]); code != codes.end())
            code->second.second.push_back(row);
    }
    std::erase_if(codes, [](const auto& code) { return code.second.second.empty(); });
    return codes;
}

/// Signals stay at these for long: a share at its top, power at rated, and a nacelle or blade anywhere.
bool is_plateau(const Channel& channel, double value, double rated_power) {
    return (channel.dimension == Dimension::share && value < 1) ||
           (channel.dimension == Dimension::power && std::abs(value / rated_power - 1) < 0.03) ||
           ((channel.signal == "nacelle" || channel.signal == "pitch") && value > 0 && value < 360);
}

/// Of a possible code that comes `count` times. A signal that `is_varied` has many different values.
bool stands_out(double code, std::size_t count, Surroundings around, Limits usual, bool is_varied) {
    const bool is_alone = around.most_frequent_neighbour == 0;
    if (is_alone && !is_within(usual, code)) return true;
    if (!is_varied) return false;
    if (is_alone && (count > 1 || std::abs(code) > 5 * around.largest)) return true;
    return count >= 4 && count > 3 * around.most_frequent_neighbour;
}

}  // namespace

bool may_be_code(double written) {
    return written != -1 && std::ranges::count(possible_codes, written) > 0;
}

bool CodeSearch::came_too_late() const {
    return std::ranges::any_of(
        kept_, [this](const auto& kept) { return codes_.contains(kept.first) && kept.second > 100; });
}

void CodeSearch::remove_codes(const Channel& channel, const Unit& unit, const TestTurbine& turbine,
                              const SourceRows& rows, Series& values, FoundCodes& found) {
    constexpr std::size_t many = 10;
    for (std::size_t row = 0; row < values.size() && some_values_.size() <= many; ++row) {
        if (!std::isnan(values[row])) some_values_.insert(values[row]);
    }
    // Whole numbers in a column of the user's own may be the numbers of alarms.
    const auto is_whole = [](double value) { return value == std::round(value); };
    const bool is_varied = some_values_.size() > many && !(channel.dimension == Dimension::none &&
                                                           std::ranges::all_of(some_values_, is_whole));
    const double rated_power = turbine.rated_power;
    const Limits usual = usual_values(channel, unit, rated_power);
    for (const auto& [code, entry] : possible_codes_in(values, unit)) {
        const auto& [written, places] = entry;
        if (written == -1 && !channel.is_wind_direction()) continue;
        const bool is_power = channel.dimension == Dimension::power && !unit.is_energy() && !channel.is_raw();
        if (is_power && comes_without_wind(code, places, turbine, rows.records)) codes_.insert(written);
        if (is_plateau(channel, code, rated_power) && !codes_.contains(written)) continue;
        const auto around = surroundings_of(code, std::max(0.1 * std::abs(written), 2.0) / unit.per_standard,
                                            places.size(), values);
        if (stands_out(code, places.size(), around, usual, is_varied)) codes_.insert(written);
        if (!codes_.contains(written)) {
            kept_[written] += places.size();
            continue;
        }
        for (const std::size_t row : places) values[row] = no_value;
        found.add(written, {places.size(), rows.where(places.front())});
    }
}

}  // namespace spinwind::measure
