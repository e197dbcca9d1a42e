#pragma once

#include "engine/io/yaml/keys.hpp"

namespace spinwind {

[[nodiscard]] const KeyTable& conversion_keys();
[[nodiscard]] const KeyTable& zero_wind_keys();
[[nodiscard]] const KeyTable& tunnel_keys();
[[nodiscard]] const KeyTable& lateral_keys();
[[nodiscard]] const KeyTable& internal_keys();
[[nodiscard]] const KeyTable& angle_keys();
[[nodiscard]] const KeyTable& speed_keys();

}  // namespace spinwind
