#include "engine/calibrate/convert.hpp"

#include <algorithm>
#include <memory>

#include "engine/core/terminal.hpp"
#include "engine/run/output_file.hpp"
#include "tools/spinwind/command.hpp"

namespace spinwind {

void add_convert(Command program) {
    struct Options : ConvertSettings {
        std::string file, output;
    };
    auto options = std::make_shared<Options>();
    const auto command =
        program.subcommand("convert", "Path speeds to wind and back, or to calibrated constants");
    command.text({"samples", "FILE", "A table of samples", true}, options->file);
    command.choice(
        {"--to", "wind|paths|calibrated", "What to work out", true}, {"wind", "paths", "calibrated"},
        [&target = options->target](std::size_t choice) { target = static_cast<ConvertTo>(choice); });
    command.spinner_constants("", "Default: the table's column", options->constants);
    command.spinner_constants("from-", "As the box was set. Default: 1, 1 and --tilt",
                              options->measured_with);
    command.text({"-o,--output", "FILE", "Default: standard output"}, options->output);
    command.example("spinwind convert samples.csv --to wind --k1 0.6019 --k-alpha 1.442 --tilt 5");
    command.action([options] {
        std::optional<OutputFile> output;
        if (!options->output.empty())
            output.emplace(options->output, "a CSV table", std::vector<std::filesystem::path>{options->file});
        SampleTable table(options->file);
        const std::string text = convert_samples(table, *options);
        std::ranges::for_each(table.left_out(), warn);
        output ? output->write(text) : show(text);
    });
}

}  // namespace spinwind
