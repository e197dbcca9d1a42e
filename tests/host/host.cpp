// A program that uses HDF5, FFTW and a locale itself, and spinwind through its public headers only.
//
//   spinwind-host CASE ARGUMENT...
//
// To add a case, write a function that calls `expect`, and name it in `main`. tests/cli/test_guest.py runs
// them.

#include <fftw3.h>
#include <hdf5.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <clocale>
#include <csignal>
#include <functional>
#include <future>
#include <iostream>
#include <locale>
#include <map>
#include <span>
#include <spinwind/engine.hpp>
#include <spinwind/mann.hpp>
#include <stdexcept>
#include <thread>

#include "hardware/telegram/telegram.hpp"

namespace {

namespace fs = std::filesystem;
using Arguments = std::vector<std::string>;
using spinwind::ReportFormat;

/// Throws a logic_error, which `failure_of` lets through.
void expect(bool holds, const std::string& claim) {
    if (!holds) throw std::logic_error("It is not true that " + claim + ".");
}

/// The message of a call that must fail.
std::string failure_of(const std::function<void()>& call) {
    try {
        call();
    } catch (const std::runtime_error& error) {
        return error.what();
    }
    throw std::logic_error("A call that must fail has succeeded.");
}

void expect_no_open_hdf5_objects() {
    expect(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL) == 0, "spinwind has closed its files");
}

herr_t count_error(hid_t /*stack*/, void* count) {
    ++*static_cast<int*>(count);
    return 0;
}

herr_t count_error_in_old_form(void* count) {
    return count_error(H5E_DEFAULT, count);
}

/// FORM SCENARIO FOLDER BAD_FILE... The form of the handler is "new", "old" or "printing".
void keeps_error_handler(const Arguments& arguments) {
    const std::string& form = arguments.at(0);
    const fs::path folder = arguments.at(2);
    int errors = 0;
    if (form == "new") H5Eset_auto2(H5E_DEFAULT, count_error, &errors);
    if (form == "old") H5Eset_auto1(count_error_in_old_form, &errors);
    const auto check = [&] {
        expect(errors == 0 && H5Eget_num(H5E_DEFAULT) == 0, "the host sees none of spinwind's errors");
        expect_no_open_hdf5_objects();
        H5Fclose(H5I_INVALID_HID);
        expect(form == "printing" || errors == 1, "the handler gets the host's own error");
        H5Eclear2(H5E_DEFAULT);
        errors = 0;
    };
    spinwind::simulate_scenario(arguments.at(1), folder);
    check();
    expect(spinwind::ResultFile(folder).has("class_index"), "the results can be read");
    check();
    spinwind::write_report(folder, ReportFormat::markdown);
    check();
    for (const auto& file : std::span(arguments).subspan(3)) {
        std::cout << failure_of([&] { const spinwind::ResultFile results(file); }) << '\n';
        check();
    }
}

/// RESULTS OWN_FILE. It relies on HDF5 to close its own file at exit.
void leaves_file_open(const Arguments& arguments) {
    const spinwind::ResultFile results(arguments.at(0));
    const hid_t file = H5Fcreate(arguments.at(1).c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, H5P_DEFAULT);
    expect(H5Gcreate2(file, "of_the_host", H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT) >= 0, "the host can write");
}

/// RESULTS
void restarts_hdf5(const Arguments& arguments) {
    const auto before = spinwind::ResultFile(arguments.at(0)).numbers("class_index");
    H5close();
    expect(spinwind::ResultFile(arguments.at(0)).numbers("class_index") == before,
           "the results are the same");
}

/// SCENARIO FOLDER BYTES... It fails once for each limit on the size of a file, and then succeeds.
void meets_full_disk(const Arguments& arguments) {
    H5open();
    std::signal(SIGXFSZ, SIG_IGN);
    const auto simulate = [&] { spinwind::simulate_scenario(arguments.at(0), arguments.at(1)); };
    rlimit usual{};
    getrlimit(RLIMIT_FSIZE, &usual);
    for (const auto& bytes : std::span(arguments).subspan(2)) {
        const rlimit limit{std::stoul(bytes), usual.rlim_max};
        setrlimit(RLIMIT_FSIZE, &limit);
        std::cout << failure_of(simulate) << '\n';
        expect_no_open_hdf5_objects();
    }
    setrlimit(RLIMIT_FSIZE, &usual);
    simulate();
}

