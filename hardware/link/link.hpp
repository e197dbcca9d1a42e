#pragma once

#include <chrono>
#include <memory>
#include <spinwind/monitor.hpp>
#include <string>
#include <string_view>

namespace spinwind {

struct SerialSettings {
    unsigned baud = 9600, data_bits = 8;
    char parity = 'n';  ///< Or 'e' or 'o'.
    bool two_stop_bits = false;
};

/// A serial line or a TCP connection. Whatever fails, its end included, is a std::system_error.
class Link {
public:
    Link() = default;
    Link(const Link&) = delete;
    Link& operator=(const Link&) = delete;
    virtual ~Link() = default;

    /// What arrives within `patience`, which may be nothing. It is valid until the next call.
    [[nodiscard]] virtual std::string_view read(std::chrono::milliseconds patience) = 0;
    virtual void write(std::string_view bytes) = 0;
    /// Returns once what was written has left.
    virtual void drain() = 0;
};

/// Throws InputError if the device is no serial port, or does not take the settings.
[[nodiscard]] std::unique_ptr<Link> open_serial(const std::string& device, const SerialSettings& settings);
[[nodiscard]] std::unique_ptr<Link> connect_tcp(const std::string& host, unsigned port);

/// These two tell the monitor where they wait, and return once a reader has come. Port 0 is any free
/// one.
[[nodiscard]] std::unique_ptr<Link> accept_on_loopback(unsigned port, Monitor& monitor);
[[nodiscard]] std::unique_ptr<Link> open_pseudo_terminal(Monitor& monitor);

}  // namespace spinwind
