#include "engine/core/time.hpp"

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

}  // namespace spinwind::test
