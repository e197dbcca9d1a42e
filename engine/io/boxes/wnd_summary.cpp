#include "engine/io/boxes/wnd_summary.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/files/text.hpp"
#include "engine/io/table/number.hpp"

namespace spinwind {
namespace {

constexpr std::size_t max_summary_bytes = std::size_t{64} << 20;

/// The lines of a summary, in lower case.
struct SummaryLines {
    std::string source;
    std::vector<std::string> lines;

    /// The first from `start` on that has the words, or else the number of lines.
    [[nodiscard]] std::size_t find(std::string_view words, std::size_t start) const {
        while (start < lines.size() && lines[start].find(words) == std::string::npos) ++start;
        return std::min(start, lines.size());
    }

    /// The number after the line's equals sign.
    [[nodiscard]] double value(std::size_t index, std::string_view meaning) const {
        if (index >= lines.size())
            throw InputError({source, lines.size()},
                             fmt::format("the file ends before {}. It may be cut off.", meaning));
        const std::string_view line = lines[index];
        const std::string_view rest = trimmed(line.substr(line.find('=') + 1));
        const auto number = parse_number(rest.substr(0, rest.find_first_of(" \t%m")));
        if (number && *number >= 0) return *number;
        throw InputError(
            {source, index + 1},
            fmt::format("this line must give {} after an equals sign, as a number with a decimal "
                        "point. It is {}.",
                        meaning, in_quotes(trimmed(line))));
    }
};

bool is_clockwise(const SummaryLines& summary, std::size_t hub_line) {
    const std::size_t index = summary.find("clockwise", 0);
    if (index > hub_line) return false;
    const std::string& line = summary.lines[index];
    const char answer = line[line.find_first_not_of(" \t.")];
    if (answer == 't' || answer == 'y' || answer == 'f' || answer == 'n')
        return answer == 't' || answer == 'y';
    throw InputError(
        {summary.source, index + 1},
        "the line on clockwise rotation must start with T or F, as it gives the direction of y.");
}

}  // namespace

std::string wnd_summary_text(const mann::WndSummary& summary, const mann::RotorFrame& frame,
                             const mann::Grid& grid) {
    // No other line may hold one of the words that OpenFAST looks for, not even as a part of "aperiodic".
    const auto [u, v, w] = summary.intensities;
    return fmt::format(
        "{}\n\n{:12.4f}  Hub height [m]\n\nThe scale of the values in the .wnd file:\n"
        "   UBar  = {:10.4f} m/s\n   TI(u) = {:10.4f} %\n   TI(v) = {:10.4f} %\n   TI(w) = {:10.4f} %\n\n"
        "   Height offset = {:10.4f} m\n   Grid base     = {:10.4f} m\n\n{}"
        "The sign of v follows the BLADED LEFT-HAND RULE.\n",
        frame.description, frame.hub_height, summary.wind_speed, u, v, w,
        frame.hub_height - frame.centre_height(grid), frame.bottom_height(grid),
        summary.periodic ? "The wind is PERIODIC in time.\n" : "");
}

mann::WndSummary read_wnd_summary(const std::filesystem::path& file) {
    const std::string text =
        decode_text(SharedBytes(file, max_summary_bytes).view, file.string(), CodePages::detect);
    const SummaryLines lines{file.string(), split(lowercase(text), '\n')};
    const std::size_t end = lines.lines.size();
    const std::size_t hub_line = std::min(lines.find("hub height", 0), lines.find("zhub", 0));
    const std::size_t speed_line = lines.find("ubar", hub_line + 1);
    if (speed_line == end) {
        throw InputError({lines.source},
                         "the summary of a .wnd file must have a line with \"Hub height\", and below it one "
                         "with \"UBar =\". This file does not have both. TurbSim writes these lines only "
                         "when it also writes a .wnd file.");
    }
    mann::WndSummary summary;
    summary.wind_speed = lines.value(speed_line, "the mean wind speed");
    for (std::size_t i = 0; i < 3; ++i)
        summary.intensities[i] =
            lines.value(speed_line + 1 + i, fmt::format("the turbulence intensity of {}", "uvw"[i]));
    const std::size_t offset_line = lines.find("height offset", speed_line + 4);
    const std::size_t rule_line = lines.find("bladed left-hand rule", offset_line);
    summary.periodic = lines.find("periodic", offset_line) < rule_line;
    summary.is_left_handed = rule_line < end;
    summary.is_clockwise = is_clockwise(lines, hub_line);
    return summary;
}

}  // namespace spinwind
