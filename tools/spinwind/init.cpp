#include <fmt/format.h>

#include <array>
#include <list>
#include <memory>

#include "engine/core/terminal.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/run/output_file.hpp"
#include "starting_files.hpp"
#include "tools/spinwind/command.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

struct Start {
    const char *kind, *next_step;
};

constexpr std::array<Start, 3> starts{{{"scenario", "spinwind simulate {} -o out"},
                                       {"campaign", "spinwind measure {} -o out"},
                                       {"box", "spinwind sensor replay LOG --box {} -o out"}}};

void refuse_to_overwrite(const fs::path& file, std::string_view text) {
    std::error_code ignored;
    if (fs::is_regular_file(file, ignored) && !fs::is_empty(file, ignored) &&
        read_bytes(file, SIZE_MAX) != text)
        throw InputError({file.string()},
                         "this file exists, and is left as it is. Move it, or choose another place with -o.");
}

/// The data that the YAML file names go beside it.
void write_start(const Start& start, fs::path file) {
    const auto usual_name = fmt::format("{}.yaml", start.kind);
    std::error_code ignored;
    if (!file.has_filename() || fs::is_directory(file, ignored)) file /= usual_name;
    std::vector<std::pair<fs::path, std::string_view>> wanted;
    for (const auto& [kind, name, text] : starting_files) {
        if (kind == start.kind)
            wanted.emplace_back(name.ends_with(".yaml") ? file : file.parent_path() / name, text);
    }
    std::list<OutputFile> outputs;
    for (const auto& [path, text] : wanted) {
        refuse_to_overwrite(path, text);
        outputs.emplace_back(path, path == file ? "a YAML file" : "a CSV table", std::vector<fs::path>{});
    }
    for (const auto& [path, text] : wanted) {
        outputs.front().write_unlisted(text);
        outputs.pop_front();
        say(fmt::format("Wrote {}", path.string()));
    }
    say(fmt::format("Edit the YAML file, and run: {}",
                    fmt::format(fmt::runtime(start.next_step), file.string())));
}

}  // namespace

void add_init(Command program) {
    struct Options {
        std::size_t start = 0;
        std::string output;
    };
    auto options = std::make_shared<Options>();
    const auto command = program.subcommand("init", "Write a commented file to start from");
    command.choice({"kind", "scenario|campaign|box", "A campaign comes with simulated records", true},
                   {"scenario", "campaign", "box"},
                   [&start = options->start](std::size_t choice) { start = choice; });
    command.text({"-o,--output", "FILE", "Or a folder. Default: scenario.yaml, campaign.yaml or box.yaml"},
                 options->output);
    command.example("spinwind init scenario -o my-turbine.yaml");
    command.action([options] { write_start(starts[options->start], options->output); });
}

}  // namespace spinwind
