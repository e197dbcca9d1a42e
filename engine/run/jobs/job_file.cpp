#include "engine/run/jobs/job_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <fstream>

#include "engine/io/files/file.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr std::string_view signature = "spinwind jobs\n";
/// Only a sweep needs the newest format. A plain scenario has the one before, which earlier releases read.
constexpr std::uint64_t job_format_version = 3;

std::uint64_t checksum(std::string_view bytes) {
    return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

std::string record(const ByteWriter& contents) {
    ByteWriter writer;
    writer.text(contents.bytes);
    writer.integer(checksum(writer.bytes));
    return std::move(writer.bytes);
}

/// Reads a job file's records one at a time.
class RecordReader {
public:
    explicit RecordReader(const JobFile& file) : path_(file.path) {
        if (file.of_pipe) {
            in_memory_ = file.of_pipe->view;
            size_ = in_memory_.size();
        } else {
            reading([this] { size_ = disk_.emplace(path_, O_RDONLY).state().size; });
        }
    }

    [[nodiscard]] std::size_t size() const { return size_; }

    /// Fewer at the file's end. They stay valid until the next call.
    std::string_view bytes_at(std::size_t offset, std::size_t count) {
        if (!disk_) return in_memory_.substr(offset, count);
        buffer_.resize(count);
        reading([&] { count = disk_->read_at(offset, buffer_); });
        return {buffer_.data(), count};
    }

    /// The contents of the record at `offset`, which moves on to the next one. Throws std::out_of_range if it
    /// is damaged. The checksum covers the length too, so that a stretch of zeros is no record.
    ByteReader take(std::size_t& offset) {
        constexpr std::size_t word = sizeof(std::uint64_t);
        mann::check_stop();
        const std::size_t length = ByteReader(bytes_at(offset, word)).integer();
        if (length > size_ - offset) throw std::out_of_range("a record ends too soon");
        const std::string_view whole = bytes_at(offset, length + 2 * word);
        ByteReader reader(whole);
        const auto contents = reader.text();
        if (reader.integer() != checksum(whole.substr(0, word + length)))
            throw std::out_of_range("a record does not match its checksum");
        offset += whole.size();
        return ByteReader(contents);
    }

private:
    void reading(const std::function<void()>& work) const {
        try {
            work();
        } catch (const std::system_error& error) {
            fail_to_read(path_, error.code());
        }
    }

    std::filesystem::path path_;
    std::optional<File> disk_;
    std::string_view in_memory_;
    std::string buffer_;
    std::size_t size_ = 0;
};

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
    if (version > 1) header.warnings = reader.texts();
    if (version > 2) header.sweep = reader.text();
    while (reader.left() > 0) header.assumed.emplace_back(reader.text());
    return header;
}

}  // namespace

std::optional<std::string> mismatch(const Provenance& one, const Provenance& other) {
    if (one.fingerprint != other.fingerprint || one.files.size() != other.files.size())
        return "a different scenario";
    const auto [file, unused] =
        std::ranges::mismatch(one.files, other.files, {}, &InputFile::sha256, &InputFile::sha256);
    if (file != one.files.end()) return fmt::format("a different input file ({} differs)", file->path);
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
        throw InputError({file.string()}, fmt::format("these jobs were run with {}. Undo the change, or "
                                                      "leave out --resume to start from the beginning.",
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
    writer.integer(header.sweep.empty() ? 2 : job_format_version);
    put(writer, header.provenance);
    writer.integer(header.shard.index);
    writer.integer(header.shard.count);
    writer.integer(header.plan_version);
    writer.texts(header.warnings.value_or(std::vector<std::string>{}));
    if (!header.sweep.empty()) writer.text(header.sweep);
    for (const auto& key : header.assumed) writer.text(key);
    return std::string(signature) + record(writer);
}

std::string job_record(const StoredJob& job) {
    ByteWriter writer;
    put(writer, job);
    return record(writer);
}

bool JobFile::follows(const SweepPlan& plan) const {
    return std::ranges::all_of(records, [&plan](const Record& one) { return plan.has(one.job, one.values); });
}

void JobFile::restore(const SweepPlan& plan, Batch& batch) const {
    const Slice jobs = plan.jobs_of(batch.variants);
    auto next = std::ranges::lower_bound(records, jobs.first, {}, &Record::job);
    try {
        for (RecordReader reader(*this); next != records.end() && next->job < jobs.end(); ++next) {
            std::size_t offset = next->offset;
            auto contents = reader.take(offset);
            FinishedJob job;
            take_job(contents, job);
            if (job.index != next->job || job.values.size() != next->values) fail_as_rewritten(path);
            plan.add_finished(std::move(job), batch);
        }
    } catch (const std::out_of_range&) {
        fail_as_rewritten(path);
    }
    for (Work& work : batch.works) {
        if (header) work.program_versions.insert(header->provenance.program_version);
    }
}

JobFile read_job_file(const std::filesystem::path& path) {
    JobFile file;
    file.path = path;
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored))
        file.of_pipe.emplace(path, SIZE_MAX);
    RecordReader reader(file);
    file.bytes = reader.size();
    if (reader.bytes_at(0, signature.size()) != signature) return file;
    try {
        std::size_t offset = signature.size();
        file.header = take_header(reader.take(offset), path);
        FinishedJob job;
        for (file.sound_bytes = offset; offset < file.bytes; file.sound_bytes = offset) {
            auto contents = reader.take(offset);
            take_job(contents, job);
            file.records.push_back({job.index, file.sound_bytes, job.values.size()});
        }
    } catch (const std::out_of_range&) {
        // sound_bytes tells where the damage starts
    }
    std::ranges::stable_sort(file.records, {}, &JobFile::Record::job);
    return file;
}

bool starts_as_job_file(const std::filesystem::path& path) {
    std::string start(signature.size(), ' ');
    std::ifstream(path, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
    return start == signature;
}

bool is_whole_job_file(const std::filesystem::path& path) {
    try {
        return read_job_file(path).is_whole();
    } catch (const InputError&) {
        return false;  // it cannot be read, or is of a newer format
    }
}

}  // namespace spinwind
