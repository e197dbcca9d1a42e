#pragma once

#include <string>
#include <vector>

#include "engine/core/dataset.hpp"
#include "engine/report/contents/document.hpp"

/// What the reports of campaigns, fleets and comparisons have in common.
namespace spinwind::report {

[[nodiscard]] Axis curve_speed_axis(const Dataset& results);
[[nodiscard]] std::string density_words(const Dataset& results);
/// Those, and any on turbulence and on this curve's wind speed.
[[nodiscard]] std::string normalisation_words(const Dataset& results, const std::string& curve);

/// The distribution of wind that an answer is given for: the site's, or else the one with a mean nearest to 8
/// m/s.
class AnswerWind {
public:
    explicit AnswerWind(const Dataset& results);

    /// Of a variable whose last dimension is mean_wind, or of its twin for the site.
    [[nodiscard]] std::vector<double> values(const std::string& variable) const;
    /// As in "at a mean wind speed of 8 m/s".
    [[nodiscard]] std::string words() const;

private:
    const Dataset* results_;
    bool is_of_site_;
};

/// With its sign, and rounded to its uncertainty.
[[nodiscard]] Cell signed_difference(double difference, double u);

/// As in "3.1 % more energy".
[[nodiscard]] std::string more_or_less_energy(double difference, double u);

/// As in "which is larger than the expanded uncertainty of 1.2 %".
[[nodiscard]] std::string against_uncertainty(double difference, double u);

/// Sentences, each after a space, on what weakens a difference. Empty if nothing does.
[[nodiscard]] std::string caveats(double covered_percent, bool has_short_blocks);

[[nodiscard]] bool exceeds_uncertainty(double difference, double u);

/// The rows for one index of the first dimension: one for each mean wind, and then any for the site. The
/// variables' names start with `prefix`.
[[nodiscard]] Table difference_table(const Dataset& results, const std::string& prefix, std::size_t index,
                                     std::string title);

inline constexpr const char* difference_method =
    "The difference in energy is taken over the bins that both curves have. Each bin is weighted by the "
    "share of the year that the wind spends in it.";
inline constexpr const char* block_method =
    "Records that follow each other have similar weather, so they are not independent. The statistical "
    "uncertainty is therefore found by a block bootstrap, which draws whole blocks of days at random, 1000 "
    "times. The result is increased if neighbouring blocks are still correlated.";

/// Lists the warnings, with a paragraph that points to them.
void add_warning_list(const Dataset& results, Section& answer);

/// One of the colours that tell curves apart, in turn.
[[nodiscard]] Colour colour_of_curve(std::size_t index);
inline constexpr std::size_t curve_colours = 6;

/// Without the points that a curve lacks, so that its line goes on across a gap.
[[nodiscard]] Trace without_gaps(Trace trace);

/// A curve's power less that of a base curve, at its own wind speeds within the base's.
[[nodiscard]] Trace less_base(Trace curve, const Trace& base);

}  // namespace spinwind::report
