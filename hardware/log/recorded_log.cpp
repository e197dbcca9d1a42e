#include "hardware/log/recorded_log.hpp"

#include <fmt/format.h>

#include <charconv>

namespace spinwind {

std::string log_line(Time arrival, bool is_event, std::string_view bytes) {
    std::string line = time_text(arrival, 6) + (is_event ? '!' : ' ');
    for (const char letter : bytes) {
        if (letter == '\n' || letter == '\r') {
            line += letter == '\n' ? "\\n" : "\\r";
        } else if (letter >= ' ' && letter <= '~' && letter != '\\') {
            line += letter;
        } else {
            line += fmt::format("\\x{:02x}", static_cast<unsigned char>(letter));
        }
    }
    return line + '\n';
}

bool parse_log_line(std::string_view line, LogRecord& record) {
    constexpr std::size_t stamp_length = 27;
    const auto arrival = parse_time(line.substr(0, stamp_length));
    if (!arrival || line.size() <= stamp_length || (line[stamp_length] != ' ' && line[stamp_length] != '!'))
        return false;
    record.arrival = *arrival;
    record.is_event = line[stamp_length] == '!';
    record.bytes.clear();
    line.remove_prefix(stamp_length + 1);
    for (auto escape = line.find('\\'); escape != std::string_view::npos; escape = line.find('\\')) {
        record.bytes += line.substr(0, escape);
        line.remove_prefix(escape + 1);
        unsigned char byte = line.starts_with('n') ? '\n' : '\r';
        const bool is_hex = line.size() >= 3 && line[0] == 'x' &&
                            std::from_chars(&line[1], line.data() + 3, byte, 16).ptr == line.data() + 3;
        if (!is_hex && !line.starts_with('n') && !line.starts_with('r')) return false;
        record.bytes += static_cast<char>(byte);
        line.remove_prefix(is_hex ? 3 : 1);
    }
    record.bytes += line;
    return true;
}

}  // namespace spinwind
