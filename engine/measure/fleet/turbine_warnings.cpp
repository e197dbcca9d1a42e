#include <fmt/format.h>

#include <algorithm>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/fleet/fleet_turbine.hpp"

namespace spinwind::measure {
namespace {

/// Messages that differ in their numbers at most.
struct LikeMessages {
    std::string pattern, first;
    std::vector<std::string> turbines{};
    bool are_equal = true;
};

std::string without_numbers(std::string text) {
    std::erase_if(text, [](char letter) {
        return is_digit(letter) || letter == '.' || letter == '-' || letter == 's';
    });
    return text;  // and without the s of a plural
}

void add_message(const std::string& turbine, const std::string& text, std::vector<LikeMessages>& groups) {
    const std::string pattern = without_numbers(text);
    // A turbine's own messages all stay, as they are of different causes.
    auto group = std::ranges::find_if(groups, [&](const LikeMessages& one) {
        return one.pattern == pattern && one.turbines.back() != turbine;
    });
    if (group == groups.end()) group = groups.insert(group, LikeMessages{pattern, text});
    group->turbines.push_back(turbine);
    group->are_equal &= group->first == text;
}

std::string turbines_text(std::vector<std::string> names) {
    constexpr std::size_t most_names = 5;
    const std::size_t count = names.size();
    names.resize(std::min(count, most_names));
    return fmt::format("turbine{} {}{}", count > 1 ? "s" : "", joined(gather(names, in_quotes), ", "),
                       count > most_names ? fmt::format(" and {} more", count - most_names) : "");
}

void warn_of_names_that_are_alike(const std::vector<FleetTurbine>& turbines, Monitor& monitor) {
    std::map<std::string, std::vector<std::string>> alike;
    for (const FleetTurbine& turbine : turbines) alike[lowercase(turbine.name)].push_back(turbine.name);
    for (const auto& [lower, names] : alike) {
        if (names.size() > 1)
            monitor.warning(
                fmt::format("the names of the {} differ only in letter case or in how an accent is stored. "
                            "They are measured as separate turbines. If they are one turbine, spell its name "
                            "the same way everywhere.",
                            turbines_text(names)));
    }
}

}  // namespace

void warn_for_turbines(const std::vector<FleetTurbine>& turbines, Monitor& monitor) {
    warn_of_names_that_are_alike(turbines, monitor);
    std::vector<LikeMessages> groups;
    std::size_t measured = 0;
    for (const FleetTurbine& turbine : turbines) {
        if (!turbine.results) {
            monitor.warning(
                fmt::format("{} has no results: {}", turbines_text({turbine.name}), turbine.mistake));
            continue;
        }
        ++measured;
        for (const std::string& text : turbine.results->optional_texts("warning"))
            add_message(turbine.name, text, groups);
    }
    for (const auto& [pattern, first, names, are_equal] : groups) {
        if (are_equal) {
            monitor.warning(names.size() == measured ? first : turbines_text(names) + ": " + first);
        } else {
            monitor.warning(fmt::format("{}: {} A warning of this kind is also in the results of {}.",
                                        turbines_text({names.front()}), first,
                                        turbines_text({names.begin() + 1, names.end()})));
        }
    }
}

}  // namespace spinwind::measure
