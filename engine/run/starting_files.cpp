#include "engine/run/starting_files.hpp"

#include <list>

#include "engine/core/error.hpp"
#include "engine/io/files/file_bytes.hpp"
#include "engine/io/yaml/json_schema.hpp"
#include "engine/run/folder/output_file.hpp"

namespace spinwind {
namespace {

void refuse_to_overwrite(const std::filesystem::path& file, std::string_view text) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(file, ignored) && !std::filesystem::is_empty(file, ignored) &&
        read_bytes(file, SIZE_MAX) != text)
        throw InputError({file.string()},
                         "this file exists, and is left as it is. Move it, or choose another place with -o.");
}

}  // namespace

std::filesystem::path write_starting_files(const std::string& kind, const std::vector<StartingFile>& example,
                                           const KeyTable& keys, std::filesystem::path file,
                                           Monitor& monitor) {
    std::error_code ignored;
    if (!file.has_filename() || std::filesystem::is_directory(file, ignored)) file /= kind + ".yaml";
    const std::string schema_name = kind + ".schema.json";

    struct Planned {
        std::filesystem::path path;
        std::string text;
        OutputFile output;

        Planned(const std::filesystem::path& target, std::string contents, const char* format,
                Monitor& monitor)
            : path(target), text(std::move(contents)), output(target, format, {}, monitor) {}
    };
    std::list<Planned> planned;
    for (const auto& [name, text] : example) {
        const bool is_yaml = name.ends_with(".yaml");
        const auto path = is_yaml ? file : file.parent_path() / name;
        const std::string contents =
            (is_yaml ? "# yaml-language-server: $schema=" + schema_name + "\n" : "") + std::string(text);
        refuse_to_overwrite(path, contents);
        planned.emplace_back(path, contents, is_yaml ? "a YAML file" : "a CSV table", monitor);
    }
    // Unlike the others it stays spinwind's file, so that a later release can replace it.
    std::optional<OutputFile> schema;
    if (!planned.front().output.is_stream())
        schema.emplace(file.parent_path() / schema_name, "a JSON file", std::vector<std::filesystem::path>{},
                       monitor);

    for (const auto& [path, text, output] : planned) {
        output.write_unlisted(text);
        monitor.note("Wrote " + path.string());
    }
    if (schema) {
        schema->write(json_schema(keys));
        monitor.note("Wrote " + (file.parent_path() / schema_name).string() +
                     ", which lets editors complete and check the keys");
    }
    return file;
}

}  // namespace spinwind
