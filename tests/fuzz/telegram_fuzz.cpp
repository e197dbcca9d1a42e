// A libFuzzer target: any bytes as telegrams of several layouts, and as a recorder's log. tools/fuzz runs it.
#include <cstdint>
#include <cstdlib>

#include "hardware/log/recorded_log.hpp"
#include "hardware/telegram/line_splitter.hpp"
#include "hardware/telegram/telegram.hpp"

namespace spinwind::fuzz {
namespace {

std::vector<TelegramLayout> layouts() {
    std::vector<TelegramLayout> all(4);
    all[0].entries = {{field::time, ""}, {field::v1, ""}, {field::ignore, ""}, {field::status, ""}};
    all[1].entries = {{field::x, "x"}, {field::y, "y"}, {field::temperature, "t"}};
    all[1].prefixes = {{"M:", 0}, {"D:", 2}};
    all[2].entries = {{field::date, ""}, {field::time, ""}, {field::speed, ""}};
    all[2].date_order = DateOrder::day_first;
    all[2].decimal = ',';
    all[1].separator = all[2].separator = ' ';
    all[3].entries = {{field::time, ""}, {field::yaw, ""}};
    all[3].date_order = std::nullopt;
    return all;
}

/// What was read must be read again from the emulator's spelling of it.
void check_line(std::string_view line) {
    static const auto all = layouts();
    for (const auto& layout : all) {
        Telegram telegram;
        if (parse_telegram(line, layout, telegram)) continue;
        const auto time = telegram.time;
        if (time && (*time < Time{} || *time > Time(std::chrono::years(1000)))) continue;
        if (parse_telegram(format_telegram(telegram, layout), layout, telegram)) std::abort();
        if (layout.date_order && telegram.time != time) std::abort();
    }
    LogRecord record;
    if (parse_log_line(line, record) && record.bytes.size() > line.size()) std::abort();
}

}  // namespace
}  // namespace spinwind::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    spinwind::LineSplitter splitter(100);
    splitter.feed(bytes.substr(0, size / 2), spinwind::fuzz::check_line);
    splitter.feed(bytes.substr(size / 2), spinwind::fuzz::check_line);
    return 0;
}
