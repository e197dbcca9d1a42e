#include "engine/io/files/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <string_view>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "engine/io/files/code_pages.hpp"

namespace spinwind {
namespace {

using namespace std::string_view_literals;

void unify_line_ends(std::string& text) {
    std::size_t kept = text.find('\r');
    if (kept == std::string::npos) return;
    for (std::size_t at = kept; at < text.size();) {
        // CR CR LF is what a CRLF file becomes when Windows converts it a second time.
        const auto rest = std::string_view(text).substr(at + 1);
        const auto line = rest.substr(0, rest.find('\r'));
        if (!rest.starts_with('\n') && !rest.starts_with("\r\n")) text[kept++] = '\n';
        std::memmove(&text[kept], line.data(), line.size());
        kept += line.size();
        at += 1 + line.size();
    }
    text.resize(kept);
}

/// zip, gzip, xls, xz, zstd, 7z, rar, bzip2 and tar.
bool is_archive_or_workbook(std::string_view bytes) {
    constexpr std::array starts{"PK\x03\x04",       "\x1f\x8b",   "\xd0\xcf\x11\xe0", "\xfd\x37zXZ",
                                "\x28\xb5\x2f\xfd", "7z\xbc\xaf", "Rar!\x1a"};
    const auto has_at = [bytes](std::size_t index, std::string_view mark) {
        return bytes.substr(std::min(index, bytes.size())).starts_with(mark);
    };
    return std::ranges::any_of(starts, [bytes](const char* start) { return bytes.starts_with(start); }) ||
           (has_at(0, "BZh") && has_at(4, "1AY&SY")) || (has_at(257, "ustar") && has_at(99, "\0"sv));
}

}  // namespace

std::string unicode_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
    if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
    if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
    if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
    const auto start = bytes.substr(0, 4096);
    std::array<std::size_t, 2> zeros{};
    for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0' ? 1 : 0;
    if (zeros[1] > start.size() / 4 && zeros[0] < zeros[1] / 8 + 1) return "UTF-16LE";
    if (zeros[0] > start.size() / 4 && zeros[1] < zeros[0] / 8 + 1) return "UTF-16BE";
    return "UTF-8";
}

TextDecoder::TextDecoder(std::string_view start, std::string source, CodePages code_pages,
                         std::vector<std::string> expected)
    : source_(std::move(source)),
      unicode_(unicode_encoding(start)),
      code_pages_(code_pages),
      expected_(std::move(expected)) {
    if (!is_archive_or_workbook(start)) return;
    throw InputError({source_},
                     "spinwind cannot read this kind of archive or workbook. Unpack it, or save it as text.");
}

bool TextDecoder::is_decoded(std::string_view bytes) const {
    constexpr auto nowhere = std::string_view::npos;
    return unicode_ == "UTF-8" && code_page_.empty() && !bytes.starts_with("\ufeff") &&
           !bytes.ends_with('\x1a') && bytes.find('\r') == nowhere && bytes.find('\0') == nowhere &&
           is_utf8(bytes);
}

std::size_t TextDecoder::whole_lines(std::string_view bytes) const {
    const std::size_t width = unicode_ == "UTF-8" ? 1 : unicode_.starts_with("UTF-16") ? 2 : 4;
    for (const char line_end : {'\n', '\r'}) {
        std::string unit(width, '\0');
        (unicode_.ends_with("BE") ? unit.back() : unit.front()) = line_end;
        // The last CR may yet be followed by LF.
        const std::size_t held_back = line_end == '\r' ? std::min(2 * width, bytes.size()) : 0;
        for (std::size_t end = (bytes.size() - held_back) / width * width; end > 0; end -= width) {
            if (bytes.substr(end - width, width) == unit) return end;
        }
    }
    return 0;
}

std::string TextDecoder::decode(std::string_view bytes, std::size_t first_line) {
    const auto place_after = [&](std::string_view text) {
        return Location{source_, first_line + static_cast<std::size_t>(std::ranges::count(text, '\n'))};
    };
    const bool is_plain = encoding() == "UTF-8" && is_utf8(bytes);
    auto [text, whole] = is_plain ? ConvertedText{std::string(bytes), true} : to_utf8(bytes, encoding());
    if (!whole && unicode_ == "UTF-8" && code_pages_ == CodePages::detect) {
        const CodePage likeliest = likeliest_code_page(bytes, expected_);
        code_page_ = likeliest.name;
        is_a_guess_ |= likeliest.is_a_guess;
        auto converted = to_utf8(bytes, code_page_);
        text = std::move(converted.text);
        whole = converted.whole;
    }
    if (!whole) {
        throw InputError(place_after(text),
                         fmt::format("this line is not valid {}: the file may be in a Windows code page, or "
                                     "damaged. Save it as UTF-8.",
                                     encoding()));
    }
    while (text.starts_with("\ufeff")) text.erase(0, 3);
    unify_line_ends(text);
    if (text.ends_with('\x1a')) text.pop_back();  // the end-of-file mark of DOS programs
    if (const auto zero = text.find('\0'); zero != std::string::npos) {
        throw InputError(place_after(std::string_view(text).substr(0, zero)),
                         "the file holds a zero byte, so it is binary or damaged. Save it as UTF-8 text.");
    }
    return std::move(text);
}

std::string decode_text(std::string_view bytes, const std::string& source, CodePages code_pages) {
    return TextDecoder(bytes, source, code_pages, {}).decode(bytes, 1);
}

}  // namespace spinwind
