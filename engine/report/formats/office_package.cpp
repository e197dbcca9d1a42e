#include "engine/report/formats/office_package.hpp"

#include <fmt/format.h>

#include "engine/io/files/zip_writer.hpp"

namespace spinwind::report {
namespace {

std::string part_relation(std::size_t number, std::string_view kind, std::string_view target) {
    return fmt::format(R"(<Relationship Id="rId{}" Type="{}/{}" Target="{}"/>)", number, relation_kinds, kind,
                       target);
}

std::string relations_part(std::string_view relations) {
    return xml_part("Relationships", "package/2006/relationships", relations);
}

}  // namespace

std::string xml_part(std::string_view root, std::string_view schema, std::string_view inside,
                     std::string_view more) {
    return fmt::format(R"(<?xml version="1.0" encoding="UTF-8" standalone="yes"?>)"
                       "\n"
                       R"(<{0} xmlns{1}="http://schemas.openxmlformats.org/{2}"{3}>{4}</{0}>)",
                       root, root.starts_with("w:") ? ":w" : "", schema, more, inside);
}

std::string office_package(const std::string& folder, std::string_view language, const OfficePart& main,
                           const std::vector<OfficePart>& parts) {
    const auto type_of = [&](const OfficePart& part) {
        return fmt::format(R"(<Override PartName="/{}/{}" )"
                           R"(ContentType="application/vnd.openxmlformats-officedocument.{}.{}+xml"/>)",
                           folder, part.path, language, part.kind);
    };
    std::string types =
        R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
        R"(<Default Extension="xml" ContentType="application/xml"/>)" +
        type_of(main);
    std::string relations;
    for (std::size_t i = 0; i < parts.size(); ++i) {
        types += type_of(parts[i]);
        relations += part_relation(i + 1, parts[i].kind, parts[i].path);
    }
    // Programs that guess a file's type look for these names at its start.
    std::vector<ZipEntry> entries{
        {"[Content_Types].xml", xml_part("Types", "package/2006/content-types", types)},
        {"_rels/.rels", relations_part(part_relation(1, "officeDocument", folder + "/" + main.path))},
        {folder + "/_rels/" + main.path + ".rels", relations_part(relations)},
        {folder + "/" + main.path, main.xml}};
    for (const OfficePart& part : parts) entries.push_back({folder + "/" + part.path, part.xml});
    return zip_archive_of(entries);
}

}  // namespace spinwind::report
