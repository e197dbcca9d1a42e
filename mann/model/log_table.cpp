#include "mann/model/log_table.hpp"

#include <algorithm>
#include <boost/math/interpolators/cardinal_cubic_b_spline.hpp>
#include <cmath>

#include "mann/simd/threads.hpp"

namespace spinwind::mann {

struct LogTable::Splines {
    std::vector<boost::math::interpolators::cardinal_cubic_b_spline<double>> functions;
};

LogTable::LogTable(double low, double high, const std::function<std::vector<double>(double)>& sample)
    : log_low_(std::log(low)), log_high_(std::log(high)) {
    constexpr double step = 0.35;
    constexpr std::size_t margin = 2;  // nodes beyond each end, where a spline is least accurate
    const double first = log_low_ - margin * step;
    std::vector<std::vector<double>> nodes(static_cast<std::size_t>((log_high_ - log_low_) / step) + 2 +
                                           2 * margin);
    parallel_for(nodes.size(),
                 [&](std::size_t i) { nodes[i] = sample(std::exp(first + static_cast<double>(i) * step)); });
    Splines splines;
    for (std::size_t function = 0; function < nodes.front().size(); ++function) {
        std::vector<double> values(nodes.size());
        std::ranges::transform(nodes, values.begin(),
                               [function](const auto& node) { return node[function]; });
        const double first_slope = (values[1] - values[0]) / step;
        const double last_slope = (values.back() - values[values.size() - 2]) / step;
        splines.functions.emplace_back(values.data(), values.size(), first, step, first_slope, last_slope);
    }
    splines_ = std::make_shared<const Splines>(std::move(splines));
}

void LogTable::evaluate(double x, std::span<double> values) const {
    const double at = std::clamp(std::log(x), log_low_, log_high_);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = splines_->functions[i](at);
}

}  // namespace spinwind::mann
