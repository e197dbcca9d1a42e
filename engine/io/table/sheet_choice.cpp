#include "engine/io/table/sheet_choice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"

namespace spinwind {

SheetChoice choose_sheet(const Workbook& book, const std::string& source, const std::string& named,
                         const WantedColumns& wanted) {
    const auto& sheets = book.sheets();
    const auto names = gather(sheets, &Workbook::Sheet::name);
    if (!named.empty()) {
        const auto folded = [](const std::string& name) { return lowercase(trimmed(name)); };
        const auto found = std::ranges::find(names, folded(named), folded);
        if (found != names.end()) return {static_cast<std::size_t>(found - names.begin())};
        throw InputError({source},
                         fmt::format("there is no sheet {}. {}", in_quotes(named), suggestion(named, names)));
    }
    auto visible = indices(sheets.size());
    std::erase_if(visible, [&sheets](std::size_t index) { return sheets[index].is_hidden; });
    if (visible.size() < 2) return {visible.empty() ? 0 : visible.front()};

    // 0 is no table, 1 lacks columns, 2 lacks rows, and from 3 on it serves.
    constexpr std::size_t serves = 3;
    const auto merits = gather(visible, [&](std::size_t index) -> std::size_t {
        const std::string start = book.text_of(sheets[index], max_preamble_lines).text;
        try {
            const TableHeader header = find_header(start, source, wanted);
            if (header.columns_found() == 0) return 1;
            if (header.key_column == absent_column && !header.has_rows) return 2;
            return serves + (wanted.required == 0 ? header.columns_found() : 0);
        } catch (const NoTable&) {
            return 0;
        } catch (const InputError&) {
            return 1;
        }
    });
    const std::size_t best = std::ranges::max_element(merits) - merits.begin();
    SheetChoice choice{visible[best]};
    for (std::size_t i = best + 1; i < merits.size(); ++i) {
        if (merits[i] == merits[best] && merits[i] >= serves) choice.others.push_back(names[visible[i]]);
    }
    return choice;
}

}  // namespace spinwind
