#include "engine/simulate/model/target.hpp"

#include <fmt/format.h>

#include "engine/core/error.hpp"
#include "engine/core/words.hpp"

namespace spinwind {

KernelTarget find_target(const std::string& name) {
    std::string wanted = lowercase(name);
    if (wanted == "avx3" || wanted == "avx-512") wanted = "avx512";  // Highway's name, and Intel's
    auto targets = vector_targets();
    if (wanted == "auto") return targets.front();
    targets.push_back({"scalar", nullptr});
    std::vector<std::string> names{"auto"};
    for (const auto& target : targets) {
        if (target.name == wanted) return target;
        names.push_back(target.name);
    }
    throw InputError({"--kernel"}, fmt::format("this CPU has no kernel target {}. Choose from {}.",
                                               in_quotes(name), joined(names, ", ")));
}

}  // namespace spinwind
