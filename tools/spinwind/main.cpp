#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <new>

#include "engine/core/error.hpp"
#include "engine/core/version.hpp"
#include "engine/simulate/model/target.hpp"
#include "tools/spinwind/command.hpp"
#include "tools/spinwind/terminal.hpp"

namespace spinwind {
namespace {

enum ExitStatus { success = 0, failure = 1, users_mistake = 2, can_resume = 3 };

void declare(Command program) {
    program.example("spinwind simulate scenarios/reference.yaml -o out/reference");
    program.version([] { return "spinwind " + program_version() + ", kernel " + find_target("auto").name; });
    add_simulate(program);
    add_merge(program);
    add_measure(program);
    add_compare(program);
    add_report(program);
    add_init(program);
    add_schema(program);
    add_mann(program);
    add_convert(program);
    add_calibrate(program);
    add_sensor(program);
    add_validate(program);
}

int end_with(const char* message, ExitStatus status) {
    say(message);
    return status;
}

/// If standard error is closed, the next file that we open takes its number, and the warnings would be
/// written into that file. The placeholder is read-only, so writing to it still fails.
void occupy_closed_streams() {
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0) open("/dev/null", O_RDONLY);
    }
}

int run(int argc, char** argv) {
    occupy_closed_streams();
    std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size then fails a write, as a full disk does
    try {
        if (!Command::run_program(argc, argv, declare)) return users_mistake;
        return finish_standard_output() ? success : end_with("cannot write to standard output.", failure);
    } catch (const InputError& error) {
        return end_with(error.what(), users_mistake);
    } catch (const StoppedEarly& stop) {
        return end_with(stop.what(), can_resume);
    } catch (const std::bad_alloc&) {
        return end_with("spinwind ran out of memory. Reduce the size of the run, or give it more memory.",
                        failure);
    } catch (const std::exception& error) {
        return end_with(error.what(), failure);
    }
}

}  // namespace
}  // namespace spinwind

int main(int argc, char** argv) {
    return spinwind::run(argc, argv);
}
