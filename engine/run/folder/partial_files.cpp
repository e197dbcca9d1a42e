#include "engine/run/folder/partial_files.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <system_error>

#include "engine/io/files/fast_checksum.hpp"

namespace spinwind {
namespace {

constexpr std::string_view partial_ending = ".partial";
constexpr std::string_view partial_mark = ".spinwind-";

/// The same for all processes that can see each other's numbers.
std::string machine_tag() {
    std::array<char, 256> host{};
    gethostname(host.data(), host.size() - 1);
    std::error_code ignored;
    const auto container = std::filesystem::read_symlink("/proc/self/ns/pid", ignored);
    return fast_checksum(host.data() + container.string()).substr(0, 8) + "-";
}

bool has_ended(std::string_view writer) {
    const std::string machine = machine_tag();
    if (!writer.starts_with(machine)) return false;
    pid_t process = 0;
    std::from_chars(writer.data() + machine.size(), writer.data() + writer.size(), process);
    return process > 0 && kill(process, 0) != 0 && errno == ESRCH;  // signal 0 only asks
}

}  // namespace

std::filesystem::path partial_path(const std::filesystem::path& file) {
    constexpr std::size_t longest_name = 200;  // with our additions, within the usual limit of 255 bytes
    const std::string name = file.filename().string();
    return file.parent_path() / fmt::format(".{}{}{}{}{}",
                                            name.size() > longest_name ? fast_checksum(name) : name,
                                            partial_mark, machine_tag(), getpid(), partial_ending);
}

bool is_abandoned_partial(const std::string& name,
                          const std::function<bool(const std::string&)>& is_claimed) {
    if (!name.starts_with('.') || !name.ends_with(partial_ending) || name == partial_ending) return false;
    const std::string inner = name.substr(1, name.size() - 1 - partial_ending.size());
    const std::size_t mark = inner.rfind(partial_mark);  // the first release wrote no mark
    return is_claimed(inner.substr(0, mark)) ||
           (mark != std::string::npos &&
            has_ended(std::string_view(inner).substr(mark + partial_mark.size())));
}

}  // namespace spinwind
