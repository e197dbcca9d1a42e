#include "engine/io/files/code_pages.hpp"

#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>
#include <set>
#include <tuple>

#include "engine/core/words.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind {
namespace {

std::string detected_code_page(std::string_view bytes) {
    const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), bytes.data(), std::min<std::size_t>(bytes.size(), 1 << 16));
    uchardet_data_end(detector.get());
    const std::string_view name = uchardet_get_charset(detector.get());
    // A few Latin letters in a header are too few to tell the Western code pages apart.
    const bool western = name.empty() || name == "ASCII" || name == "UTF-8" || name.starts_with("ISO-8859-1");
    return western ? "WINDOWS-1252" : std::string(name);
}

/// The cells that are not ASCII, each once. No code page has these delimiters as part of a character.
std::string foreign_cells(std::string_view bytes) {
    constexpr std::size_t enough = 1 << 16;
    constexpr std::string_view delimiters = ",;\t\r\n";
    const auto is_foreign = [](char letter) { return (letter & 0x80) != 0; };
    std::set<std::string_view> seen;
    std::string cells;
    for (std::size_t count = 0; cells.size() < enough; ++count) {
        if (count % 4096 == 0) mann::check_stop();
        const std::size_t at = std::ranges::find_if(bytes, is_foreign) - bytes.begin();
        if (at == bytes.size()) break;
        const std::size_t start = bytes.find_last_of(delimiters, at) + 1;
        const std::size_t end = std::min(bytes.find_first_of(delimiters, at), bytes.size());
        if (const auto cell = bytes.substr(start, end - start); seen.insert(cell).second)
            cells.append(cell).push_back('\n');
        bytes.remove_prefix(end);
    }
    return cells;
}

/// A wrong code page seldom spells one of these by chance.
constexpr std::array signs_of_tables{"°c", "°f",   "℃",    "℉",    "㎧",   "㎞",   "㎾",   "㍱",
                                     "％", "오전", "오후", "上午", "下午", "午前", "午後", "년",
                                     "年", "м/с",  "км/ч", "квт",  "合計", "合计", "합계"};

}  // namespace

ConvertedText to_utf8(std::string_view bytes, const std::string& encoding) {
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

CodePage likeliest_code_page(std::string_view bytes, std::span<const std::string> expected) {
    const std::string sample = foreign_cells(bytes);
    const auto merit = [&](const std::string& code_page) {
        const auto [text, whole] = to_utf8(sample, code_page);
        const auto is_spelled = [lower = lowercase(text)](std::string_view word) {
            return lower.find(lowercase(word)) != std::string::npos;
        };
        const auto is_foreign_and_spelled = [&is_spelled](const std::string& word) {
            return std::ranges::any_of(word, [](char letter) { return (letter & 0x80) != 0; }) &&
                   is_spelled(word);
        };
        return std::tuple(whole, std::ranges::count_if(expected, is_foreign_and_spelled),
                          std::ranges::count_if(signs_of_tables, is_spelled));
    };
    std::vector<std::string> candidates{detected_code_page(sample)};
    for (const char* name : {"CP1252", "CP1250", "CP1251", "CP1253", "CP1254", "CP1257", "CP932", "GB18030",
                             "CP949", "CP950", "EUC-JP", "CP850", "MACINTOSH"})
        candidates.emplace_back(name);
    const std::string best = std::ranges::max(candidates, {}, merit);
    return {best, best != candidates.front() && merit(best) <= decltype(merit(best)){true, 0, 0}};
}

}  // namespace spinwind
