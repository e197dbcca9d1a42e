#include "engine/core/time.hpp"

#include <ctime>

#include "engine/core/written_time.hpp"
#include "engine/io/table/time_format.hpp"
#include "tests/property.hpp"

namespace spinwind::test {

TEST_CASE("times are read in their usual spellings, and torn ones are not") {
    const Time noon{std::chrono::seconds(1'772'366'400)};  // 2026-03-01T12:00:00Z
    for (const char* text :
         {"2026-03-01T12:00:00Z", "2026-03-01 12:00", "2026/3/1 13:30:00.000+01:30",
          "2026-03-01T07:00:00,0-0500", "2026-03-01 12:00:00 PM", "2026-03-01 12:00:00 UTC"})
        CHECK(parse_time(text) == noon);
    CHECK(parse_time("1.3.2026 14:00", DateOrder::day_first, std::chrono::hours(2)) == noon);
    CHECK(parse_time("02/28/2026 24:00", DateOrder::month_first) == noon - std::chrono::hours(12));
    for (const char* text :
         {"", "26-03-01T12:00:00Z", "2026-02-29T12:00:00Z", "2026-03-01T12:0", "2026-03-01T12:00:00.",
          "2026-03-01T25:00", "2026-03-01T12:00:00Zx", "2026-03-01"})
        CHECK_FALSE(parse_time(text));
}

TEST_CASE("a time reads back as it was written") {
    check_property([] {
        const Time time(duration_of(any_between(-1e9, 4e9)) + duration_of(any_between(0, 1)));
        const auto order =
            *rc::gen::element(DateOrder::year_first, DateOrder::day_first, DateOrder::month_first);
        StampReader reader;
        for (const Time next :
             {time, time + duration_of(any_between(0, 20)), time + duration_of(any_between(0, 90))})
            RC_ASSERT((reader.read(time_text(next, 6, order), order, {}) == next));
    });
}

TEST_CASE("what the C library writes in a format is read back, with the format and without") {
    check_property([] {
        const auto seconds = static_cast<std::time_t>(any_between(0, 3.1e9));
        const std::string format = *rc::gen::element<std::string>(
            "%Y-%m-%d %H:%M:%S", "%d/%m/%y %I:%M:%S %p", "%a %d %B %Y %H.%M.%S", "%Y%m%d%H%M%S",
            "%d%m%Y_%H%M%S", "%Y %j %T", "%b %d, %Y %I:%M:%S%p", "%d %m %Y %H %M %S");
        std::tm parts{};
        gmtime_r(&seconds, &parts);
        std::array<char, 100> text{};
        strftime(text.data(), text.size(), format.c_str(), &parts);
        const WrittenTime none{};
        const Time time{std::chrono::seconds(seconds)};
        RC_ASSERT((parse_written_time(text.data()).value_or(none).clock[DateOrder::day_first] == time));
        RC_ASSERT(
            (parse_formatted_time(text.data(), expanded_time_format(format)).value_or(none).clock.latest() ==
             time));
    });
}

TEST_CASE("numbers, versions and torn stamps are no times") {
    for (const char* text :
         {"8.25", "2026.073", "1773446400", "12:10:00", "7.840.1", "-2026-03-14", "2026-03-14 12:1",
          "2026-03-14 12:", "2026-03-14 13:00 PM", "2026-03-14 24:01", "2026-02-30", "14 Mat 2026"}) {
        CAPTURE(text);
        CHECK_FALSE(parse_written_time(text));
    }
}

}  // namespace spinwind::test
