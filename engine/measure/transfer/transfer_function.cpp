#include "engine/measure/transfer/transfer_function.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "engine/core/gather.hpp"
#include "engine/measure/records/bins.hpp"
#include "engine/measure/records/row_loops.hpp"

namespace spinwind::measure {
namespace {

/// The records of one or more neighbouring bins.
struct SpeedPairs {
    WindBin reference;
    Moments spinner, ratio;
    std::size_t first = 0, last = 0;

    void merge(const SpeedPairs& next) {
        reference.speed.merge(next.reference.speed);
        reference.lidar_height.merge(next.reference.lidar_height);
        spinner.merge(next.spinner);
        ratio.merge(next.ratio);
        last = next.last;
    }
};

SpeedBins<SpeedPairs> bin_speeds(const TransferSettings& settings, const Series& spinner,
                                 const Records& records, const Selection& selection) {
    const Series& reference = *records.find("reference_speed");
    const Series* heights = records.find("lidar_height");
    SpeedBins<SpeedPairs> binned{settings.bin_width};
    for (const std::size_t row : selection.used) {
        auto& bin = binned.at(settings.bin_on_spinner ? spinner[row] : reference[row]);
        bin.reference.add(reference[row], heights, row);
        bin.spinner.add(spinner[row]);
        if (spinner[row] > 0) bin.ratio.add(reference[row] / spinner[row]);
    }
    for (std::size_t i = 0; i < binned.bins.size(); ++i) binned.bins[i].first = binned.bins[i].last = i;
    return binned;
}

/// The full bins of the longest run that lacks no two bins in a row.
std::vector<SpeedPairs> longest_run(const std::vector<SpeedPairs>& bins, std::size_t min_records) {
    std::vector<std::vector<SpeedPairs>> runs;
    for (const auto& bin : bins) {
        if (bin.spinner.count < static_cast<double>(min_records)) continue;
        if (runs.empty() || bin.first > runs.back().back().first + 2) runs.emplace_back();
        runs.back().push_back(bin);
    }
    if (runs.empty()) return {};
    return *std::ranges::max_element(runs, {}, [](const auto& run) {
        return std::pair(run.back().first - run.front().first, run.size());
    });
}

std::vector<SpeedPairs> pooled_until_rising(const std::vector<SpeedPairs>& bins) {
    std::vector<SpeedPairs> pooled;
    for (const auto& bin : bins) {
        pooled.push_back(bin);
        while (pooled.size() > 1) {
            SpeedPairs& before = pooled[pooled.size() - 2];
            if (pooled.back().spinner.mean > before.spinner.mean) break;
            before.merge(pooled.back());
            pooled.pop_back();
        }
    }
    return pooled;
}

TransferBin measured_bin(const SpeedPairs& pairs, double centre) {
    const double speed = pairs.reference.speed.mean;
    return {.centre = centre,
            .records = pairs.spinner.count,
            .reference = speed,
            .spinner = pairs.spinner.mean,
            .measured_reference = speed,
            .pooled = pairs.last > pairs.first,
            .reference_records = pairs.reference,
            .ratio_error = pairs.ratio.count > 1 ? pairs.ratio.standard_error() * pairs.spinner.mean : 0};
}

TransferBin bridge(const TransferBin& below, const TransferBin& above, double centre, double records) {
    TransferBin bin{.centre = centre, .records = records, .bridged = true};
    for (const auto member :
         {&TransferBin::reference, &TransferBin::spinner, &TransferBin::measured_reference})
        bin.*member = (below.*member + above.*member) / 2;
    return bin;
}

void replace_by_fit(const Campaign& campaign, const Moments& high_wind, TransferFunction& function,
                    Notes& notes) {
    double f1 = campaign.transfer.f1;
    if (std::isnan(f1)) f1 = high_wind.count >= 3 ? high_wind.mean : 1;
    if (std::isnan(campaign.transfer.f1) && high_wind.count < 3)
        notes.monitor.warning(
            "there are too few records in high wind to measure F1, so the fit assumes that F1 is 1. If you "
            "know F1, set transfer_function.f1.");
    function.induction = fit_induction(function.bins, f1);
    if (!function.induction) {
        throw InputError(
            "the induction function does not fit these records. It needs six or more bins, and a spinner "
            "wind speed that is lower than the free wind speed below rated power. Use "
            "transfer_function.method: table.");
    }
    Moments squares;
    for (auto& bin : function.bins) {
        bin.reference = function.induction->free_speed(bin.spinner);
        if (!bin.bridged) squares.merge({bin.records, square(bin.reference - bin.measured_reference), 0});
    }
    function.fit_residual = std::sqrt(squares.mean);
}

}  // namespace

Series TransferFunction::free_speeds(const Series& spinner_speeds) const {
    const Curve table{gather(bins, &TransferBin::spinner), gather(bins, &TransferBin::reference)};
    return series_of(spinner_speeds.size(), [&](std::size_t row) {
        const double speed = spinner_speeds[row];
        constexpr double rounding = 1e-9;  // a mean of equal values may differ from them
        if (!(speed >= table.x.front() - rounding && speed <= table.x.back() + rounding)) return no_value;
        return induction ? induction->free_speed(speed) : table(speed);
    });
}

Curve TransferFunction::uncertainty() const {
    auto sorted = bins;
    std::ranges::sort(sorted, {}, &TransferBin::reference);
    return {gather(sorted, &TransferBin::reference),
            gather(sorted, [](const auto& bin) { return combined(bin.components); })};
}

Moments high_wind_ratio(const Campaign& campaign, const Records& records, const Selection& selection) {
    const Series& reference = *records.find("reference_speed");
    const Series& spinner = *records.find("spinner_speed");
    Moments ratio;
    for (const std::size_t row : selection.used) {
        if (reference[row] > campaign.transfer.f1_above) ratio.add(spinner[row] / reference[row]);
    }
    return ratio;
}

std::optional<TransferFunction> measure_transfer(Anemometer anemometer, const Campaign& campaign,
                                                 const Records& records, const Selection& selection,
                                                 Notes& notes) {
    const std::string name = anemometer == Anemometer::spinner ? "spinner" : "nacelle";
    const auto binned = bin_speeds(campaign.transfer, *records.find(name + "_speed"), records, selection);
    const auto table = pooled_until_rising(longest_run(binned.bins, campaign.transfer.min_records));
    if (table.size() < 2) return std::nullopt;
    TransferFunction function{{}, {}, seconds_of(records.period)};
    for (std::size_t i = 0; i < table.size(); ++i) {
        const double first = binned.centre(table[i].first);
        const double last = binned.centre(table[i].last);
        const auto bin = measured_bin(table[i], (first + last) / 2);
        if (const std::size_t gap = table[i].first - 1; i > 0 && table[i - 1].last < gap)
            function.bins.push_back(
                bridge(function.bins.back(), bin, binned.centre(gap), binned.bins[gap].spinner.count));
        if (bin.pooled)
            notes.monitor.warning(
                fmt::format("the transfer function's bins from {:g} to {:g} m/s are pooled into one, because "
                            "the mean {} wind speed does not rise from bin to bin.",
                            first, last, name));
        function.bins.push_back(bin);
    }
    if (campaign.transfer.fit_induction && anemometer == Anemometer::spinner)
        replace_by_fit(campaign, high_wind_ratio(campaign, records, selection), function, notes);
    return function;
}

}  // namespace spinwind::measure
