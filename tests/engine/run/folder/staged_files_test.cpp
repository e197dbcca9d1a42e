#include "engine/run/folder/staged_files.hpp"

#include <map>
#include <random>

#include "engine/io/files/file_bytes.hpp"
#include "tests/support.hpp"

namespace spinwind::test {
namespace {

Monitor no_monitor;

namespace fs = std::filesystem;

void publish(const fs::path& folder, const std::map<std::string, std::string>& texts) {
    const OutputFolder output({folder, "test", "test", {"a", "b", "c"}, {}, {"a", "b", "c"}}, no_monitor);
    StagedFiles files(output);
    for (const auto& [name, text] : texts) files.stage_bytes(name, text);
    files.publish();
}

std::multiset<std::string> visible_texts(const fs::path& folder) {
    std::multiset<std::string> texts;
    for (const auto& entry : fs::directory_iterator(folder)) {
        if (!entry.path().filename().string().starts_with('.')) texts.insert(read_bytes(entry, 100));
    }
    return texts;
}

}  // namespace

TEST_CASE("staged files replace earlier ones only when they are published") {
    const ScratchFolder folder;
    publish(folder.path(), {{"a", "old"}});
    const OutputFolder output({folder.path(), "test", "test", {"a"}, {}}, no_monitor);
    const auto count_files = [&folder] { return std::distance(fs::directory_iterator(folder.path()), {}); };
    const auto before = count_files();
    StagedFiles(output).stage_bytes("a", "abandoned");
    CHECK(count_files() == before);

    StagedFiles files(output);
    files.stage_bytes("a", "new");
    CHECK(read_bytes(folder.path() / "a", 10) == "old");
    files.publish();
    CHECK(visible_texts(folder.path()) == std::multiset<std::string>{"new"});
}

TEST_CASE("one claim on a folder excludes another of the same name until it ends") {
    const ScratchFolder folder;
    const auto claim = [&folder](const char* name) {
        return refusal([&] { const OutputFolder output({folder.path(), name, "test", {}, {}}, no_monitor); });
    };
    {
        const OutputFolder first({folder.path(), "results", "test", {}, {}}, no_monitor);
        CHECK(contains(claim("results"), "another run"));
        CHECK(claim("other").empty());
    }
    CHECK(claim("results").empty());
}

TEST_CASE("after any series of runs and edits, a folder holds the last run and all that the user wrote") {
    std::mt19937 random(1);
    const ScratchFolder folder;
    std::multiset<std::string> users_texts;
    for (int step = 0; step < 60; ++step) {
        std::map<std::string, std::string> texts{{"a", "run " + std::to_string(step)}};
        for (const std::string name : {"a", "b", "c"}) {
            if (random() % 2 == 0) texts[name] = name + " of run " + std::to_string(step);
            if (random() % 4 != 0) continue;
            if (fs::exists(folder.path() / name)) users_texts.erase(read_bytes(folder.path() / name, 100));
            folder.write(name, *users_texts.insert(name + " of the user " + std::to_string(step)));
        }
        publish(folder.path(), texts);
        auto expected = users_texts;
        for (const auto& [name, text] : texts) {
            expected.insert(text);
            REQUIRE(read_bytes(folder.path() / name, 100) == text);
        }
        REQUIRE(visible_texts(folder.path()) == expected);
    }
}

}  // namespace spinwind::test
