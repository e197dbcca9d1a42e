
#include <memory>
#include <spinwind/engine.hpp>

#include "engine/run/result_folder.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {

void add_report(Command program) {
    struct Options {
        std::string results;
        ReportFormat format = ReportFormat::html;
    };
    auto options = std::make_shared<Options>();
    const auto command = program.subcommand("report", "Write a report from results.h5, beside it");
    command.text({"results", "DIR", "A folder of results, of any command that writes report.html", true},
                 options->results);
    command.choice(
        {"--format", "html|latex|markdown|xlsx", "Default: html"}, {"html", "latex", "markdown", "xlsx"},
        [&format = options->format](std::size_t choice) { format = static_cast<ReportFormat>(choice); });
    command.example("spinwind report out/reference --format xlsx");
    command.action([options] {
        TerminalMonitor monitor;
        show(write_report_file(options->results, options->format, monitor).string() + "\n");
    });
}

}  // namespace spinwind
