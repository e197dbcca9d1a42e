#include <algorithm>
#include <memory>

#include "engine/run/runs.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {

void add_convert(Command program) {
    struct Options {
        Settings settings = command_line_settings();
        std::string file, output;
    };
    auto options = std::make_shared<Options>();
    const auto command = program.subcommand(
        "convert", "Convert path speeds to wind and back, or convert wind to calibrated constants");
    command.text({"samples", "FILE", "A table of samples", true}, options->file);
    command.setting({"--to", "wind|paths|calibrated", "What to convert the samples to", true},
                    options->settings, "to");
    command.spinner_constants("", ". Default: the table's column", ". Default: the table's column",
                              options->settings);
    command.spinner_constants("from-", " that was set in the box. Default: 1",
                              " that was set in the box. Default: --tilt", options->settings);
    command.text({"-o,--output", "FILE", "The file to write. Default: standard output"}, options->output);
    command.example("spinwind convert samples.csv --to wind --k1 0.6019 --k-alpha 1.442 --tilt 5");
    command.action([options] {
        TerminalMonitor monitor;
        show(run_conversion(options->settings, Columns::of_file(options->file), options->output, monitor));
    });
}

}  // namespace spinwind
