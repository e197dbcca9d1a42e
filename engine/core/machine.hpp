#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace spinwind {

[[nodiscard]] bool has_variable(const char* name);
/// The environment variable's value, or 0 if it is not a positive number.
[[nodiscard]] int positive_variable(const char* name);

/// As the CPU names its maker, such as "GenuineIntel" or "AuthenticAMD". Their approximate divisions and
/// roots differ in the last bits, also with the same instruction set.
[[nodiscard]] std::string cpu_vendor();

struct ThreadCount {
    int threads;
    std::string reason;  ///< What set the number, for the log.
};

/// The least of the affinity mask, Slurm's CPU count and the cgroup quota. oneTBB follows only the first.
/// `ranks_sharing` processes of ours have the same mask, and `ranks_on_node` share the node's limits.
[[nodiscard]] ThreadCount usable_threads(int ranks_sharing = 1, int ranks_on_node = 1);

/// The tightest limits on this process's cgroup and its parents, for both cgroup versions.
struct CgroupLimits {
    std::optional<double> cpus, memory_bytes;
};

/// `root` stands for "/", under which proc/self/cgroup and sys/fs/cgroup are read.
[[nodiscard]] CgroupLimits cgroup_limits(const std::filesystem::path& root = "/");

/// The least of the physical memory, the cgroup's limit and the address space limit.
[[nodiscard]] double usable_memory_bytes();

/// Throws an InputError that gives the size if `subject` needs more memory than there is.
void require_memory(double bytes, std::string_view subject, std::string_view remedy);

}  // namespace spinwind
