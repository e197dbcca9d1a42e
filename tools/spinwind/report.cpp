
#include <memory>
#include <spinwind/engine.hpp>

#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/run/report_writer.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {

void add_report(Command program) {
    struct Options {
        std::string results, details;
        ReportFormat format = ReportFormat::html;
    };
    auto options = std::make_shared<Options>();
    const auto command = program.subcommand("report", "Write a report from results.h5, in the same folder");
    command.text({"results", "DIR", "A folder with the results of any command that writes report.html", true},
                 options->results);
    command.choice({"--format", "html|latex|markdown|xlsx",
                    "Format of the report. Default: html. For Word, give the Markdown report to pandoc. For "
                    "PDF, print the HTML report or run pdflatex. docs/reports.md has the commands"},
                   {"html", "latex", "markdown", "xlsx"}, [&format = options->format](std::size_t choice) {
                       format = static_cast<ReportFormat>(choice);
                   });
    command.text({"--details", "FILE",
                  "A YAML file whose key report gives the number, the client, the instruments and the "
                  "pictures. These details replace those in results.h5"},
                 options->details);
    command.example("spinwind report out/reference --format xlsx");
    command.action([options] {
        TerminalMonitor monitor;
        if (!options->details.empty())
            replace_report_details(options->results, read_settings(options->details), monitor);
        show(write_report_file(options->results, options->format, monitor).string() + "\n");
    });
}

}  // namespace spinwind
