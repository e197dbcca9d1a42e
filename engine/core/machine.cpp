#include "engine/core/machine.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>
#include <vector>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

/// The positive numbers that a file starts with. "max" and -1 mean no limit, and give none.
std::vector<double> limits_in(const fs::path& file) {
    std::ifstream stream(file);
    stream.imbue(std::locale::classic());  // in a French locale, a space joins groups of digits
    std::vector<double> numbers;
    for (double number = 0; stream >> number && number > 0;) numbers.push_back(number);
    return numbers;
}

void tighten(std::optional<double>& limit, double value) {
    limit = std::min(limit.value_or(value), value);
}

void read_limits(const fs::path& group, CgroupLimits& limits) {
    if (const auto cpu = limits_in(group / "cpu.max"); cpu.size() == 2) tighten(limits.cpus, cpu[0] / cpu[1]);
    const auto quota = limits_in(group / "cpu.cfs_quota_us");
    const auto period = limits_in(group / "cpu.cfs_period_us");
    if (!quota.empty() && !period.empty()) tighten(limits.cpus, quota[0] / period[0]);
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) {
        for (const double bytes : limits_in(group / name)) tighten(limits.memory_bytes, bytes);
    }
}

const char* variable(const char* name) {
    return std::getenv(name);  // NOLINT(concurrency-mt-unsafe): we never change the environment
}

}  // namespace

bool has_variable(const char* name) {
    return variable(name) != nullptr;
}

int positive_variable(const char* name) {
    const char* text = variable(name);
    return text == nullptr ? 0 : static_cast<int>(std::clamp(std::strtol(text, nullptr, 10), 0L, 1L << 20));
}

std::string cpu_vendor() {
    static const std::string vendor = []() -> std::string {
        std::ifstream cpus("/proc/cpuinfo");
        for (std::string line; std::getline(cpus, line);) {
            if (line.starts_with("vendor_id") || line.starts_with("CPU implementer"))
                return std::string(trimmed(std::string_view(line).substr(line.find(':') + 1)));
        }
        return "unknown";
    }();
    return vendor;
}

CgroupLimits cgroup_limits(const fs::path& root) {
    CgroupLimits limits;
    std::ifstream memberships(root / "proc/self/cgroup");
    // Each line is "id:controllers:path"; version 2 names no controllers.
    for (std::string id, controllers, path; std::getline(memberships, id, ':') &&
                                            std::getline(memberships, controllers, ':') &&
                                            std::getline(memberships, path);) {
        fs::path group = root / "sys/fs/cgroup" / controllers;
        read_limits(group, limits);
        for (const auto& part : fs::path(path).relative_path()) read_limits(group /= part, limits);
    }
    return limits;
}

ThreadCount usable_threads(int ranks_sharing, int ranks_on_node) {
    ThreadCount count{std::max(1, tbb::info::default_concurrency() / ranks_sharing),
                      "the CPUs that this process may use"};
    const auto limit_to = [&count](int threads, const char* reason) {
        if (threads <= count.threads) count = {std::max(1, threads), reason};
    };
    if (const int cpus = positive_variable("SLURM_CPUS_PER_TASK"); cpus > 0) {
        limit_to(cpus, "Slurm's CPUs per task");
    } else if (const int on_node = positive_variable("SLURM_CPUS_ON_NODE"); on_node > 0) {
        limit_to(on_node / ranks_on_node, "Slurm's CPUs on the node");
    }
    if (const auto cpus = cgroup_limits().cpus) {
        limit_to(static_cast<int>(std::ceil(*cpus)) / ranks_on_node, "the cgroup quota");
    }
    return count;
}

double usable_memory_bytes() {
    auto bytes = cgroup_limits().memory_bytes;
    tighten(bytes, static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE)));
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0)
        tighten(bytes, static_cast<double>(limit.rlim_cur));
    return *bytes;
}

void require_memory(double bytes, std::string_view subject, std::string_view remedy) {
    if (bytes < 1e6) return;  // finding the limits takes longer than reading a small array
    const double usable = usable_memory_bytes();
    if (bytes > usable) {
        throw InputError(fmt::format("{} needs {} of memory, but this process may use only {}. {}", subject,
                                     size_text(bytes), size_text(usable), remedy));
    }
}

}  // namespace spinwind
