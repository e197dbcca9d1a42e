#include "engine/measure/records/notes.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "engine/core/words.hpp"

namespace spinwind::measure {

void KeptNotes::add_to(Notes& others) const {
    const auto append = [](const auto& more, auto& list) {
        list.insert(list.end(), more.begin(), more.end());
    };
    for (const std::string& text : warnings_) others.monitor.warning(text);
    append(notes_.left_out, others.left_out);
    append(notes_.corrections, others.corrections);
    append(notes_.files, others.files);
    append(notes_.reading, others.reading);
}

void SourceNotes::note(ReadingStep::Action action, const std::string& detail) const {
    all.reading.push_back({source, action, detail});
}

void SourceNotes::note(ReadingStep::Action action, const Tally& cases, const char* unit,
                       const std::string& detail) const {
    if (cases.count == 0) return;
    const Location place{std::filesystem::path(cases.first.source).filename().string(), cases.first.line};
    all.reading.push_back({source, action, detail, cases.count, unit, printable(place.text())});
}

void SourceNotes::warn(ReadingStep::Action action, const Tally& cases, const char* unit,
                       std::string_view clause) const {
    if (cases.count == 0) return;
    all.monitor.warning(fmt::format("{}: {} ({}).", cases.first.text(), clause,
                                    counted(cases.count, std::string("such ") + unit)));
    std::string sentence = std::string(clause) + ".";
    if (sentence.front() >= 'a' && sentence.front() <= 'z') sentence.front() += 'A' - 'a';
    note(action, cases, unit, sentence);
}

}  // namespace spinwind::measure
