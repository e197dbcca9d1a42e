#include "engine/io/staged_files.hpp"

#include "engine/io/file_bytes.hpp"
#include "engine/io/output_folder.hpp"
#include "tests/support.hpp"

namespace spinwind::test {

TEST_CASE("staged files replace earlier ones only when they are published") {
    const ScratchFolder folder;
    const auto file = folder.write("a.csv", "old");
    StagedFiles().stage_bytes(file, "abandoned");
    CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);

    StagedFiles files;
    files.stage_bytes(file, "new");
    CHECK(read_bytes(file, 10) == "old");
    files.publish();
    CHECK(read_bytes(file, 10) == "new");
}

TEST_CASE("one claim on a folder excludes another of the same name until it ends") {
    const ScratchFolder folder;
    const auto claim = [&folder](const char* name) {
        return refusal([&] { OutputClaim(folder.path(), name); });
    };
    {
        const OutputClaim first(folder.path(), "results");
        CHECK(contains(claim("results"), "another run"));
        CHECK(claim("other").empty());
    }
    CHECK(claim("results").empty());
}

}  // namespace spinwind::test
