#include "engine/run/stored_results.hpp"

#include "engine/io/files/file_bytes.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/io/table/csv.hpp"
#include "engine/measure/measure.hpp"
#include "engine/report/terminal/printout.hpp"
#include "engine/run/result_folder.hpp"
#include "engine/simulate/simulate.hpp"
#include "tests/engine/small_runs.hpp"
#include "tests/support.hpp"

namespace spinwind::test {

TEST_CASE("results that are saved and read again give the same tables and printout") {
    Monitor silent;
    for (const Dataset& made :
         {simulate(
              small_scenario("budget: {extra: [{name: '=a, \"b\"', m_s: 0.1}]}\nmonte_carlo: {trials: 200}"),
              silent),
          measure::measure(small_campaign(), silent)}) {
        const ScratchFolder folder;
        save_results(made, folder.path(), silent);
        const Dataset read = read_results(folder.path() / result_file);
        REQUIRE(read.tables.size() == made.tables.size());
        for (std::size_t i = 0; i < made.tables.size(); ++i) {
            CHECK(to_csv(read, read.tables[i]) == to_csv(made, made.tables[i]));
            CHECK(read_bytes(folder.path() / made.tables[i].file, SIZE_MAX) == to_csv(made, made.tables[i]));
        }
        CHECK(report::printout(read) == report::printout(made));
    }
}

TEST_CASE("results of the first release describe themselves, and can be saved again") {
    Monitor silent;
    for (const char* kind : {"simulation", "campaign"}) {
        const auto stored = source_folder / "tests/data/format-1" / kind;
        const Dataset results = read_results(stored / result_file);
        CHECK(results.numbers("term_assumed").size() == results.texts("term").size());
        CHECK(contains(report::printout(results), "Stored"));
        const ScratchFolder folder;
        save_results(results, folder.path(), silent);
        for (const auto& table : read_results(folder.path() / result_file).tables)
            CHECK(read_bytes(folder.path() / table.file, SIZE_MAX) ==
                  read_bytes(stored / table.file, SIZE_MAX));
    }
}

}  // namespace spinwind::test