/// CAMPAIGN FOLDER. The test makes the system fail.
void meets_fault(const Arguments& arguments) {
    H5open();
    std::cout << failure_of([&] { spinwind::measure_campaign(arguments.at(0), arguments.at(1)); }) << '\n';
    expect_no_open_hdf5_objects();
}

std::vector<double> read_numbers(hid_t file, const char* name) {
    const hid_t array = H5Dopen2(file, name, H5P_DEFAULT);
    expect(array >= 0, "the host can open an array");
    std::vector<double> numbers(H5Dget_storage_size(array) / sizeof(double));
    expect(H5Dread(array, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, numbers.data()) >= 0,
           "the host can read an array");
    H5Dclose(array);
    return numbers;
}

/// MODE SCENARIO FOLDER. The folder has results, which the host opens to "read", to "write" or to "add" to
/// them.
void holds_results_open(const Arguments& arguments) {
    const std::string& mode = arguments.at(0);
    const fs::path folder = arguments.at(2);
    const hid_t file =
        H5Fopen((folder / "results.h5").c_str(), mode == "read" ? H5F_ACC_RDONLY : H5F_ACC_RDWR, H5P_DEFAULT);
    expect(file >= 0, "the host can open the results");
    if (mode == "add") {
        H5Aclose(
            H5Acreate2(file, "checked", H5T_NATIVE_INT, H5Screate(H5S_SCALAR), H5P_DEFAULT, H5P_DEFAULT));
        H5Fflush(file, H5F_SCOPE_LOCAL);
    }
    const auto earlier = spinwind::ResultFile(folder).numbers("class_index");
    spinwind::write_report(folder, ReportFormat::markdown);
    spinwind::simulate_scenario(arguments.at(1), folder, {"seed=2"});
    spinwind::write_report(folder, ReportFormat::markdown);
    expect(spinwind::ResultFile(folder).numbers("class_index") != earlier, "the folder has the new results");
    expect(read_numbers(file, "class_index") == earlier, "the host's handle reads the earlier results");
    expect(H5Fclose(file) >= 0, "the host can close its file");
}

std::vector<float> box_of(int across, int upwards) {
    const std::array points{std::size_t{16}, static_cast<std::size_t>(across),
                            static_cast<std::size_t>(upwards)};
    spinwind::mann::Generator generator({}, {points, {8, 8, 8}}, {.compensation = false});
    const auto u = generator.generate(1).components[0];
    return {u.begin(), u.end()};
}

/// Plans the transform that spinwind uses across a box, and throws the plan away.
void plan_transform(int length, int count, unsigned effort) {
    fftwf_complex* input = fftwf_alloc_complex(length * count);
    fftwf_complex* output = fftwf_alloc_complex(length * count);
    fftwf_destroy_plan(fftwf_plan_many_dft(1, &length, count, input, nullptr, count, 1, output, nullptr, 1,
                                           length, FFTW_BACKWARD, effort | FFTW_DESTROY_INPUT));
    fftwf_free(input);
    fftwf_free(output);
}

/// No arguments. The host takes no lock, and is in the middle of a long plan when it first calls spinwind.
void plans_meanwhile(const Arguments& /*arguments*/) {
    using Clock = std::chrono::steady_clock;
    constexpr std::chrono::duration<double> planning_time(2);
    constexpr int length = 55'440;  // with so many factors, a full search takes far longer
    std::vector<float> numbers(2 * length, 1);
    auto* pairs = reinterpret_cast<fftwf_complex*>(numbers.data());
    fftwf_set_timelimit(planning_time.count());
    const auto start = Clock::now();
    auto plan = std::async(std::launch::async, [pairs] {
        return fftwf_plan_dft_1d(length, pairs, pairs, FFTW_FORWARD, FFTW_EXHAUSTIVE);
    });
    while (std::atomic_ref(numbers[0]) == 1) std::this_thread::yield();  // the planner clears the array
    const auto box = box_of(4, 3);
    expect(Clock::now() - start >= planning_time, "spinwind waits until the host's plan is made");
    fftwf_destroy_plan(plan.get());
    expect(box == box_of(4, 3), "a box is the same as without the host's plan");
}

/// No arguments. Measured plans depend on timing, so there are several sizes, of which some will differ.
void has_wisdom(const Arguments& /*arguments*/) {
    for (const int across : {24, 30, 36, 48, 60, 64, 96, 128}) {
        const auto plain = box_of(across, 3);
        fftwf_forget_wisdom();
        plan_transform(across, 3, FFTW_PATIENT);
        expect(box_of(across, 3) == plain, "a box is the same as without the host's wisdom");
    }
}

