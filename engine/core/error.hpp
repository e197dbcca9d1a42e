#pragma once

#include <cstddef>
#include <spinwind/monitor.hpp>
#include <stdexcept>
#include <string>

namespace spinwind {

/// A place in the user's input: a file and line, or an option on the command line.
struct Location {
    std::string source;
    std::size_t line = 0;  ///< From 1; 0 when the whole source is meant.

    [[nodiscard]] std::string text() const {
        return line == 0 ? source : source + ":" + std::to_string(line);
    }
};

/// The user's mistake. The message gives the problem, its cause and a remedy.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
    InputError(const Location& where, const std::string& message)
        : std::runtime_error(where.text() + ": " + message) {}
};

/// A run has saved its work and ended before its results.
class StoppedEarly : public Stopped {
public:
    using Stopped::Stopped;
};

/// Guards against our own mistakes, in every build type. Users' input gets an InputError instead.
inline void ensure(bool condition, const char* expectation) {
    if (!condition) throw std::logic_error(std::string("internal error: expected that ") + expectation);
}

}  // namespace spinwind
