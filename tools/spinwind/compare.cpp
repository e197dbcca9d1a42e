#include <memory>

#include "engine/report/terminal/printout.hpp"
#include "engine/run/runs.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {

void add_compare(Command program) {
    struct Options {
        Settings settings = command_line_settings();
        std::string base, output;
        std::vector<std::string> others, same;
        std::uint64_t threads = 0;
    };
    auto options = std::make_shared<Options>();
    const auto command = program.subcommand(
        "compare", "Compare the energy of turbines, or of one turbine before and after a change");
    command.text({"base", "BASE", "The results of measure that the others are compared with", true},
                 options->base);
    command.texts({"others", "OTHER...", "The results of other turbines, or of later periods", true},
                  options->others);
    command.text({"-o,--output", "DIR", "Folder for results.h5, the CSV tables and report.html", true},
                 options->output);
    command.setting({"--curve", "spinner|reference|nacelle",
                     "The power curve to compare. Default: the first of these that all campaigns have"},
                    options->settings, "curve");
    command.texts({"--same", "turbine|mast",
                   "Equipment that the campaigns share, so that its errors cancel; may be repeated"},
                  options->same);
    command.setting({"--control", "BASE OTHER",
                     "A control turbine's results for the same two periods, to remove the seasonal effect"},
                    options->settings, "control", 2);
    command.setting(
        {"--block-days", "DAYS", "Length of the blocks for the statistical uncertainty. Default: 3"},
        options->settings, "block_days");
    command.threads(options->threads);
    command.example(
        "spinwind compare before/turbines/T2 after/turbines/T2 --same turbine --control before/turbines/T1 "
        "after/turbines/T1 -o out/gain");
    command.action([options] {
        options->settings.set("base", options->base)
            .set_list("others", options->others)
            .set_list("same", options->same);
        TerminalMonitor monitor;
        show(report::printout(run_comparison(options->settings, options->output, monitor, options->threads)));
    });
}

}  // namespace spinwind
