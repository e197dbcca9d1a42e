#include <fmt/format.h>

#include <set>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/measure/fleet/fleet_turbine.hpp"

namespace spinwind::measure {
namespace {

constexpr std::size_t most_folder_bytes = 120;

/// Windows takes these for devices, whatever their ending.
bool is_device_name(const std::string& name) {
    const std::string stem = lowercase(name.substr(0, name.find('.')));
    return is_listed(stem, "|con|prn|aux|nul|") ||
           (stem.size() == 4 && is_listed(stem.substr(0, 3), "|com|lpt|") && is_digit(stem.back()));
}

/// With each unsafe byte as in a URL. The per cent sign and the tilde are among those, so no two names give
/// the same.
std::string encoded_name(const std::string& name) {
    const bool is_plain_text = printable(name) == name;
    std::string folder;
    for (std::size_t i = 0; i < name.size(); ++i) {
        const char letter = name[i];
        const auto byte = static_cast<unsigned char>(letter);
        if (folder.size() >= most_folder_bytes && (starts_character(letter) || !is_plain_text)) break;
        const bool is_unsafe = byte < 0x20 || byte == 0x7f || (byte >= 0x80 && !is_plain_text) ||
                               std::string_view(R"(/\:*?"<>|%~)").find(letter) != std::string_view::npos ||
                               ((i == 0 || i + 1 == name.size()) && (letter == '.' || letter == ' ')) ||
                               (i == 0 && is_device_name(name));
        folder += is_unsafe ? fmt::format("%{:02X}", byte) : std::string(1, letter);
    }
    return folder;
}

}  // namespace

std::vector<std::string> folder_names(const std::vector<std::string>& names) {
    std::set<std::string> taken;
    return gather(names, [&taken](const std::string& name) {
        const std::string encoded = encoded_name(name);
        // A name that was cut short may end as no folder can, or be that of another turbine.
        std::string folder = encoded.size() >= most_folder_bytes ? encoded + "~1" : encoded;
        for (int number = 2; !taken.insert(lowercase(folder)).second; ++number)
            folder = fmt::format("{}~{}", encoded, number);
        return folder;
    });
}

}  // namespace spinwind::measure
