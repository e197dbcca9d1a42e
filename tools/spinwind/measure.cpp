#include <memory>

#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/report/terminal/printout.hpp"
#include "engine/run/runs.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {

void add_measure(Command program) {
    struct Options {
        std::string campaign, output;
        std::vector<std::string> overrides;
        std::uint64_t threads = 0;
    };
    auto options = std::make_shared<Options>();
    const auto command = program.subcommand(
        "measure",
        "Calculate the transfer function, power curve and AEP from the records of a turbine or a fleet");
    command.text(
        {"campaign", "FILE", "The campaign; `spinwind init campaign` writes one to start from", true},
        options->campaign);
    command.text({"-o,--output", "DIR", "Folder for results.h5, the CSV tables and report.html", true},
                 options->output);
    command.texts({"--set", "KEY.PATH=VALUE", "Override a key of the campaign; may be repeated"},
                  options->overrides);
    command.threads(options->threads);
    command.example(
        "spinwind measure campaign.yaml -o out/campaign --set transfer_function.method=induction");
    command.action([options] {
        TerminalMonitor monitor;
        show(report::printout(run_measurement(read_settings(options->campaign, options->overrides),
                                              options->output, monitor, options->threads)));
    });
}

}  // namespace spinwind
