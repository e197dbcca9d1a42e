#include "engine/run/jobs/job_file.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <fstream>

#include "engine/io/files/file_bytes.hpp"

namespace spinwind {
namespace {

constexpr std::string_view signature = "spinwind jobs\n";
constexpr std::uint64_t job_format_version = 2;

std::uint64_t checksum(std::string_view bytes) {
    return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::string record(const ByteWriter& contents) {
    ByteWriter writer;
    writer.text(contents.bytes);
    writer.integer(checksum(writer.bytes));
    return std::move(writer.bytes);
}

/// The checksum covers the length too, so that a stretch of zeros is no record.
ByteReader take_record(ByteReader& reader) {
    const auto contents = reader.text();
    if (reader.integer() !=
        checksum({contents.data() - sizeof(std::uint64_t), contents.size() + sizeof(std::uint64_t)}))
        throw std::out_of_range("a record does not match its checksum");
    return ByteReader(contents);
}

JobFileHeader take_header(ByteReader reader, const std::filesystem::path& path) {
    const auto version = reader.integer();
    if (version < 1 || version > job_format_version) {
        throw InputError({path.string()},
                         fmt::format("the file has format {}, which this spinwind does not know. "
                                     "Use the version that wrote it.",
                                     version));
    }
    JobFileHeader header{take_provenance(reader), {}, {}};
    header.shard = {reader.integer(), reader.integer()};
    if (header.shard.index >= header.shard.count) throw std::out_of_range("there is no such shard");
    header.plan_version = version == 1 ? 1 : reader.integer();
    if (version > 1) {
        auto& warnings = header.warnings.emplace();
        for (auto count = reader.integer(); count > 0; --count) warnings.emplace_back(reader.text());
    }
    while (reader.left() > 0) header.assumed.emplace_back(reader.text());
    return header;
}

}  // namespace

std::optional<std::string> mismatch(const Provenance& one, const Provenance& other) {
    if (one.fingerprint != other.fingerprint || one.files.size() != other.files.size())
        return "another scenario";
    const auto [file, unused] =
        std::ranges::mismatch(one.files, other.files, {}, &InputFile::sha256, &InputFile::sha256);
    if (file != one.files.end()) return fmt::format("another input file ({} differs)", file->path);
    return std::nullopt;
}

void require_known_plan(const std::filesystem::path& file, const JobFileHeader& header) {
    if (header.plan_version == job_plan_version) return;
    throw InputError(
        {file.string()},
        fmt::format("these jobs follow version {} of the job plan, and this spinwind follows version {}. "
                    "Use spinwind {}, which wrote them.",
                    header.plan_version, job_plan_version, header.provenance.program_version));
}

void require_same_run(const std::filesystem::path& file, const JobFileHeader& found,
                      const JobFileHeader& wants) {
    require_known_plan(file, found);
    if (const auto difference = mismatch(found.provenance, wants.provenance)) {
        throw InputError({file.string()},
                         fmt::format("these jobs are of {}. Undo the change, or leave out --resume to "
                                     "start afresh.",
                                     *difference));
    }
}

void put(ByteWriter& writer, const Provenance& provenance) {
    writer.text(provenance.program_version);
    writer.text(provenance.fingerprint);
    writer.text(provenance.scenario);
    writer.integer(provenance.files.size());
    for (const auto& [path, sha256] : provenance.files) {
        writer.text(path);
        writer.text(sha256);
    }
}

Provenance take_provenance(ByteReader& reader) {
    Provenance provenance;
    provenance.program_version = reader.text();
    provenance.fingerprint = reader.text();
    provenance.scenario = reader.text();
    for (auto files = reader.integer(); files > 0; --files)
        provenance.files.push_back({std::string(reader.text()), std::string(reader.text())});
    return provenance;
}

void put(ByteWriter& writer, const StoredJob& job) {
    writer.integer(job.index);
    writer.text(job.kernel_target);
    writer.numbers(job.values);
    writer.text(job.cpu_vendor);
}

void take_job(ByteReader& reader, FinishedJob& job) {
    job.index = reader.integer();
    job.kernel_target = reader.text();
    reader.numbers(job.values);
    job.cpu_vendor = reader.left() > 0 ? reader.text() : "";
}

std::string job_file_start(const JobFileHeader& header) {
    ByteWriter writer;
    writer.integer(job_format_version);
    put(writer, header.provenance);
    writer.integer(header.shard.index);
    writer.integer(header.shard.count);
    writer.integer(header.plan_version);
    const auto warnings = header.warnings.value_or(std::vector<std::string>{});
    writer.integer(warnings.size());
    for (const auto& warning : warnings) writer.text(warning);
    for (const auto& key : header.assumed) writer.text(key);
    return std::string(signature) + record(writer);
}

std::string job_record(const StoredJob& job) {
    ByteWriter writer;
    put(writer, job);
    return record(writer);
}

JobFile read_job_file(const std::filesystem::path& path) {
    const SharedBytes bytes(path, SIZE_MAX);
    JobFile file;
    file.bytes = bytes.view.size();
    if (!bytes.view.starts_with(signature)) return file;
    ByteReader reader(bytes.view.substr(signature.size()));
    try {
        file.header = take_header(take_record(reader), path);
        for (file.sound_bytes = file.bytes - reader.left(); reader.left() > 0;
             file.sound_bytes = file.bytes - reader.left()) {
            auto contents = take_record(reader);
            FinishedJob job;
            take_job(contents, job);
            file.jobs.push_back(std::move(job));
        }
    } catch (const std::out_of_range&) {
        return file;  // sound_bytes tells where the damage starts
    }
    return file;
}

bool starts_as_job_file(const std::filesystem::path& path) {
    std::string start(signature.size(), ' ');
    std::ifstream(path, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
    return start == signature;
}

bool is_whole_job_file(const std::filesystem::path& path) {
    try {
        const JobFile file = read_job_file(path);
        return file.header && file.sound_bytes == file.bytes;
    } catch (const InputError&) {
        return false;  // it cannot be read, or is of a newer format
    }
}

}  // namespace spinwind
