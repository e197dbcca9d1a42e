#pragma once

#include <stdexcept>
#include <string>

namespace spinwind {

/// How work talks to its caller. This class itself is silent and never stops the work: override what you
/// need. The first three functions are called on the thread that started the work.
class Monitor {
public:
    virtual ~Monitor() = default;

    /// A warning about the input or the result. The results hold it too.
    virtual void warning(const std::string& /*text*/) {}

    /// A line for a log, such as the number of threads.
    virtual void note(const std::string& /*text*/) {}

    /// The first call tells how much was done before, by a run that is resumed. The total may grow.
    virtual void progress(double /*done*/, double /*total*/) {}

    /// Is asked very often, and from any thread. Once it is true, the work ends by throwing Stopped.
    [[nodiscard]] virtual bool stop_requested() const { return false; }
};

/// The work has ended on request. Its unfinished files are removed, and earlier files are untouched.
class Stopped : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace spinwind
