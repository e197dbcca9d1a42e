#include "tools/spinwind/command.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <sstream>

#include "engine/core/terminal.hpp"
#include "engine/core/words.hpp"

namespace spinwind {
namespace {

void describe(CLI::Option* added, const Option& option) {
    added->option_text(option.placeholder + (option.required ? " (required)" : ""))
        ->required(option.required);
}

/// Lets `read` check one word as it would a scenario's value, with the same messages.
template <class Read>
auto checked(const Option& option, const std::string& word, Read read) {
    YamlNode node;
    node.kind = YamlNode::Kind::scalar;
    node.text = word;
    node.where = {option.names.substr(option.names.find(',') + 1)};
    return read(Setting(node, "the value"));
}

}  // namespace

bool Command::run_program(int argc, char** argv, const std::function<void(Command)>& declare) {
    CLI::App app("Class index and uncertainty of spinner anemometers.", "spinwind");
    app.get_formatter()->column_width(34);
    declare(Command(app));
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        std::ostringstream help;
        std::ostringstream complaint;
        const bool succeeded = app.exit(error, help, complaint) == 0;
        show(help.str());
        draw(printable_lines(complaint.str()));
        return succeeded;
    }
    return true;
}

Command Command::subcommand(const std::string& name, const std::string& help) const {
    app_->require_subcommand(1);
    return Command(*app_->add_subcommand(name, help)->require_subcommand(0, 0));
}

void Command::example(const std::string& command_line) const {
    app_->footer("Example:\n  " + command_line);
}

void Command::version(std::function<std::string()> text) const {
    app_->set_version_flag("--version", std::move(text));
}

void Command::action(std::function<void()> run) const {
    app_->callback(std::move(run));
}

void Command::flag(const std::string& names, const std::string& help, bool& is_set) const {
    app_->add_flag(names, is_set, help);
}

void Command::text(const Option& option, std::string& value) const {
    describe(app_->add_option(option.names, value, option.help), option);
}

void Command::texts(const Option& option, std::vector<std::string>& values) const {
    describe(app_->add_option(option.names, values, option.help)->allow_extra_args(option.names[0] != '-'),
             option);
}

void Command::words(const Option& option, int count,
                    std::function<void(const std::vector<std::string>&)> take) const {
    const auto callback = [take = std::move(take)](const CLI::results_t& given) {
        take(given);
        return true;
    };
    describe(app_->add_option(option.names, callback, option.help)->expected(count), option);
}

void Command::numbers(const Option& option, Limits limits, std::span<double> values) const {
    words(option, static_cast<int>(values.size()), [=](const auto& given) {
        for (std::size_t i = 0; i < values.size(); ++i)
            values[i] =
                checked(option, given.at(i), [=](const Setting& word) { return word.number(limits); });
    });
}

void Command::integers(const Option& option, std::uint64_t low, std::uint64_t high,
                       std::span<std::uint64_t> values) const {
    words(option, static_cast<int>(values.size()), [=](const auto& given) {
        for (std::size_t i = 0; i < values.size(); ++i)
            values[i] =
                checked(option, given.at(i), [=](const Setting& word) { return word.integer(low, high); });
    });
}

void Command::angle(const Option& option, Limits limits, double& value) const {
    words(option, 1, [option, limits, &value](const auto& given) {
        value =
            radians(checked(option, given.at(0), [=](const Setting& word) { return word.number(limits); }));
    });
}

void Command::choice(const Option& option, const std::vector<std::string>& choices,
                     std::function<void(std::size_t)> take) const {
    words(option, 1, [option, choices, take = std::move(take)](const auto& given) {
        take(checked(option, given.at(0), [&](const Setting& word) { return word.choice(choices); }));
    });
}

void Command::spinner_constants(const std::string& prefix, const std::string& help,
                                SpinnerConstants& constants) const {
    number({"--" + prefix + "k1", "K", help}, {0.05, 10}, constants.k1);
    number({"--" + prefix + "k-alpha", "K", "The same for k_alpha"}, {0.05, 10}, constants.k_alpha);
    angle({"--" + prefix + "tilt", "DEG", "The same for the shaft's tilt"}, {-30, 30}, constants.tilt);
}

}  // namespace spinwind
