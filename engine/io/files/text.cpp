#include "engine/io/files/text.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string_view>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

using namespace std::string_view_literals;

struct Converted {
    std::string text;  ///< As far as the bytes were valid.
    bool whole;
};

Converted to_utf8(std::string_view bytes, const std::string& encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(converter) == -1) return {"", false};
    const std::unique_ptr<void, decltype(&iconv_close)> closer(converter, iconv_close);
    std::string text;
    text.reserve(bytes.size() + bytes.size() / 64);
    char* input = const_cast<char*>(bytes.data());  // iconv only reads it
    for (std::size_t input_left = bytes.size(); input_left > 0;) {
        mann::check_stop();
        std::array<char, 1 << 16> chunk{};
        char* output = chunk.data();
        std::size_t output_left = chunk.size();
        const bool failed =
            iconv(converter, &input, &input_left, &output, &output_left) == SIZE_MAX && errno != E2BIG;
        text.append(chunk.data(), output);
        if (failed) return {std::move(text), false};
    }
    return {std::move(text), true};
}

std::string detected_code_page(std::string_view bytes) {
    const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), bytes.data(), std::min<std::size_t>(bytes.size(), 1 << 16));
    uchardet_data_end(detector.get());
    const std::string_view name = uchardet_get_charset(detector.get());
    // A few Latin letters in a header are too few to tell the Western code pages apart.
    const bool western = name.empty() || name == "ASCII" || name == "UTF-8" || name.starts_with("ISO-8859-1");
    return western ? "WINDOWS-1252" : std::string(name);
}

std::string likeliest_code_page(std::string_view bytes, std::span<const std::string> expected) {
    const auto is_ascii = [](const std::string& word) {
        return std::ranges::none_of(word, [](char letter) { return (letter & 0x80) != 0; });
    };
    if (std::ranges::all_of(expected, is_ascii)) return detected_code_page(bytes);
    const auto words_found = [&](const std::string& code_page) {
        const auto start = lowercase(to_utf8(bytes.substr(0, 1 << 16), code_page).text);
        return std::ranges::count_if(expected, [&start](const auto& word) {
            return start.find(lowercase(word)) != std::string::npos;
        });
    };
    const std::vector<std::string> candidates{detected_code_page(bytes),
                                              "CP1252",
                                              "CP1250",
                                              "CP1251",
                                              "CP1253",
                                              "CP1254",
                                              "CP1257",
                                              "CP932",
                                              "GBK",
                                              "CP949",
                                              "BIG5",
                                              "CP850",
                                              "MACINTOSH"};
    return std::ranges::max(candidates, {}, words_found);
}

Location place_of(std::string_view text_before, const std::string& source) {
    return {source, static_cast<std::size_t>(std::ranges::count(text_before, '\n')) + 1};
}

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

std::string as_utf8(std::string_view bytes, const std::string& source, CodePages code_pages,
                    std::span<const std::string> expected) {
    std::string encoding = unicode_encoding(bytes);

    if (encoding == "UTF-8" && is_utf8(bytes)) return std::string(bytes);
    auto converted = to_utf8(bytes, encoding);
    if (!converted.whole && encoding == "UTF-8" && code_pages == CodePages::detect) {
        encoding = likeliest_code_page(bytes, expected);
        converted = to_utf8(bytes, encoding);
    }
    if (!converted.whole) {
        throw InputError(place_of(converted.text, source),
                         fmt::format("this line is not valid {}: the file may be in a Windows code page, or "
                                     "damaged. Save it as UTF-8.",
                                     encoding));
    }
    return std::move(converted.text);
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

bool is_decoded(std::string_view bytes) {
    constexpr auto nowhere = std::string_view::npos;
    return !bytes.starts_with("\ufeff") && !bytes.ends_with('\x1a') && bytes.find('\r') == nowhere &&
           bytes.find('\0') == nowhere && is_utf8(bytes);
}

std::string decode_text(std::string_view bytes, const std::string& source, CodePages code_pages,
                        std::span<const std::string> expected) {
    if (is_zip_archive(bytes) || bytes.starts_with("\xd0\xcf\x11\xe0") || bytes.starts_with("\x1f\x8b")) {
        throw InputError({source},
                         "this is an archive or a workbook of a kind that is not read here. Unpack it, or "
                         "save it as text.");
    }
    std::string text = as_utf8(bytes, source, code_pages, expected);
    while (text.starts_with("\ufeff")) text.erase(0, 3);
    unify_line_ends(text);
    if (text.ends_with('\x1a')) text.pop_back();  // the end-of-file mark of DOS programs
    if (const auto zero = text.find('\0'); zero != std::string::npos) {
        throw InputError(place_of(std::string_view(text).substr(0, zero), source),
                         "the file holds a zero byte, so it is binary or damaged. Save it as UTF-8 text.");
    }
    return text;
}

}  // namespace spinwind
