#include <spinwind/mann.hpp>

#include "mann/box/sampler.hpp"

namespace spinwind::mann {

struct Generator::State : BoxSampler {
    using BoxSampler::BoxSampler;
};

Generator::Generator(const Model& model, const Grid& grid, const BoxOptions& options)
    : state_(std::make_unique<State>(model, grid, options)) {}

Generator::Generator(Generator&& other) noexcept = default;
Generator& Generator::operator=(Generator&& other) noexcept = default;
Generator::~Generator() = default;

Box Generator::generate(std::uint64_t seed) {
    return state_->generate(seed);
}

std::shared_ptr<const void> Generator::keep_box() const {
    return state_->keep_box();
}

}  // namespace spinwind::mann
