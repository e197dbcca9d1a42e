#include "tests/support.hpp"

#include <hwy/targets.h>

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <system_error>

#include "engine/core/error.hpp"
#include "engine/io/yaml/yaml_tree.hpp"
#include "hardware/telegram/telegram.hpp"

namespace spinwind::test {

std::vector<std::map<std::string, double>> expected_rows(const std::string& name) {
    std::ifstream file(source_folder / "tests/data/expected" / name);
    std::string header;
    std::getline(file, header);
    std::vector<std::map<std::string, double>> rows;
    for (std::string line; std::getline(file, line);) {
        std::istringstream names(header);
        std::istringstream cells(line);
        auto& row = rows.emplace_back();
        for (std::string column, cell; std::getline(names, column, ',') && std::getline(cells, cell, ',');)
            row[column] = std::stod(cell);
    }
    ensure(!rows.empty(), "the expected table has rows");
    return rows;
}

std::string refusal(const std::function<void()>& action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

Settings settings_from(const std::string& yaml) {
    return {parse_yaml(yaml, "test.yaml")};
}

void on_every_target(const std::function<void()>& check) {
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        CAPTURE(hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(target);
        check();
        hwy::SetSupportedTargetsForTest(0);
    }
}

ScratchFolder::ScratchFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "spinwind-XXXXXX";
    ensure(mkdtemp(pattern.data()) != nullptr, "a temporary folder can be made");
    path_ = pattern;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path ScratchFolder::write(const std::filesystem::path& name,
                                           const std::string& bytes) const {
    auto file = path_ / name;
    std::filesystem::create_directories(file.parent_path());
    std::ofstream(file, std::ios::binary) << bytes;
    return file;
}

}  // namespace spinwind::test
