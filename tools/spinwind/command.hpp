#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "engine/core/limits.hpp"
#include "engine/core/settings.hpp"
#include "hardware/telegram/telegram.hpp"

namespace CLI {
class App;
}

namespace spinwind {

/// How an option appears in the help.
struct Option {
    std::string names;  ///< As in "-o,--output"; a name without dashes is positional.
    std::string placeholder, help;
    bool required = false;
};

/// A command or subcommand. CLI11 takes half a minute to compile, so only this class's source includes it.
/// The variables that options fill must outlive the parsing.
class Command {
public:
    /// Declares the program's commands, and runs the one on the command line. False for a bad command line.
    [[nodiscard]] static bool run_program(int argc, char** argv, const std::function<void(Command)>& declare);

    [[nodiscard]] Command subcommand(const std::string& name, const std::string& help) const;
    void example(const std::string& command_line) const;
    void version(std::function<std::string()> text) const;
    /// A command without an action needs a subcommand.
    void action(std::function<void()> run) const;

    void flag(const std::string& names, const std::string& help, bool& is_set) const;
    void text(const Option& option, std::string& value) const;
    /// A positional option takes any number of values; a named one may be repeated.
    void texts(const Option& option, std::vector<std::string>& values) const;
    /// `take` gets `count` words, and throws InputError if they do not fit.
    void words(const Option& option, int count,
               std::function<void(const std::vector<std::string>&)> take) const;

    /// Each refuses what is not a number within the limits.
    void number(const Option& option, Limits limits, double& value) const;
    void integer(const Option& option, std::uint64_t low, std::uint64_t high, std::uint64_t& value) const;

    /// Puts `count` words at a key of the settings. The work checks them, and its messages name the option.
    void setting(const Option& option, Settings& settings, const std::string& key, int count = 1) const;

    /// An option that may be repeated. Each time, its words go to the `fields` of a new item of the list at
    /// `key`.
    void setting_items(const Option& option, Settings& settings, const std::string& key,
                       const std::vector<std::string>& fields) const;

    /// A flag that puts `value` there.
    void setting_flag(const std::string& names, const std::string& help, Settings& settings,
                      const std::string& key, const std::string& value = "true") const;

    /// In any letter case. `take` gets the index of the choice.
    void choice(const Option& option, const std::vector<std::string>& choices,
                std::function<void(std::size_t)> take) const;

    /// --k1, --k-alpha and --tilt, with `prefix` before each name. `help` and `tilt_help` end their
    /// descriptions.
    void spinner_constants(const std::string& prefix, const std::string& help, const std::string& tilt_help,
                           Settings& settings) const;
    /// --threads, which leaves `count` alone if it is not given.
    void threads(std::uint64_t& count) const {
        integer({"--threads", "N", "Number of threads. Default: all CPUs that this process may use"}, 1, 4096,
                count);
    }

private:
    explicit Command(CLI::App& app) : app_(&app) {}

    CLI::App* app_;
};

[[nodiscard]] inline Settings command_line_settings() {
    return Settings::from("the command line");
}

/// Each adds a subcommand.
void add_simulate(Command program);
void add_merge(Command program);
void add_measure(Command program);
void add_compare(Command program);
void add_report(Command program);
void add_init(Command program);
void add_schema(Command program);
void add_mann(Command program);
void add_convert(Command program);
void add_calibrate(Command program);
void add_sensor(Command program);
void add_validate(Command program);

}  // namespace spinwind
