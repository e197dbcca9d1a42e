#include "hardware/link/link.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>

#include <array>
#include <asio/connect.hpp>
#include <asio/io_context.hpp>
#include <asio/ip/tcp.hpp>
#include <asio/posix/stream_descriptor.hpp>
#include <asio/serial_port.hpp>
#include <asio/write.hpp>
#include <functional>
#include <system_error>
#include <thread>

#include "engine/core/error.hpp"
#include "engine/io/files/file.hpp"
#include "hardware/telegram/telegram.hpp"

namespace spinwind {
namespace {

using asio::ip::tcp;
using namespace std::chrono_literals;

void check_call(int status) {
    if (status < 0) throw std::system_error(errno, std::generic_category());
}

template <class Stream>
struct StreamLink final : Link {
    asio::io_context context;
    Stream stream{context};
    std::array<char, 4096> buffer{};
    std::function<void()> wait_until_sent = [] {};

    /// Runs the operation that was started, and calls `give_up` if it takes longer than `patience`.
    void run(std::chrono::milliseconds patience, const std::function<void()>& give_up) {
        context.restart();
        context.run_for(patience);
        if (context.stopped()) return;
        give_up();
        context.run();
    }

    std::string_view read(std::chrono::milliseconds patience) override {
        std::error_code outcome;
        std::size_t count = 0;
        stream.async_read_some(asio::buffer(buffer), [&](std::error_code error, std::size_t bytes) {
            outcome = error;
            count = bytes;
        });
        run(patience, [this] { stream.cancel(); });
        if (outcome && outcome != asio::error::operation_aborted) throw std::system_error(outcome);
        return {buffer.data(), count};
    }

    void write(std::string_view bytes) override {
        std::error_code error;
        asio::write(stream, asio::buffer(bytes), error);
        if (error) throw std::system_error(error);
    }

    void drain() override { wait_until_sent(); }
};

/// A driver may report success and keep another value, so the option is read back.
template <class Option>
bool takes_option(asio::serial_port& port, Option wanted) {
    std::error_code error;
    port.set_option(wanted, error);
    Option found;
    if (!error) port.get_option(found, error);
    if (error && error != asio::error::invalid_argument) throw std::system_error(error);
    return !error && found.value() == wanted.value();
}

bool takes_framing(asio::serial_port& port, const SerialSettings& settings) {
    using Port = asio::serial_port;
    const auto parity = settings.parity == 'e' ? Port::parity::even : Port::parity::odd;
    return takes_option(
               port, Port::stop_bits(settings.two_stop_bits ? Port::stop_bits::two : Port::stop_bits::one)) &&
           takes_option(port, Port::character_size(settings.data_bits)) &&
           takes_option(port, Port::parity(settings.parity == 'n' ? Port::parity::none : parity));
}

/// Such a port, as the emulator's, passes whole bytes and has no framing.
bool is_pseudo_terminal(const std::string& device) {
    std::error_code ignored;
    return std::filesystem::canonical(device, ignored).parent_path() == "/dev/pts";
}

/// The master of a pseudo-terminal is hung up while nobody has its other end open.
bool has_reader(int master) {
    pollfd state{master, POLLOUT, 0};
    return poll(&state, 1, 0) >= 0 && (state.revents & POLLHUP) == 0;
}

}  // namespace

std::unique_ptr<Link> open_serial(const std::string& device, const SerialSettings& settings) {
    using Port = asio::serial_port;
    auto link = std::make_unique<StreamLink<Port>>();
    Port& port = link->stream;
    std::error_code error;
    port.open(device, error);
    if (error.value() == ENOTTY) throw InputError({device}, "this is not a serial port. Check its name.");
    if (error) throw std::system_error(error);
    // Two readers would each get a part of the bytes.
    if (flock(port.native_handle(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        throw std::system_error(EBUSY, std::generic_category());
    if (!takes_option(port, Port::baud_rate(settings.baud))) {
        throw InputError({device},
                         fmt::format("the port does not support {} baud. Set serial.baud to a standard rate "
                                     "that both the box and the port have, such as 9600, 57600 or 115200.",
                                     settings.baud));
    }
    port.set_option(Port::flow_control(Port::flow_control::none));
    if (!is_pseudo_terminal(device) && !takes_framing(port, settings)) {
        throw InputError({device},
                         "the port does not support the data bits, parity or stop bits of serial.framing. "
                         "Set the box to 8N1, or use another port.");
    }
    link->wait_until_sent = [descriptor = port.native_handle()] { tcdrain(descriptor); };
    return link;
}

std::unique_ptr<Link> connect_tcp(const std::string& host, unsigned port) {
    auto link = std::make_unique<StreamLink<tcp::socket>>();
    std::error_code outcome;
    asio::async_connect(
        link->stream, tcp::resolver(link->context).resolve(host, std::to_string(port)),
        [&outcome](std::error_code error, const tcp::endpoint& /*reached*/) { outcome = error; });
    link->run(2s, [&link] { link->stream.close(); });
    if (outcome)
        throw std::system_error(outcome == asio::error::operation_aborted ? asio::error::timed_out : outcome);
    return link;
}

std::unique_ptr<Link> accept_on_loopback(unsigned port, Monitor& monitor) {
    auto link = std::make_unique<StreamLink<tcp::socket>>();
    tcp::acceptor acceptor(link->context,
                           {asio::ip::address_v4::loopback(), static_cast<asio::ip::port_type>(port)});
    monitor.note(fmt::format("Waiting on 127.0.0.1:{}", acceptor.local_endpoint().port()));
    acceptor.accept(link->stream);
    return link;
}

std::unique_ptr<Link> open_pseudo_terminal(Monitor& monitor) {
    auto link = std::make_unique<StreamLink<asio::posix::stream_descriptor>>();
    const int master = posix_openpt(O_RDWR | O_NOCTTY);
    check_call(master);
    link->stream.assign(master);
    std::array<char, 256> buffer{};
    check_call(grantpt(master) == 0 && unlockpt(master) == 0 &&
                       ptsname_r(master, buffer.data(), buffer.size()) == 0
                   ? 0
                   : -1);
    const std::string name = buffer.data();
    {
        const File other_end(name, O_RDWR | O_NOCTTY);
        termios modes{};
        check_call(tcgetattr(other_end.descriptor(), &modes));
        cfmakeraw(&modes);
        check_call(tcsetattr(other_end.descriptor(), TCSANOW, &modes));
    }
    monitor.note(fmt::format("Waiting on {}", name));
    while (!has_reader(master)) std::this_thread::sleep_for(20ms);
    // Closing the master discards what is unread. The kernel hands it over in parts, so empty must last.
    link->wait_until_sent = [master, name] {
        for (int empty_looks = 0; empty_looks < 5 && has_reader(master); std::this_thread::sleep_for(40ms)) {
            int unread = 0;
            check_call(ioctl(File(name, O_RDONLY | O_NOCTTY).descriptor(), FIONREAD, &unread));
            empty_looks = unread == 0 ? empty_looks + 1 : 0;
        }
    };
    return link;
}

}  // namespace spinwind
