#include <fmt/format.h>

#include <charconv>
#include <memory>

#include "engine/core/words.hpp"
#include "engine/run/simulation_run.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {
namespace {

Shard parse_shard(const std::string& text) {
    constexpr std::uint64_t most = 100'000;
    Shard shard{0, 0};
    const char* end = text.data() + text.size();
    const auto [slash, error] = std::from_chars(text.data(), end, shard.index);
    if (error != std::errc{} || *slash != '/' || std::from_chars(slash + 1, end, shard.count).ptr != end ||
        shard.index >= shard.count || shard.count > most) {
        throw InputError({"--shard"},
                         fmt::format("{} must be I/N, with I from 0 to N - 1 and N at most {}, as in 0/5.",
                                     in_quotes(text), most));
    }
    return shard;
}

}  // namespace

void add_simulate(Command program) {
    auto options = std::make_shared<RunOptions>();

    const auto command = program.subcommand(
        "simulate", "Calculate class indices and uncertainty budgets from a YAML scenario");
    command.text({"scenario", "FILE", "The scenario", true}, options->scenario);
    command.text({"-o,--output", "DIR", "Folder for results.h5, the CSV tables and report.html"},
                 options->output);
    command.threads(options->threads);
    command.text({"--kernel", "TARGET", "auto, scalar, or a vector target such as avx2 or avx512"},
                 options->kernel);
    command.texts({"--set", "KEY.PATH=VALUE", "Override a key of the scenario; may be repeated"},
                  options->overrides);
    command.flag("--dry-run", "Check the scenario, and estimate its time and memory", options->dry_run);
    command.words(
        {"--shard", "I/N", "Run only part I of N, counting from 0; `spinwind merge` joins the parts"}, 1,
        [&shard = options->shard](const auto& words) { shard = parse_shard(words.at(0)); });
    command.flag("--resume", "Continue from the checkpoint in the folder, if there is one", options->resume);
    command.flag("--alone", "Run as a single process, even under mpirun or srun", options->alone);
    command.example("spinwind simulate scenarios/reference.yaml -o out/reference --set turbine.tilt_deg=6");
    command.action([options] {
        if (!options->dry_run) catch_stop_signals();
        TerminalMonitor monitor;
        show(run_simulation(*options, monitor));
    });
}

}  // namespace spinwind
