#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <csignal>
#include <iostream>
#include <new>

#include "engine/core/error.hpp"
#include "engine/core/version.hpp"
#include "engine/simulate/kernel/target.hpp"
#include "tools/spinwind/commands.hpp"

namespace {

enum ExitStatus { success = 0, failure = 1, users_mistake = 2 };

int run(int argc, char** argv) {
    CLI::App app("Class index and uncertainty of spinner anemometers.", "spinwind");
    app.footer("Example:\n  spinwind simulate scenarios/reference.yaml -o out/reference");
    app.set_version_flag("--version", [] {
        return "spinwind " + spinwind::program_version() + ", kernel " + spinwind::find_target("auto").name;
    });
    app.require_subcommand(1);
    spinwind::add_simulate(app);
    try {
        app.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? success : users_mistake;
    }
    return success;
}

int report(const char* message, ExitStatus status) {
    std::cerr << message << '\n';
    return status;
}

}  // namespace

int main(int argc, char** argv) {
    std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails a write, as a full disk does
    try {
        return run(argc, argv);
    } catch (const spinwind::InputError& error) {
        return report(error.what(), users_mistake);
    } catch (const std::bad_alloc&) {
        return report("spinwind ran out of memory. Make the work smaller, or give it more.", failure);
    } catch (const std::exception& error) {
        return report(error.what(), failure);
    }
}
