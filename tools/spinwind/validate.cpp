#include <memory>
#include <stdexcept>

#include "engine/report/terminal/printout.hpp"
#include "engine/run/runs.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {

void add_validate(Command program) {
    struct Options {
        std::string output;
        std::uint64_t threads = 0;
    };
    auto options = std::make_shared<Options>();
    const auto command = program.subcommand(
        "validate", "Check spinwind on this computer against known values, and write a record");
    command.text({"-o,--output", "DIR", "Folder for report.html, checks.csv and results.h5", true},
                 options->output);
    command.threads(options->threads);
    command.example("spinwind validate -o out/validation");
    command.action([options] {
        TerminalMonitor monitor;
        const Dataset record = run_validation(options->output, monitor, options->threads);
        show(report::printout(record));
        if (record.attribute_text("verdict") != "pass")
            throw std::runtime_error("The validation failed. Its record is in " + options->output + ".");
    });
}

}  // namespace spinwind
