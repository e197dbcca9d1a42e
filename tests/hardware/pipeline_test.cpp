#include "hardware/samples/pipeline.hpp"

#include <algorithm>
#include <set>

#include "engine/spinner/angular_form.hpp"
#include "hardware/log/recorded_log.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

struct Collector final : SampleSink {
    std::vector<Sample> samples;
    std::multiset<std::size_t> left_out;

    void add(const Sample& sample) override { samples.push_back(sample); }
    void reject(LogPlace place, Fault fault, std::string_view /*detail*/) override {
        if (fault != Fault::gap) left_out.insert(place.line);
    }
    [[nodiscard]] bool is_closed(Time /*time*/) const override { return false; }
};

WindVector any_wind() {
    return {any_between(-20, 20), any_between(-20, 20), any_between(-5, 5)};
}

std::size_t any_below(std::size_t end) {
    return static_cast<std::size_t>(any_between(0, static_cast<double>(end) - 1e-3));
}

}  // namespace

TEST_CASE("the linear transforms are the paper's, and internal factors are undone exactly") {
    check_property([] {
        const SpinnerConstants constants{any_between(0.3, 2), any_between(0.3, 3), any_between(-0.2, 0.2)};
        const WindVector wind = any_wind();
        const double azimuth = any_between(-7, 7);
        const auto speeds = Conversion(constants).path_speeds(wind, Azimuth::of(azimuth));
        const auto expected =
            angular_form::path_speeds(Rotation(constants.tilt).upwards(wind), azimuth, constants);
        const InternalFactors factors{{any_between(0.9, 1.1), 1, 0.97}, {1.05, any_between(0.9, 1.1), 1}};
        const auto back =
            Conversion(constants).wind(factors.corrected(factors.distorted(speeds)),
                                       sensed_gravity(accelerations(Azimuth::of(azimuth))).azimuth);
        for (std::size_t i = 0; i < 3; ++i) RC_ASSERT(std::abs(speeds[i] - expected[i]) < 1e-10);
        RC_ASSERT(std::hypot(back.x - wind.x, back.y - wind.y, back.z - wind.z) < 1e-10);
    });
}

TEST_CASE("any bytes come back from a recorder's log") {
    check_property([] {
        const auto bytes = *rc::gen::container<std::string>(rc::gen::arbitrary<char>());
        const std::string line = log_line(Time(Duration(123'456'789)), false, bytes);
        LogRecord record;
        RC_ASSERT(line.find_first_of("\r\n") == line.size() - 1);
        RC_ASSERT(parse_log_line(std::string_view(line).substr(0, line.size() - 1), record));
        RC_ASSERT(record.bytes == bytes);
    });
}

TEST_CASE("lines are the same however the stream is cut") {
    check_property([] {
        const auto stream =
            *rc::gen::container<std::string>(rc::gen::element('a', 'b', 'c', 'd', '\r', '\n'));
        const auto lines_in_pieces_of = [&stream](std::size_t size) {
            std::vector<std::string> lines;
            LineSplitter splitter(4);
            for (std::size_t at = 0; at < stream.size(); at += size)
                splitter.feed(std::string_view(stream).substr(at, size),
                              [&](auto line) { lines.emplace_back(line); });
            lines.push_back(splitter.take_unfinished());
            return lines;
        };
        RC_ASSERT(lines_in_pieces_of(1 + any_below(7)) == lines_in_pieces_of(1000));
    });
}

TEST_CASE("stray stamps cost only their own telegrams") {
    check_property([] {
        Collector sink;
        ClockFilter filter(sink, std::chrono::milliseconds(100), std::chrono::milliseconds(50), 1);
        std::multiset<std::size_t> strays;
        for (std::size_t line = 0; line < 300; ++line) {
            Sample sample;
            sample.sequence = sample.place.line = line;
            sample.time = Time(std::chrono::hours(9000) + std::chrono::milliseconds(100) * line);
            if (line % 3 == 1 && line < 290 && any_below(6) == 0) {
                sample.time += duration_of(*rc::gen::element(-86400.0, -600.0, 0.5, 7.0, 3600.0, 1e8));
                strays.insert(line);
            }
            filter.add(sample);
        }
        filter.finish();
        RC_ASSERT(sink.left_out == strays);
        RC_ASSERT(sink.samples.size() + strays.size() == 300);
    });
}

TEST_CASE("whatever the stamps, every telegram is counted once and no moment twice") {
    check_property([] {
        Collector sink;
        ClockFilter filter(sink, std::chrono::milliseconds(100), std::chrono::milliseconds(50), 1);
        Sample sample;
        for (std::size_t line = 0; line < 400; ++line) {
            sample.sequence = sample.place.line = line;
            sample.time += std::chrono::milliseconds(100) *
                           (any_below(25) == 0 ? *rc::gen::element(-300, -40, 0, 25, 200) : 1);
            filter.add(sample);
        }
        filter.finish();
        std::set<Time> times;
        for (const auto& kept : sink.samples) times.insert(kept.time);
        RC_ASSERT(times.size() == sink.samples.size());
        RC_ASSERT(sink.samples.size() + sink.left_out.size() == 400);
    });
}

}  // namespace spinwind::test
