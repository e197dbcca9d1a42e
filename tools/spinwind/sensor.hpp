#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/io/yaml/yaml_tree.hpp"
#include "hardware/samples/box.hpp"
#include "tools/spinwind/command.hpp"

/// What the subcommands of `sensor` share.
namespace spinwind {

struct BoxChoice {
    std::string file;
    std::vector<std::string> overrides;

    void add_to(Command command) {
        command.text(
            {"--box", "BOX.yaml", "The box file, with the telegram's layout and the calibration", true},
            file);
        command.texts({"--set", "KEY.PATH=VALUE", "Override a key of the box file; may be repeated"},
                      overrides);
    }
    [[nodiscard]] SensorBox load(Monitor& monitor) const {
        return load_box(read_settings(file, overrides), monitor);
    }
};

void add_start_option(Command command, const std::string& help, std::optional<Time>& start);

void add_emulate(Command sensor);

}  // namespace spinwind
