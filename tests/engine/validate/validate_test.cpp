#include "engine/validate/validate.hpp"

#include <cmath>
#include <limits>
#include <spinwind/mann.hpp>
#include <stdexcept>

#include "engine/core/statistics.hpp"
#include "engine/core/work.hpp"
#include "engine/report/report.hpp"
#include "engine/simulate/model/target.hpp"
#include "engine/simulate/simulate.hpp"
#include "mann/simd/threads.hpp"
#include "tests/engine/small_runs.hpp"

namespace spinwind::test {
namespace {

using validate::ComparedValues;

Dataset record_of(const std::function<ComparedValues(validate::Context&)>& compare) {
    Listener listener;
    return validate::run_checks({{"area", "name", "Method.", "source", "Reason.", compare}}, listener, 1);
}

std::string verdict_on(const ComparedValues& values) {
    return record_of([&values](validate::Context&) { return values; }).attribute_text("verdict");
}

ComparedValues one_value(double result, double expected) {
    ComparedValues compared;
    compared.add("value", result, expected, {0.1, "m/s"});
    return compared;
}

/// What the vector code of the Mann generator gives, in a box and in the threads of a simulation.
std::pair<std::vector<float>, std::vector<double>> bits_of_mann_turbulence() {
    Listener listener;
    std::vector<float> box;
    run_stoppable(listener, 3, [&box] {
        mann::Generator generator({}, {{64, 8, 8}, {4, 8, 8}});
        const auto u = generator.generate(1).components[0];
        box.assign(u.begin(), u.end());
    });
    return {box, simulate(small_scenario(), listener, {2, "scalar"}).numbers("deviation")};
}

}  // namespace

TEST_CASE("each check of the validation passes, and fails if a result moves just beyond its tolerance") {
    Listener listener;
    validate::Context context(find_target("auto").name, listener);
    for (const validate::Check& check : validate::all_checks()) {
        CAPTURE(check.name);
        const ComparedValues found = check.compare(context);
        REQUIRE(verdict_on(found) == "pass");
        for (const std::size_t index : {std::size_t{0}, found.values.size() / 2, found.values.size() - 1}) {
            for (const double tolerances : {-1.01, 0.99, 1.01, no_value}) {
                CAPTURE(index, tolerances);
                ComparedValues moved = found;
                auto& [quantity, result, expected, tolerance] = moved.values[index];
                result = expected + tolerances * tolerance.limit * (tolerance.is_relative ? expected : 1);
                CHECK(verdict_on(moved) == (std::abs(tolerances) < 1 ? "pass" : "fail"));
            }
        }
    }
}

TEST_CASE("a check that has nothing to compare fails") {
    constexpr double infinite = std::numeric_limits<double>::infinity();
    CHECK(verdict_on(one_value(1, 1)) == "pass");
    CHECK(verdict_on({}) == "fail");
    CHECK(verdict_on(one_value(1, no_value)) == "fail");
    CHECK(verdict_on(one_value(infinite, infinite)) == "fail");
    const Dataset too_few = record_of([](validate::Context&) {
        ComparedValues compared;
        compared.add("speed", validate::Numbers{1}, validate::Numbers{1, 2}, {0.1, "m/s"});
        return compared;
    });
    CHECK(too_few.attribute_text("verdict") == "fail");
    CHECK(contains(too_few.texts("problem").at(0), "1 values of speed, but 2 are expected"));
}

TEST_CASE("an error within a check fails it on that target alone, and the report says so first") {
    const std::string last = vector_targets().back().name;
    const Dataset record = record_of([&last](validate::Context& context) {
        if (context.target == last) throw std::logic_error("it broke");
        return one_value(1, 1);
    });
    std::vector<std::string> verdicts(vector_targets().size() - 1, "pass");
    verdicts.insert(verdicts.end(), {"fail", ""});
    CHECK(record.texts("verdict") == verdicts);
    const std::string page =
        report::report_bytes(report::document_of(record, "test", "1"), ReportFormat::html);
    CHECK(page.find("FAILED: 1 of 1 check failed") < page.find("<table"));
    CHECK(contains(page, "failed on " + last + ". The check ended with an error: it broke"));
}

TEST_CASE("a request to stop ends the validation, and is no failed check") {
    CHECK_THROWS_AS(record_of([](validate::Context&) -> ComparedValues { throw Stopped("on request"); }),
                    Stopped);
}

TEST_CASE("a check really runs on its kernel target, and leaves the choice of the process alone") {
    const auto usual = bits_of_mann_turbulence();
    std::vector<decltype(bits_of_mann_turbulence())> by_highway;
    on_every_target([&by_highway] { by_highway.push_back(bits_of_mann_turbulence()); });
    decltype(by_highway) in_checks;
    record_of([&in_checks](validate::Context&) {
        in_checks.push_back(bits_of_mann_turbulence());
        return one_value(1, 1);
    });
    CHECK((in_checks == by_highway));
    if (find_target("auto").name.starts_with("avx")) {  // its fused multiply-add rounds differently
        CHECK((in_checks.front().first != in_checks.back().first));
        CHECK((in_checks.front().second != in_checks.back().second));
    }
    CHECK(mann::instruction_set_in_use() == 0);
    CHECK((bits_of_mann_turbulence() == usual));
}

}  // namespace spinwind::test
