#include "engine/report/formats/font.hpp"

#include <cstdint>

// The assembler copies the file in. As an array in C++, it would take seconds to compile.
asm(".pushsection .rodata\n"
    ".balign 8\n"
    "spinwind_font_size: .quad spinwind_font_end - spinwind_font_start\n"
    "spinwind_font_start: .incbin \"" SPINWIND_FONT
    "\"\n"
    "spinwind_font_end:\n"
    ".popsection");

extern "C" {
[[gnu::visibility("hidden")]] extern const std::uint64_t spinwind_font_size;
[[gnu::visibility(
    "hidden")]] extern const unsigned char spinwind_font_start[];  // NOLINT(modernize-avoid-c-arrays)
}

namespace spinwind::report {

std::span<const unsigned char> built_in_font() {
    return {spinwind_font_start, spinwind_font_size};
}

}  // namespace spinwind::report
