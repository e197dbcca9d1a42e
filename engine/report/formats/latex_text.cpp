#include "engine/report/formats/latex_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/locale/utf.hpp>
#include <map>
#include <set>

#include "engine/report/formats/text.hpp"

namespace spinwind::report {
namespace {

using Spellings = std::map<std::string_view, std::string_view>;

/// With the characters that would join the next in a ligature, or that `\\` would take for its option.
const Spellings special_characters{{"\\", R"(\textbackslash{})"},
                                   {"{", R"(\{)"},
                                   {"}", R"(\})"},
                                   {"$", R"(\$)"},
                                   {"&", R"(\&)"},
                                   {"#", R"(\#)"},
                                   {"%", R"(\%)"},
                                   {"_", R"(\_)"},
                                   {"^", R"(\textasciicircum{})"},
                                   {"~", R"(\textasciitilde{})"},
                                   {"<", R"(\textless{})"},
                                   {">", R"(\textgreater{})"},
                                   {"|", R"(\textbar{})"},
                                   {"\"", R"(\textquotedbl{})"},
                                   {"'", R"(\textquotesingle{})"},
                                   {"`", R"(\textasciigrave{})"},
                                   {"[", "{[}"},
                                   {"]", "{]}"},
                                   {"*", "{*}"}};

const Spellings math_characters{
    {"≤", R"(\leq)"},   {"≥", R"(\geq)"},    {"≈", R"(\approx)"}, {"−", "-"},         {"√", R"(\surd)"},
    {"α", R"(\alpha)"}, {"β", R"(\beta)"},   {"γ", R"(\gamma)"},  {"δ", R"(\delta)"}, {"ε", R"(\varepsilon)"},
    {"θ", R"(\theta)"}, {"λ", R"(\lambda)"}, {"μ", R"(\mu)"},     {"π", R"(\pi)"},    {"ρ", R"(\rho)"},
    {"σ", R"(\sigma)"}, {"φ", R"(\varphi)"}, {"ω", R"(\omega)"},  {"Γ", R"(\Gamma)"}, {"Δ", R"(\Delta)"},
    {"Ω", R"(\Omega)"}};

}  // namespace

std::string latex_text(std::string_view text) {
    constexpr int longest_word = 16;  // then it may be broken anywhere
    std::string result;
    for (const auto& line : lines_of(text)) {
        if (!result.empty()) result += R"(\mbox{}\newline{})";
        std::string_view before = " ";
        int length = 0;
        for (const auto character : characters_of(line)) {
            length = character == " " ? 0 : length + 1;
            if (length > longest_word) result += R"(\allowbreak{})";
            if (character == before && (character == "-" || character == ",")) result += R"(\kern0pt )";
            const auto special = special_characters.find(character);
            if (character == " " && before == " ")
                result += '~';
            else
                result += special != special_characters.end() ? special->second : character;
            before = character;
        }
    }
    return result;
}

std::string latex_characters(std::string_view body) {
    std::set<std::string_view> characters;
    std::ranges::copy_if(characters_of(body), std::inserter(characters, characters.end()),
                         [](auto character) { return character.size() > 1; });
    std::string korean;
    std::string others;
    for (const auto character : characters) {
        const char* bytes = character.data();
        const auto code = boost::locale::utf::utf_traits<char>::decode_valid(bytes);
        if (const auto math = math_characters.find(character); math != math_characters.end()) {
            others += fmt::format("\\DeclareUnicodeCharacter{{{:04X}}}{{\\ensuremath{{{}}}}}\n", code,
                                  math->second);
        } else {
            (code >= 0xac00 && code <= 0xd7a3 ? korean : others) +=
                fmt::format("\\lastresort{{{}}}{{{:04X}}}\n", character, code);
        }
    }
    return R"(\newcommand\lastresort[2]{\ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{{[U+#2]}}\fi})"
           "\n" +
           (korean.empty() ? "" : "\\IfFileExists{kotex.sty}{\\usepackage{kotex}}{\n" + korean + "}\n") +
           others;
}

}  // namespace spinwind::report
