#include <algorithm>
#include <cmath>
#include <spinwind/engine.hpp>

#include "engine/measure/measure.hpp"
#include "engine/report/formats/axis_ticks.hpp"
#include "engine/report/formats/drawing.hpp"
#include "engine/report/report.hpp"
#include "engine/simulate/simulate.hpp"
#include "mann/simd/threads.hpp"
#include "tests/engine/small_runs.hpp"
#include "tests/property.hpp"

namespace spinwind::test {
namespace {

const report::Table& table_titled(const report::Document& document, std::string_view start) {
    for (const report::Section* section : document.sections()) {
        for (const auto& table : section->tables) {
            if (table.title.starts_with(start)) return table;
        }
    }
    throw std::out_of_range("the report has no table " + std::string(start));
}

report::Document report_of(const Dataset& results) {
    return report::document_of(results, "results", "1.0");
}

}  // namespace

TEST_CASE("an uncertainty has two digits, and its value is rounded to the same place") {
    CHECK(report::uncertainty(0.0996).text == "0.10");
    CHECK(report::uncertainty(1234).text == "1200");
    CHECK(report::matched(8.12345, 0.0234).text == "8.123");
    CHECK(report::matched(-0.0001, 0.5).text == "0.00");
    CHECK(report::matched(no_value, 1).text.empty());
    check_property([] {
        const double u = std::pow(10.0, any_between(-5, 5));
        const double value = u * any_between(-1000, 1000);
        RC_ASSERT(std::abs(std::stod(report::uncertainty(u).text) - u) <= 0.05 * u);
        RC_ASSERT(std::abs(std::stod(report::matched(value, u).text) - value) <= 0.0503 * u);
    });
}

TEST_CASE("the ticks of an axis lie within it, and it holds its values") {
    check_property([] {
        const double scale = std::pow(10.0, any_between(-6, 6));
        const std::vector values{scale * any_between(-1, 1), no_value, scale * any_between(-1, 1)};
        const auto axis = report::ticks_for({}, values);
        RC_ASSERT(axis.ticks.size() >= 2U);
        for (const double value : {values[0], values[2], axis.ticks.front().value, axis.ticks.back().value})
            RC_ASSERT(axis.share(value) > -1e-9 && axis.share(value) < 1 + 1e-9);
    });
}

TEST_CASE("a simulation's report needs nothing but its dataset, and the shares of its budget add up") {
    Monitor silent;
    Dataset results =
        simulate(small_scenario("budget: {extra: [{name: Icing (winter), percent: 1}]}"), silent);
    results.attributes["scenario"] = "this is not: [YAML";
    const auto document = report_of(results);
    const auto& table = table_titled(document, "Budget of the horizontal wind speed at 6 m/s");
    const auto lines = std::span(table.rows).first(table.rows.size() - table.totals);
    CHECK(lines.back().at(0).text == "Icing (winter)");
    CHECK(lines.back().at(1).text == "1 % of U");
    CHECK(lines.back().at(3).text == "0.060");
    double shares = 0;
    for (const auto& line : lines) shares += line.at(4).value;
    CHECK_THAT(shares, WithinRel(100.0, 1e-9));
    CHECK(std::ranges::count(table_titled(document, "Contributions to u_Uhor, in m/s, part 2").header,
                             "Icing (winter)") == 1);
}

TEST_CASE("a campaign's report follows the checks' codes, and not their words") {
    Monitor silent;
    Dataset results = measure::measure(small_campaign(), silent);
    CHECK(contains(report_of(results).answer.paragraphs.front(), "NOT PASSED: database (incomplete)"));
    auto& outcomes = std::ranges::find(results.variables, "check_outcome", &Variable::name)->values;
    std::ranges::fill(std::get<std::vector<std::int64_t>>(outcomes), 0);
    CHECK(!contains(report_of(results).answer.paragraphs.front(), "NOT PASSED"));
}

TEST_CASE("a report of results that lack a variable is refused") {
    Monitor silent;
    Dataset results = measure::measure(small_campaign(), silent);
    std::erase_if(results.variables, [](const Variable& variable) { return variable.name == "curve_u_b"; });
    CHECK_THROWS_AS(report_of(results), std::out_of_range);
}

TEST_CASE("a user's text stays text in every format") {
    report::Document document{"<b>&_%|", "subtitle"};
    document.tables.add(report::table_of("Names", {{"Name", report::words({"a|b\\c"})}}));
    CHECK(contains(report::report_bytes(document, ReportFormat::html), "&lt;b&gt;&amp;_%|"));
    CHECK(contains(report::report_bytes(document, ReportFormat::latex), "\\&\\_"));
    CHECK(contains(report::report_bytes(document, ReportFormat::markdown), "a\\|b\\\\c"));
}

TEST_CASE("a line of any slope can be painted") {
    for (const double rise : {0.0, 0.01, 0.1, 0.3, 1.0, 3.0, 200.0, 1e4}) {
        report::Path line;
        line.add({{-50, 100}, {470, 100 + rise}});
        report::Drawing drawing{"A line", 420, 280};
        const auto empty = report::to_png(drawing);
        drawing.shapes.emplace_back(report::Stroke{line, report::text_ink, 1.5});
        CHECK((report::to_png(drawing) == empty) == (rise > 1000));  // the steepest passes outside
    }
}

TEST_CASE("a report can be stopped at each of its checks") {
    Monitor monitor;
    const Dataset results = measure::measure(small_campaign(), monitor);
    int checks = 0;
    int patience = 0;
    const auto make_report = [&](const mann::StopCheck& check) {
        mann::run_on_threads(1, check, [&results] { report_of(results); });
    };
    make_report([&checks] { ++checks; });
    REQUIRE(checks > 2);
    const mann::StopCheck stop_when_impatient = [&patience] {
        if (patience-- == 0) throw Stopped("Stopped.");
    };
    for (int last = 0; last < checks; ++last) {
        patience = last;
        CHECK_THROWS_AS(make_report(stop_when_impatient), Stopped);
    }
}

}  // namespace spinwind::test
