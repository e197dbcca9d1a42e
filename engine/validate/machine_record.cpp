#include "engine/validate/machine_record.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>
#include <unistd.h>

#include <array>
#include <fstream>

#include "built_in.hpp"
#include "engine/core/machine.hpp"
#include "engine/core/words.hpp"

namespace spinwind::validate {
namespace {

constexpr const char* unknown = "unknown";

/// The text after `separator` in the first line that starts with `key`.
std::string system_entry(const char* file, std::string_view key, char separator) {
    std::ifstream lines(file);
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with(key)) continue;
        std::erase(line, '"');
        return printable(trimmed(std::string_view(line).substr(line.find(separator) + 1)));
    }
    return unknown;
}

std::string cpu_model() {
    std::string name = system_entry("/proc/cpuinfo", "model name", ':');
    if (name != unknown) return name;
    // An arm64 CPU gives only numbers.
    return fmt::format("implementer {}, part {}", cpu_vendor(),
                       system_entry("/proc/cpuinfo", "CPU part", ':'));
}

/// It holds the mathematical functions, and may be another one than at the time of the build.
std::string c_library() {
#ifdef _CS_GNU_LIBC_VERSION
    if (std::array<char, 64> name{}; confstr(_CS_GNU_LIBC_VERSION, name.data(), name.size()) > 0)
        return name.data();
#endif
    return unknown;
}

}  // namespace

void describe_machine(Dataset& record) {
    utsname system{};
    const bool is_known = uname(&system) == 0;
    const auto field = [is_known](const char* text) { return is_known ? printable(text) : unknown; };
    auto& attributes = record.attributes;
    attributes["host"] = field(system.nodename);
    attributes["cpu"] = cpu_model();
    attributes["cpu_vendor"] = cpu_vendor();
    attributes["logical_cpus"] = std::int64_t{sysconf(_SC_NPROCESSORS_ONLN)};
    attributes["operating_system"] =
        fmt::format("{}, {} {} on {}", system_entry("/etc/os-release", "PRETTY_NAME=", '='),
                    field(system.sysname), field(system.release), field(system.machine));
    attributes["c_library"] = c_library();
    attributes["compiler"] = built_with_compiler;
    attributes["libraries"] = built_with_libraries;
}

}  // namespace spinwind::validate
