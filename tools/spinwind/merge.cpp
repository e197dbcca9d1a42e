#include "engine/run/merge.hpp"

#include <memory>

#include "engine/report/terminal/printout.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {

void add_merge(Command program) {
    struct Options {
        std::vector<std::string> sources;
        std::string output;
        std::uint64_t threads = 0;
    };
    auto options = std::make_shared<Options>();
    const auto command = program.subcommand("merge", "Join the shards of a simulation into its results");
    command.texts({"shards", "DIR...", "The folders that hold the shards", true}, options->sources);
    command.text({"-o,--output", "DIR", "Folder for results.h5, the CSV tables and report.html", true},
                 options->output);
    command.threads(options->threads);
    command.example("spinwind merge out/shards -o out/study");
    command.action([options] {
        TerminalMonitor monitor;
        show(report::printout(merge_shards(options->sources, options->output, monitor, options->threads)));
    });
}

}  // namespace spinwind
