#pragma once

#include <functional>
#include <map>
#include <string>

#include "hardware/samples/box.hpp"
#include "hardware/samples/sample.hpp"

namespace spinwind {

/// Sums samples by period, and hands the rows of statistics.csv to `write` in the order of time. Only so many
/// periods stay open to a clock that is set back, so the memory does not grow with the log.
class PeriodStatistics {
public:
    PeriodStatistics(const SensorBox& box, Duration period, std::function<void(const std::string&)> write);

    void add(const Sample& sample);
    [[nodiscard]] bool is_closed(Time time) const { return time < closed_until_; }
    void finish();

    [[nodiscard]] std::size_t periods() const { return periods_; }
    /// The most samples that a period had, over those that the rate gives it.
    [[nodiscard]] double highest_coverage() const { return highest_coverage_; }

    /// A warning if the azimuth did not go round as the path speeds did; empty if it did.
    [[nodiscard]] std::string azimuth_warning() const;

private:
    struct Sums {
        Moments speed;
        double yaw = 0, negative_yaws = 0, from_behind = 0;
        double inclination = 0, temperature = 0, rotor_rpm = 0;
        double turned = 0, turning_time = 0;
        double swung = 0;  ///< How far the path speeds' own pattern has gone round, in whole revolutions.
    };

    void add_turn(const Sample& sample);
    void end_turning();
    void close_first();

    const SensorBox* box_;
    Duration period_;
    double longest_step_;
    std::function<void(const std::string&)> write_;
    std::map<Time, Sums> open_;
    Sums* current_ = nullptr;
    Time current_start_, closed_until_ = Time::min(), last_time_;
    Azimuth last_azimuth_{no_value, no_value}, last_swing_;
    std::size_t with_doubtful_azimuth_ = 0;
    Time first_mismatch_;
    bool is_turning_ = false;  ///< The current sums lack the last azimuth of an unbroken run of samples.
    std::size_t periods_ = 0;
    double highest_coverage_ = 0;
};

}  // namespace spinwind
