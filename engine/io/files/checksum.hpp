#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "mann/simd/threads.hpp"

namespace spinwind {

/// Of bytes that come in pieces.
class Sha256 {
public:
    Sha256();
    void add(std::string_view bytes);
    /// In hexadecimal, as sha256sum prints it. Nothing can be added afterwards.
    [[nodiscard]] std::string finish();

private:
    std::shared_ptr<void> state_;
};

[[nodiscard]] std::string sha256(std::string_view bytes,
                                 const mann::StopCheck& stop_check = mann::present_stop_check());

}  // namespace spinwind
