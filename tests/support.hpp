#pragma once

// Debian 12 has Catch2 2.13, and newer systems have version 3.
#if __has_include(<catch2/catch_all.hpp>)
#include <catch2/catch_all.hpp>

#else
#include <catch2/catch.hpp>
#endif

#include <filesystem>
#include <functional>
#include <map>
#include <string>
#include <vector>

#include "engine/core/settings.hpp"

namespace spinwind::test {

using Catch::Matchers::WithinAbs;
using Catch::Matchers::WithinRel;

inline const std::filesystem::path source_folder = SPINWIND_SOURCE_DIR;

/// The rows of a table of numbers in tests/data/expected, read without the product's own reader.
[[nodiscard]] std::vector<std::map<std::string, double>> expected_rows(const std::string& name);

/// The message of the InputError that `action` throws; empty if it throws none.
[[nodiscard]] std::string refusal(const std::function<void()>& action);

[[nodiscard]] inline bool contains(const std::string& text, const std::string& part) {
    return text.find(part) != std::string::npos;
}

/// Settings from YAML text, which messages call test.yaml.
[[nodiscard]] Settings settings_from(const std::string& yaml);

/// Keeps the warnings that it is given.
struct Listener : Monitor {
    std::vector<std::string> warnings;

    void warning(const std::string& text) override { warnings.push_back(text); }
};

/// Runs `check` once on each Highway target that the CPU has.
void on_every_target(const std::function<void()>& check);

/// A new folder that is removed with its contents.
class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    std::filesystem::path write(const std::filesystem::path& name, const std::string& bytes) const;
    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path path_;
};

}  // namespace spinwind::test
