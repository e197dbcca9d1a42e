#include <fmt/format.h>

#include <array>
#include <memory>

#include "engine/io/yaml/json_schema.hpp"
#include "engine/measure/campaign/campaign.hpp"
#include "engine/measure/fleet/simulated_farm.hpp"
#include "engine/run/starting_files.hpp"
#include "engine/simulate/scenario/parse.hpp"
#include "example_files.hpp"
#include "hardware/samples/box.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {
namespace {

struct Start {
    const char *kind, *next_step;
    const KeyTable& (*keys)();
};
constexpr std::array<Start, 4> starts{{{"scenario", "spinwind simulate {} -o out", scenario_keys},
                                       {"campaign", "spinwind measure {} -o out", measure::campaign_keys},
                                       {"box", "spinwind sensor replay LOG --box {} -o out", box_keys},
                                       {"fleet", "spinwind measure {} -o out", measure::campaign_keys}}};

void add_kind_option(Command command, const std::string& help, std::size_t& start) {
    command.choice({"kind", "scenario|campaign|fleet|box", help, true},
                   {"scenario", "campaign", "box", "fleet"},
                   [&start](std::size_t choice) { start = choice; });
}

void write_start(const Start& start, const std::string& output) {
    std::vector<StartingFile> example;
    for (const auto& [kind, name, text] : example_files) {
        if (kind == start.kind) example.push_back({name, text});
    }
    const bool is_fleet = std::string_view(start.kind) == "fleet";
    const std::string farm = is_fleet ? measure::simulated_farm_table() : "";
    if (is_fleet) example.push_back({"simulated-farm.csv", farm});
    TerminalMonitor monitor;
    const auto file = write_starting_files(start.kind, example, start.keys(), output, monitor);
    monitor.note("Edit the YAML file, and run: " + fmt::format(fmt::runtime(start.next_step), file.string()));
}

}  // namespace

void add_init(Command program) {
    struct Options {
        std::size_t start = 0;
        std::string output;
    };
    auto options = std::make_shared<Options>();
    const auto command = program.subcommand("init", "Write a commented file to start from");
    add_kind_option(command, "The kind of file. A campaign and a fleet come with simulated records",
                    options->start);
    command.text({"-o,--output", "FILE",
                  "The file to write, or a folder for it. Default: scenario.yaml, campaign.yaml, fleet.yaml "
                  "or box.yaml"},
                 options->output);
    command.example("spinwind init scenario -o my-turbine.yaml");
    command.action([options] { write_start(starts[options->start], options->output); });
}

void add_schema(Command program) {
    auto start = std::make_shared<std::size_t>();
    const auto command = program.subcommand("schema", "Print the JSON Schema of a YAML file, for editors");
    add_kind_option(command, "The kind of file", *start);
    command.example("spinwind schema scenario > scenario.schema.json");
    command.action([start] { show(json_schema(starts[*start].keys())); });
}

}  // namespace spinwind
