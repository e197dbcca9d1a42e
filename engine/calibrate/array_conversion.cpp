#include "engine/calibrate/array_conversion.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bitset>
#include <cmath>
#include <optional>
#include <vector>

#include "engine/calibrate/conversion_kernel.hpp"
#include "engine/calibrate/sample_table.hpp"
#include "engine/core/statistics.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

struct ArrayInput {
    StridedValues values;
    SampleTable::Column column;
};

/// The three values, the azimuth, and the three constants.
using ArrayInputs = std::array<ArrayInput, 7>;
constexpr std::size_t first_constant_input = 4;

/// Of a range of samples. They are joined in their order, so messages do not depend on the threads.
struct SampleFindings {
    std::size_t missing = 0, first_missing = 0;
    std::optional<std::size_t> first_impossible{};

    [[nodiscard]] static SampleFindings of_both(const SampleFindings& lower, const SampleFindings& upper) {
        return {lower.missing + upper.missing, lower.missing > 0 ? lower.first_missing : upper.first_missing,
                lower.first_impossible ? lower.first_impossible : upper.first_impossible};
    }
};

bool is_impossible(double value, Limits limits) {
    return value < limits.low || value > limits.high;
}

/// Converts the samples of one thread, a block at a time.
class BlockConverter {
public:
    BlockConverter(ArrayConversion direction, const ArrayInputs& inputs)
        : convert_(direction == ArrayConversion::to_wind ? block_to_wind : block_to_paths),
          inputs_(&inputs),
          has_fixed_constants_(
              std::ranges::all_of(std::span(inputs).subspan(first_constant_input),
                                  [](const auto& input) { return input.values.stride == 0; })) {}

    SampleFindings convert(std::size_t first, std::size_t count,
                           const std::array<std::span<double>, 3>& results) {
        first_ = first;
        count_ = count;
        is_missing_.reset();
        findings_ = {};
        for (std::size_t i = 0; i < 3; ++i) load((*inputs_)[i], block_.values[i]);
        load((*inputs_)[3], block_.azimuth);
        if (!has_fixed_constants_ || conversions_.empty()) load_constants();
        convert_(conversions_, block_);
        for (std::size_t i = 0; i < 3; ++i) std::copy_n(block_.values[i].begin(), count, &results[i][first]);
        for (std::size_t n = 0; findings_.missing < is_missing_.count(); ++n) {
            if (!is_missing_[n]) continue;
            if (findings_.missing++ == 0) findings_.first_missing = first + n;
            for (const auto result : results) result[first + n] = no_value;
        }
        return findings_;
    }

private:
    /// A value that cannot be used is noted, and replaced by one that the kernel can take.
    void load(const ArrayInput& input, ConversionBlock::Column& column) {
        const Limits limits = SampleTable::limits_of(input.column);
        const StridedValues values = input.values;
        const std::size_t first = first_;
        const std::size_t count = count_;
        for (std::size_t n = 0; n < count; ++n) {
            double value = values[first + n];
            if (!(value >= limits.low && value <= limits.high)) [[unlikely]] {
                is_missing_[n] = true;
                if (is_impossible(value, limits))
                    findings_.first_impossible =
                        std::min(first + n, findings_.first_impossible.value_or(SIZE_MAX));
                value = 1;
            }
            column[n] = value;
        }
        std::fill(column.begin() + static_cast<std::ptrdiff_t>(count), column.end(), 1);
    }

    void load_constants() {
        std::array<ConversionBlock::Column, 3> constants{};
        for (std::size_t i = 0; i < 3; ++i) load((*inputs_)[first_constant_input + i], constants[i]);
        conversions_.clear();
        for (std::size_t n = 0; n < (has_fixed_constants_ ? 1 : count_); ++n)
            conversions_.emplace_back(
                SpinnerConstants{constants[0][n], constants[1][n], radians(constants[2][n])});
    }

    ConversionBlock block_{};
    void (*convert_)(std::span<const Conversion>, ConversionBlock&);
    const ArrayInputs* inputs_;
    bool has_fixed_constants_;
    std::vector<Conversion> conversions_;
    std::size_t first_ = 0, count_ = 0;
    std::bitset<ConversionBlock::size> is_missing_;
    SampleFindings findings_;
};

void check_fixed_constants(const ArrayInputs& inputs) {
    for (const auto& [values, column] : std::span(inputs).subspan(first_constant_input)) {
        if (values.stride == 0 &&
            (std::isnan(values[0]) || is_impossible(values[0], SampleTable::limits_of(column))))
            throw InputError(SampleTable::impossible_text(column, values[0]) + ".");
    }
}

void report_findings(const SampleFindings& findings, const ArrayInputs& inputs, Monitor& monitor) {
    if (const auto index = findings.first_impossible) {
        for (const auto& [values, column] : inputs) {
            if (!is_impossible(values[*index], SampleTable::limits_of(column))) continue;
            throw InputError({fmt::format("index {}", *index)},
                             SampleTable::impossible_text(column, values[*index]) +
                                 ", or give NaN if the value is missing.");
        }
    }
    if (findings.missing > 0)
        monitor.warning(fmt::format("index {}: a value is missing in {}. This is the first such sample.",
                                    findings.first_missing, counted(findings.missing, "sample")));
}

}  // namespace

void convert_arrays(ArrayConversion direction, const SampleArrays& samples,
                    const std::array<std::span<double>, 3>& results, Monitor& monitor, std::size_t threads) {
    const bool to_wind = direction == ArrayConversion::to_wind;
    const ArrayInputs inputs{{{samples.values[0], to_wind ? SampleTable::v1 : SampleTable::u_hor},
                              {samples.values[1], to_wind ? SampleTable::v2 : SampleTable::yaw},
                              {samples.values[2], to_wind ? SampleTable::v3 : SampleTable::inclination},
                              {samples.azimuth_deg, SampleTable::azimuth_deg},
                              {samples.k1, SampleTable::k1},
                              {samples.k_alpha, SampleTable::k_alpha},
                              {samples.tilt_deg, SampleTable::tilt}}};
    const std::size_t count = results[0].size();
    if (count == 0) return;
    check_fixed_constants(inputs);
    const auto convert_range = [&](std::size_t first, std::size_t end) {
        BlockConverter converter(direction, inputs);
        SampleFindings findings;
        for (; first < end; first += ConversionBlock::size) {
            findings = SampleFindings::of_both(
                findings, converter.convert(first, std::min(ConversionBlock::size, end - first), results));
        }
        return findings;
    };
    constexpr std::size_t grain = 1 << 16;
    run_stoppable(monitor, count <= grain ? 1 : threads, [&] {
        report_findings(mann::parallel_reduce(0, count, grain, convert_range, SampleFindings::of_both),
                        inputs, monitor);
    });
}

}  // namespace spinwind
