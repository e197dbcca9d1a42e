#include "tools/spinwind/command.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <sstream>

#include "engine/core/words.hpp"
#include "engine/io/yaml/keys.hpp"
#include "engine/io/yaml/setting.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {
namespace {

void describe(CLI::Option* added, const Option& option) {
    added->option_text(option.placeholder + (option.required ? " (required)" : ""))
        ->required(option.required);
}

Location location_of(const std::string& names) {
    return {names.substr(names.find(',') + 1)};
}

/// Lets `read` check one word as it would a scenario's value, with the same messages.
template <class Read>
auto checked(const Option& option, const std::string& word, const ValueForm& form, Read read) {
    const std::string key = "the value";
    KeyTable table{"the option"};
    table.add(key, form, keys::required(), option.help);
    Settings settings = Settings::from(location_of(option.names).source).set(key, word);
    Monitor silent;
    return std::invoke(read, Setting(settings, table, silent)[key]);
}

}  // namespace

bool Command::run_program(int argc, char** argv, const std::function<void(Command)>& declare) {
    CLI::App app("Class index, uncertainty and power curves for spinner anemometers.", "spinwind");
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

void Command::number(const Option& option, Limits limits, double& value) const {
    words(option, 1, [option, limits, &value](const auto& given) {
        value = checked(option, given.at(0), keys::number(limits),
                        [](const Setting& word) { return word.number(); });
    });
}

void Command::integer(const Option& option, std::uint64_t low, std::uint64_t high,
                      std::uint64_t& value) const {
    words(option, 1, [option, low, high, &value](const auto& given) {
        value = checked(option, given.at(0), keys::integer(low, high), &Setting::integer);
    });
}

void Command::setting(const Option& option, Settings& settings, const std::string& key, int count) const {
    words(option, count, [where = location_of(option.names), &settings, key, count](const auto& given) {
        count == 1 ? settings.set(key, given.at(0)) : settings.set_list(key, given);
        relocate(settings.at(key, where), where);
    });
}

void Command::setting_items(const Option& option, Settings& settings, const std::string& key,
                            const std::vector<std::string>& fields) const {
    const auto callback = [option, &settings, key, fields](const CLI::results_t& given) {
        const Location where = location_of(option.names);
        const auto is_option = [](const std::string& word) { return word == "-o" || word.starts_with("--"); };
        if (given.size() % fields.size() != 0 || std::ranges::any_of(given, is_option))
            throw InputError(where, "give " + option.placeholder + " each time.");
        SettingsNode list;
        list.kind = SettingsNode::Kind::list;
        for (std::size_t first = 0; first < given.size(); first += fields.size()) {
            Settings item = Settings::from(where.source);
            for (std::size_t i = 0; i < fields.size(); ++i) item.set(fields[i], given[first + i]);
            list.children.push_back(std::move(item.tree));
        }
        settings.assign(key, std::move(list));
        relocate(settings.at(key, where), where);
        return true;
    };
    describe(app_->add_option(option.names, callback, option.help)
                 ->type_size(static_cast<int>(fields.size()))
                 ->take_all(),
             option);
}

void Command::setting_flag(const std::string& names, const std::string& help, Settings& settings,
                           const std::string& key, const std::string& value) const {
    app_->add_flag_callback(
        names, [&settings, key, value] { settings.set(key, value); }, help);
}

void Command::choice(const Option& option, const std::vector<std::string>& choices,
                     std::function<void(std::size_t)> take) const {
    words(option, 1, [option, choices, take = std::move(take)](const auto& given) {
        take(checked(option, given.at(0), keys::choice(choices),
                     [](const Setting& word) { return word.choice(); }));
    });
}

void Command::spinner_constants(const std::string& prefix, const std::string& help,
                                const std::string& tilt_help, Settings& settings) const {
    setting({"--" + prefix + "k1", "K", "The speed constant k1" + help}, settings, identifier(prefix) + "k1");
    setting({"--" + prefix + "k-alpha", "K", "The angle constant k_alpha" + help}, settings,
            identifier(prefix) + "k_alpha");
    setting({"--" + prefix + "tilt", "DEG", "The shaft tilt" + tilt_help}, settings,
            identifier(prefix) + "tilt_deg");
}

}  // namespace spinwind
