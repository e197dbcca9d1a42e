#include "engine/io/files/packed.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>
#include <zip.h>
#include <zlib.h>

#include <algorithm>
#include <new>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

constexpr std::size_t unpacked_at_once = 1 << 20;

class GzipStream final : public ByteStream {
public:
    GzipStream(std::shared_ptr<ByteStream> packed, std::string source, std::size_t limit)
        : packed_(std::move(packed)), source_(std::move(source)), limit_(limit) {
        constexpr int with_gzip_header = 16 + MAX_WBITS;
        if (inflateInit2(&zlib_, with_gzip_header) != Z_OK) throw std::bad_alloc();
    }
    ~GzipStream() override { inflateEnd(&zlib_); }

    std::size_t read(std::span<char> buffer) override {
        std::size_t filled = 0;
        while (filled < buffer.size() && has_more()) {
            mann::check_stop();
            const std::size_t room = std::min(buffer.size() - filled, unpacked_at_once);
            zlib_.next_out = reinterpret_cast<Bytef*>(buffer.data() + filled);
            zlib_.avail_out = static_cast<uInt>(room);
            const int status = inflate(&zlib_, Z_NO_FLUSH);
            if (status != Z_OK && status != Z_STREAM_END) fail_as_damaged_archive(source_);
            is_in_member_ = status == Z_OK;
            if (!is_in_member_) inflateReset(&zlib_);  // a logger may append one member after another
            filled += room - zlib_.avail_out;
            unpacked_ += room - zlib_.avail_out;
            check_unpacked_size(source_, taken_, unpacked_, limit_);
        }
        return filled;
    }

private:
    bool has_more() {
        while (true) {
            for (; !is_in_member_ && zlib_.avail_in > 0 && *zlib_.next_in == 0; --zlib_.avail_in)
                ++zlib_.next_in;  // padding
            if (zlib_.avail_in > 0) return true;
            zlib_.avail_in = static_cast<uInt>(packed_->read(input_));
            zlib_.next_in = reinterpret_cast<Bytef*>(input_.data());
            taken_ += zlib_.avail_in;
            if (zlib_.avail_in == 0) return is_in_member_;
        }
    }

    std::shared_ptr<ByteStream> packed_;
    std::string source_;
    std::size_t limit_, taken_ = 0, unpacked_ = 0;
    std::vector<char> input_ = std::vector<char>(1 << 16);
    z_stream zlib_{};
    bool is_in_member_ = false;
};

class MemberStream final : public ByteStream {
public:
    MemberStream(std::shared_ptr<zip> archive, const ZipArchive::Member& member, std::string source)
        : archive_(std::move(archive)),
          file_(zip_fopen_index(archive_.get(), member.index, 0), zip_fclose),
          source_(std::move(source)),
          left_(member.bytes) {
        if (file_) return;
        if (zip_error_code_zip(zip_get_error(archive_.get())) != ZIP_ER_NOPASSWD)
            fail_as_damaged_archive(source_);
        throw InputError({source_}, "this archive is protected by a password. Unpack it first.");
    }

    std::size_t read(std::span<char> buffer) override {
        std::size_t filled = 0;
        for (zip_int64_t count = 1; count > 0 && filled < buffer.size(); filled += count, left_ -= count) {
            mann::check_stop();
            count =
                zip_fread(file_.get(), &buffer[filled], std::min(buffer.size() - filled, unpacked_at_once));
            if (count < 0 || std::cmp_greater(count, left_)) fail_as_damaged_archive(source_);
        }
        return filled;
    }

private:
    std::shared_ptr<zip> archive_;
    std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file_;
    std::string source_;
    std::size_t left_;
};

bool may_hold_data(const ZipArchive::Member& member) {
    const std::filesystem::path path(member.name);
    const std::string file = path.filename().string();
    return !file.empty() && !file.starts_with('.') && !member.name.starts_with("__MACOSX/") &&
           !is_listed(lowercase(path.extension().string()),
                      "|.pdf|.png|.jpg|.jpeg|.doc|.docx|.html|.md|.db|.ini|");
}

}  // namespace

