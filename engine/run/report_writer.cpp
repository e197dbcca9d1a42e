#include "engine/run/report_writer.hpp"

#include <algorithm>
#include <optional>

#include "engine/core/version.hpp"
#include "engine/core/work.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/hdf5/using_stored.hpp"
#include "engine/laboratory/stored_details.hpp"
#include "engine/report/report.hpp"
#include "engine/run/earlier_results.hpp"
#include "engine/run/folder/staged_files.hpp"
#include "engine/run/result_files.hpp"
#include "engine/run/result_folder.hpp"
#include "engine/run/stored_results.hpp"

namespace spinwind {
namespace {

namespace fs = std::filesystem;

constexpr const char* images_kind = "report images";

/// Those that no Markdown or LaTeX file in the folder names. A copy that the user has edited keeps its
/// images.
std::set<std::string> unused_images(const fs::path& folder) {
    constexpr std::size_t most_bytes = std::size_t{256} << 20;
    std::error_code ignored;
    const fs::path images = folder / report::images_folder;
    const WrittenFiles written(images);
    std::set<std::string> unused;
    for (const fs::path& image : std::set<fs::path>(fs::directory_iterator(images, ignored), {})) {
        if (written.lists(image.filename(), images_kind)) unused.insert(image.filename());
    }
    for (const fs::path& file : std::set<fs::path>(fs::directory_iterator(folder / ".", ignored), {})) {
        const fs::path own_name = file.extension().string().starts_with(".kept") ? file.stem() : file;
        if (own_name.extension() != ".md" && own_name.extension() != ".tex") continue;
        try {
            const std::string text = fs::is_regular_file(file, ignored) ? read_bytes(file, most_bytes) : "";
            std::erase_if(unused,
                          [&text](const std::string& name) { return text.find(name) != std::string::npos; });
        } catch (const InputError&) {
            return {};  // it may name any of them
        }
    }
    return unused;
}

/// The images come first, and old ones go last. So the folder's report has its images at every moment.
void write_with_images(const report::ReportFiles& files, const std::string& name,
                       const OutputFolder& folder) {
    StagedFiles report(folder);
    report.stage_bytes(name, files.report);
    if (!files.word_styles.empty()) report.stage_bytes(report::word_styles_file, files.word_styles);
    if (files.images.empty()) return report.publish();

    OutputPlan plan{
        folder.plan().folder / report::images_folder, "images", images_kind, {}, folder.plan().inputs};
    refuse_link(plan.folder);
    for (const auto& [image, bytes] : files.images) plan.names.insert(image);
    OutputFolder images(plan, folder.monitor());
    StagedFiles staged(images);
    for (const auto& [image, bytes] : files.images) staged.stage_bytes(image, bytes);
    staged.sync();
    report.sync();
    run_unstoppable([&] {
        staged.publish();
        report.publish();
        images.plan_removal(unused_images(folder.plan().folder));
        images.publish({});
    });
}

}  // namespace

fs::path write_report_file(const fs::path& results, ReportFormat format, Monitor& monitor) {
    const auto source = result_file_at(results);
    const std::string name = report::report_name(format);
    const auto write = [&](const Dataset& dataset) {
        const auto document = report::document_of(dataset, source.string(), program_version());
        const std::string kind = listed_kind(dataset.attribute_text("kind"));
        std::set names{name};
        if (format == ReportFormat::markdown) names.insert(report::word_styles_file);
        const OutputFolder folder(
            {source.parent_path(), name, kind, names, {source}, {}, result_recogniser(kind)}, monitor);
        write_with_images(report::report_files(document, format), name, folder);
    };
    run_stoppable(monitor, 0, [&] { using_stored(source, [&] { write(read_results(source)); }); });
    return source.parent_path() / name;
}

void replace_report_details(const fs::path& results, Settings details, Monitor& monitor) {
    const auto source = result_file_at(results);
    run_stoppable(monitor, 0, [&] {
        const auto given = laboratory::take_report_details(details);
        if (given.yaml.empty())
            throw InputError({details.tree.where.source},
                             "the key report is missing or empty. Put the number, the client and the other "
                             "details below it.");
        Dataset dataset = read_results(source);
        if (source.filename() != result_file)
            throw InputError({source.string()},
                             "details can be added only to a file with the name results.h5. Rename it.");
        using_stored(source, [&] {
            static_cast<void>(
                report::document_of(dataset, source.string(), ""));  // refuses results without a report
            read_parts(source, dataset, monitor);
            laboratory::store_details(given, dataset, monitor);
        });
        save_results(std::move(dataset), source.parent_path(), monitor);
    });
}

}  // namespace spinwind
