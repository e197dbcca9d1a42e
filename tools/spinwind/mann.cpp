#include "tools/spinwind/mann.hpp"

#include "mann/generate/lattice.hpp"
#include "mann/model/spectra.hpp"

namespace spinwind {

void add_model_options(Command command, mann::Model& model, const std::string& alpha_epsilon_help) {
    command.number({"--length-scale", "L", "In m. Default: 33.6, as in IEC 61400-1"}, {1e-3, 1e5},
                   model.length_scale);
    command.number({"--gamma", "GAMMA", "Shear distortion. Default: 3.9, as in IEC 61400-1"},
                   {0, mann::max_gamma}, model.gamma);
    command.number({"--alpha-epsilon", "AE", "alpha*epsilon^(2/3) in m^(4/3)/s^2. " + alpha_epsilon_help},
                   {1e-12, 1e6}, model.alpha_epsilon);
}

void add_grid_options(Command command, mann::Grid& grid, bool required) {
    command.integers({"--points", "NX NY NZ", "Downwind, across and upwards", required}, 1,
                     mann::max_axis_points, grid.points);
    command.numbers({"--spacing", "DX DY DZ", "Between points, in m", required}, {1e-6, 1e6}, grid.spacing);
}

void add_mann(Command program) {
    const auto mann = program.subcommand("mann", "Generate, inspect and fit Mann turbulence");
    mann.example("spinwind mann generate --points 8192 32 32 --spacing 1 4 4 -o out/box");
    add_mann_generate(mann);
    add_mann_inspect(mann);
    add_mann_fit(mann);
}

}  // namespace spinwind