void fail_as_damaged_archive(const std::string& source) {
    throw InputError({source},
                     "this archive or workbook is damaged, cut off, or too large for a table. Copy it again, "
                     "unpack it, or save it as CSV.");
}

void check_unpacked_size(const std::string& source, std::size_t packed, std::size_t unpacked,
                         std::size_t limit) {
    constexpr std::size_t always_allowed = 32 << 20;
    if (unpacked > limit) {
        throw InputError({source}, fmt::format("the unpacked file is larger than the limit of {}. Check that "
                                               "it is the right file, or split it.",
                                               size_text(static_cast<double>(limit))));
    }
    if (unpacked <= std::max(always_allowed, largest_packing_ratio * packed)) return;
    throw InputError(
        {source}, fmt::format("the file unpacks to more than {} and to more than {} times its size, which is "
                              "beyond the limit. If it really holds a table, unpack it first.",
                              size_text(always_allowed), largest_packing_ratio));
}

std::shared_ptr<ByteStream> gunzipped(std::shared_ptr<ByteStream> packed, std::string source,
                                      std::size_t limit) {
    return std::make_shared<GzipStream>(std::move(packed), std::move(source), limit);
}

ZipArchive::ZipArchive(const SharedBytes& bytes, std::string source)
    : source_(std::move(source)), bytes_(bytes.view.size()) {
    zip_source_t* data = zip_source_buffer_create(bytes.view.data(), bytes.view.size(), 0, nullptr);
    zip* opened = zip_open_from_source(data, ZIP_RDONLY, nullptr);
    if (opened == nullptr) {
        zip_source_free(data);
        fail_as_damaged_archive(source_);
    }
    zip_.reset(opened, [kept = bytes.owner](zip* archive) { zip_discard(archive); });
    list_members();
}

ZipArchive::ZipArchive(const File& file, std::string source)
    : source_(std::move(source)), bytes_(file.state().size) {
    const int descriptor = fcntl(file.descriptor(), F_DUPFD_CLOEXEC, 0);  // libzip closes it
    zip* opened = zip_fdopen(descriptor, 0, nullptr);
    if (opened == nullptr) {
        close(descriptor);
        fail_as_damaged_archive(source_);
    }
    zip_.reset(opened, zip_discard);
    list_members();
}

void ZipArchive::list_members() {
    const auto count = static_cast<std::size_t>(zip_get_num_entries(zip_.get(), 0));
    for (std::size_t index = 0; index < count; ++index) {
        zip_stat_t stated{};
        if (zip_stat_index(zip_.get(), index, 0, &stated) != 0) fail_as_damaged_archive(source_);
        members_.push_back(
            {stated.name, index, stated.size, std::min<std::size_t>(stated.comp_size, bytes_)});
    }
}

std::vector<ZipArchive::Member> ZipArchive::data_files(std::size_t limit) const {
    if (find("content.xml") != nullptr || find("[Content_Types].xml") != nullptr)
        throw InputError({source_},
                         "spinwind cannot read this kind of office file. Save it as xlsx or as text.");
    std::vector<Member> files;
    std::size_t total = 0;
    for (const auto& member : members_) {
        if (!may_hold_data(member)) continue;
        files.push_back(member);
        check_unpacked_size(source_, member.packed_bytes, member.bytes, limit);
        check_unpacked_size(source_, bytes_, total += member.bytes, limit);
    }
    std::ranges::stable_sort(files, is_before_naturally, &Member::name);
    return files;
}

const ZipArchive::Member* ZipArchive::find(std::string_view name) const {
    const auto found = std::ranges::find(members_, name, &Member::name);
    return found == members_.end() ? nullptr : &*found;
}

std::shared_ptr<ByteStream> ZipArchive::open(const Member& member) const {
    return std::make_shared<MemberStream>(zip_, member, source_);
}

}  // namespace spinwind
