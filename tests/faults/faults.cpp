// Loaded with LD_PRELOAD, this makes the system fail as these environment variables say:
//
//   FAULT_KILL=N        SIGKILL comes just before the Nth rename or removal.
//   FAULT_CLOSE=TEXT    Closing a written file whose path holds the text reports a full disk, as NFS does.
//   FAULT_SHRINK=TEXT   A file whose path holds the text is cut to 100 bytes while it is read.
//   FAULT_APPEND=TEXT   Such a file gets one more line while it is read.
//   FAULT_REWRITE=TEXT  Such a file gets other first bytes while it is read.
//   FAULT_BAUD=1        A serial port stays at 9600 baud, and reports no error.
//   FAULT_ATAN=FACTOR   The C library's arc tangent is wrong by this factor.
//   FAULT_CBRT=FACTOR   So is its cube root.

#include <dlfcn.h>
#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

namespace {

constexpr size_t most_at_once = 4096;  // for a read, so that a change comes in the middle of the file

template <class Function>
Function* real(const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

const char* fault(const char* name) {
    return std::getenv(name);  // NOLINT(concurrency-mt-unsafe): nothing changes the environment
}

/// The descriptor's path, if it holds the variable's text. Empty otherwise.
std::string chosen_path(int descriptor, const char* variable) {
    if (fault(variable) == nullptr) return "";
    std::error_code ignored;
    const std::string path =
        std::filesystem::read_symlink("/proc/self/fd/" + std::to_string(descriptor), ignored);
    return path.find(fault(variable)) == std::string::npos ? "" : path;
}

void count_change() {
    static std::atomic<long> changes = 0;
    if (fault("FAULT_KILL") != nullptr && ++changes == std::strtol(fault("FAULT_KILL"), nullptr, 10))
        std::raise(SIGKILL);
}

/// A descriptor that only syncs stands at the start of its file, and has no error to report.
bool fails_to_close(int descriptor) {
    return !chosen_path(descriptor, "FAULT_CLOSE").empty() &&
           (fcntl(descriptor, F_GETFL) & O_ACCMODE) != O_RDONLY &&
           (lseek(descriptor, 0, SEEK_CUR) > 0 || (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_RDWR);
}

int as_full_disk(bool fails, int status) {
    if (fails) errno = ENOSPC;
    return fails ? -1 : status;
}

void disturb(int descriptor) {
    static std::atomic<bool> is_done = false;
    if (const auto path = chosen_path(descriptor, "FAULT_SHRINK"); !path.empty())
        std::filesystem::resize_file(path, 100);
    if (const auto path = chosen_path(descriptor, "FAULT_APPEND"); !path.empty() && !is_done.exchange(true))
        std::ofstream(path, std::ios::app) << "half a li";
    if (const auto path = chosen_path(descriptor, "FAULT_REWRITE");
        !path.empty() && !is_done.exchange(true)) {
        std::fstream(path) << "other";
        std::ofstream(path, std::ios::app) << "longer";
    }
}

double wrong_factor(const char* variable) {
    return fault(variable) == nullptr ? 1 : std::strtod(fault(variable), nullptr);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the system's headers use reserved names
extern "C" {

int rename(const char* from, const char* to) noexcept {
    count_change();
    return real<int(const char*, const char*)>("rename")(from, to);
}

int remove(const char* path) noexcept {
    count_change();
    return real<int(const char*)>("remove")(path);
}

int close(int descriptor) {
    const bool fails = fails_to_close(descriptor);
    return as_full_disk(fails, real<int(int)>("close")(descriptor));
}

int fclose(FILE* file) {
    const bool fails = fails_to_close(fileno(file));
    return as_full_disk(fails, real<int(FILE*)>("fclose")(file));
}

ssize_t read(int descriptor, void* buffer, size_t count) {
    const auto done =
        real<ssize_t(int, void*, size_t)>("read")(descriptor, buffer, std::min(count, most_at_once));
    if (done > 0) disturb(descriptor);
    return done;
}

ssize_t pread(int descriptor, void* buffer, size_t count, off_t offset) {
    const auto done = real<ssize_t(int, void*, size_t, off_t)>("pread")(
        descriptor, buffer, std::min(count, most_at_once), offset);
    if (done > 0) disturb(descriptor);
    return done;
}

int tcgetattr(int descriptor, termios* modes) noexcept {
    const int status = real<int(int, termios*)>("tcgetattr")(descriptor, modes);
    if (fault("FAULT_BAUD") != nullptr) cfsetspeed(modes, B9600);
    return status;
}

double atan(double x) noexcept {
    static auto* const right = real<double(double)>("atan");
    static const double factor = wrong_factor("FAULT_ATAN");
    return factor * right(x);
}

double cbrt(double x) noexcept {
    static auto* const right = real<double(double)>("cbrt");
    static const double factor = wrong_factor("FAULT_CBRT");
    return factor * right(x);
}
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
