#include "hardware/samples/period_statistics.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/core/words.hpp"
#include "engine/io/table/csv.hpp"

namespace spinwind {
namespace {

/// A revolution, with its sign, if the shorter way between two angles passes ±180°.
double revolution_between(Azimuth from, Azimuth to) {
    const bool passes =
        std::signbit(from.sine) != std::signbit(to.sine) && std::abs(to.angle() - from.angle()) > pi;
    return passes ? std::copysign(2 * pi, from.sine) : 0;
}

}  // namespace

PeriodStatistics::PeriodStatistics(const SensorBox& box, Duration period,
                                   std::function<void(const std::string&)> write)
    : box_(&box),
      period_(period),
      longest_step_(
          std::max({box.layout.has(field::time) ? 0.5 : 0, 1.5 / box.rate, seconds_of(box.time_resolution)})),
      write_(std::move(write)) {
    write_(fmt::format(
        "time,samples,u_hor_m_s,u_hor_std_m_s,yaw_deg,inclination_deg,temperature_c,rotor_rpm,coverage{}\n",
        box.transfer_function ? ",free_speed_m_s,turbulence_intensity" : ""));
}

void PeriodStatistics::add(const Sample& sample) {
    constexpr std::size_t most_open = 20'000;
    if (current_ == nullptr || sample.time < current_start_ || sample.time >= current_start_ + period_) {
        end_turning();
        current_start_ = sample.time - (sample.time.time_since_epoch() % period_ + period_) % period_;
        current_ = &open_[current_start_];
        while (open_.size() > most_open &&
               open_.begin()->first + period_ + std::chrono::minutes(2) < current_start_)
            close_first();
    }
    Sums& sums = *current_;
    const auto [speed, yaw, inclination] = sample.reading;
    sums.speed.add(speed);
    sums.yaw += yaw;
    sums.negative_yaws += yaw < 0 ? 1 : 0;
    sums.from_behind += std::abs(yaw) > pi / 2 ? 1 : 0;
    sums.inclination += inclination;
    sums.temperature += sample.temperature;
    sums.rotor_rpm += sample.rotor_rpm;
    add_turn(sample);
    last_time_ = sample.time;
    last_azimuth_ = sample.azimuth;
}

/// The turn over a run of samples is its last azimuth less its first, and a revolution for each pass of
/// ±180°.
void PeriodStatistics::add_turn(const Sample& sample) {
    const Azimuth from = last_azimuth_;
    const Azimuth to = sample.azimuth;
    const auto [v1, v2, v3] = sample.speeds;
    const Azimuth swing{v3 - v2, 2 * v1 - v2 - v3};
    const Azimuth swing_before = std::exchange(last_swing_, swing);

    // Across a longer gap the rotor may have turned by more than half, which the azimuth cannot tell.
    const double step = seconds_of(sample.time - last_time_);
    if (step < 0 || step > longest_step_ || std::isnan(from.sine + to.sine)) return end_turning();
    if (!std::exchange(is_turning_, true)) current_->turned -= from.angle();
    current_->turned += revolution_between(from, to);
    current_->swung += revolution_between(swing_before, swing);
    // Telegrams without stamps that arrive in a burst were still measured a step apart.
    const bool in_burst = step < 0.2 / box_->rate && !box_->layout.has(field::time);
    current_->turning_time += in_burst ? 1 / box_->rate : step;
}

void PeriodStatistics::end_turning() {
    if (std::exchange(is_turning_, false) && current_ != nullptr) current_->turned += last_azimuth_.angle();
}

void PeriodStatistics::close_first() {
    const auto [start, sums] = *open_.begin();
    open_.erase(open_.begin());
    closed_until_ = start + period_;
    const double count = sums.speed.count;
    // Wind from behind straddles ±180°, so its angles are averaged from 0° to 360°.
    const double yaw =
        wrapped((sums.yaw + (2 * sums.from_behind > count ? 2 * pi * sums.negative_yaws : 0)) / count);
    const double from_azimuth = sums.turning_time > 0 ? sums.turned / sums.turning_time * 30 / pi : no_value;
    const double mismatch = std::abs(sums.swung - sums.turned);
    const bool has_paths = box_->signals == Signals::path_speeds || box_->signals == Signals::times_of_flight;
    if (has_paths && mismatch > 10 * pi &&
        mismatch > 0.3 * std::max(std::abs(sums.swung), std::abs(sums.turned)) &&
        mismatch / sums.turning_time > 4 * pi / 30 && with_doubtful_azimuth_++ == 0)
        first_mismatch_ = start;
    const double coverage = count / (box_->rate * seconds_of(period_));
    highest_coverage_ = std::max(highest_coverage_, coverage);
    std::vector<double> values{count,
                               sums.speed.mean,
                               sums.speed.standard_deviation(),
                               degrees(yaw),
                               degrees(sums.inclination / count),
                               sums.temperature / count,
                               std::isnan(sums.rotor_rpm) ? from_azimuth : sums.rotor_rpm / count,
                               coverage};
    if (const auto& function = box_->transfer_function) {
        const bool is_within =
            sums.speed.mean >= function->x.front() && sums.speed.mean <= function->x.back();
        const double free_speed = is_within ? (*function)(sums.speed.mean) : no_value;
        values.insert(values.end(), {free_speed, sums.speed.standard_deviation() / free_speed});
    }
    std::string row = time_text(start, decimals_for(period_));
    for (const double value : values) row += ',' + csv_number(value);
    write_(row + '\n');
    ++periods_;
}

std::string PeriodStatistics::azimuth_warning() const {
    if (with_doubtful_azimuth_ == 0) return "";
    return fmt::format(
        "in {}, starting at {}, the azimuth does not match the rotation that the path speeds show, so the "
        "results there are wrong. An accelerometer may be frozen, or two may be swapped.",
        counted(with_doubtful_azimuth_, "period"), time_text(first_mismatch_, 0));
}

void PeriodStatistics::finish() {
    end_turning();
    while (!open_.empty()) close_first();
    current_ = nullptr;
}

}  // namespace spinwind
