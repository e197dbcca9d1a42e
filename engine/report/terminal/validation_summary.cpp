#include <fmt/format.h>

#include <algorithm>

#include "engine/report/contents/contents.hpp"
#include "engine/report/terminal/printout.hpp"

namespace spinwind::report {

std::string validation_summary(const Dataset& results) {
    const auto& areas = results.texts("area");
    const auto& verdicts = results.texts("verdict");
    const std::size_t targets = results.texts("kernel_target").size();
    std::string text = paragraph_lines(validation_sentences(results));
    text += fmt::format("\n{:<14}{:>8}{:>8}\n", "Area", "Passed", "Failed");
    // The checks of an area stand together.
    for (std::size_t check = 0; check < areas.size();) {
        const std::string& area = areas[check];
        int passed = 0;
        int failed = 0;
        for (; check < areas.size() && areas[check] == area; ++check) {
            const auto of_check = std::span(verdicts).subspan(check * targets, targets);
            ++(std::ranges::count(of_check, "fail") > 0 ? failed : passed);
        }
        text += fmt::format("{:<14}{:>8}{:>8}\n", area, passed, failed);
    }
    return text +
           "\nThe report gives the source and the tolerance of each check, and says what is not covered.\n";
}

}  // namespace spinwind::report