/// SCENARIO CAMPAIGN FOLDER OVERRIDE... It takes its locale from the environment, and prints its decimal
/// mark.
void uses_locale(const Arguments& arguments) {
    // NOLINTBEGIN(concurrency-mt-unsafe): no other thread sets the locale
    expect(std::setlocale(LC_ALL, "") != nullptr, "the locale exists");
    std::locale::global(std::locale(""));
    const auto state = [] {
        return std::to_string(0.5) + ' ' + std::setlocale(LC_ALL, nullptr) + ' ' + std::locale().name();
    };
    // NOLINTEND(concurrency-mt-unsafe)
    const std::string before = state();
    const fs::path folder = arguments.at(2);
    std::cout << before << '\n' << spinwind::simulate_scenario(arguments.at(0), folder / "simulation");
    std::cout << spinwind::measure_campaign(arguments.at(1), folder / "campaign",
                                            {arguments.begin() + 3, arguments.end()});
    for (const char* name : {"simulation", "campaign"}) {
        for (const auto format :
             {ReportFormat::html, ReportFormat::latex, ReportFormat::markdown, ReportFormat::xlsx})
            spinwind::write_report(folder / name, format);
    }
    expect(state() == before, "the host's locale is unchanged");
}

std::size_t thread_count() {
    return std::distance(fs::directory_iterator("/proc/self/task"), fs::directory_iterator());
}

/// SCENARIO CAMPAIGN FOLDER. The child repeats the parent's work.
void forks_after_run(const Arguments& arguments) {
    const auto work = [&arguments](const std::string& name) {
        const fs::path folder = fs::path(arguments.at(2)) / name;
        spinwind::simulate_scenario(arguments.at(0), folder / "simulation");
        spinwind::measure_campaign(arguments.at(1), folder / "campaign");
        return box_of(32, 32);
    };
    const auto box = work("parent");
    const pid_t child = fork();
    if (child == 0) {
        alarm(120);  // ends a child that hangs
        return expect(work("child") == box, "the child gets the same box");
    }
    int status = 0;
    expect(waitpid(child, &status, 0) == child && status == 0, "the child ends well");
    expect(thread_count() == 1, "spinwind leaves no thread behind");
}

/// Asks to stop from its n-th question on.
struct CountingMonitor : spinwind::Monitor {
    explicit CountingMonitor(long patience) : questions_left(patience) {}

    void warning(const std::string& /*text*/) override { ++warnings; }
    [[nodiscard]] bool stop_requested() const override { return --questions_left < 0; }

    mutable std::atomic<long> questions_left;
    int warnings = 0;
};

/// SCENARIO CAMPAIGN FOLDER. It stops each kind of work ever later, until that comes to its end.
void stops_work(const Arguments& arguments) {
    const fs::path folder = arguments.at(2);
    const std::vector<std::function<void()>> kinds{
        [&] { spinwind::simulate_scenario(arguments.at(0), folder / "simulation"); },
        [&] { spinwind::measure_campaign(arguments.at(1), folder / "campaign"); },
        [&] { spinwind::write_report(folder / "campaign", ReportFormat::html); }, [] { box_of(8, 8); }};
    for (const auto& work : kinds) {
        int stops = 0;
        for (long patience = 0;; patience += 1 + patience / 2) {
            CountingMonitor monitor(patience);
            try {
                spinwind::run_monitored(monitor, work);
            } catch (const spinwind::Stopped&) {
                ++stops;
                expect_no_open_hdf5_objects();
                continue;
            }
            std::cout << monitor.warnings << '\n';
            break;
        }
        expect(stops > 2, "the work can be stopped");
    }
}

}  // namespace

int main(int argc, char** argv) try {
    const std::map<std::string, void (*)(const Arguments&)> cases{
        {"error-handler", keeps_error_handler},
        {"open-at-exit", leaves_file_open},
        {"restart-hdf5", restarts_hdf5},
        {"full-disk", meets_full_disk},
        {"fault", meets_fault},
        {"open-results", holds_results_open},
        {"planning", plans_meanwhile},
        {"wisdom", has_wisdom},
        {"locale", uses_locale},
        {"fork", forks_after_run},
        {"stop", stops_work},
    };
    expect(argc > 1 && cases.contains(argv[1]), "the first argument names a case");
    cases.at(argv[1])({argv + 2, argv + argc});
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
