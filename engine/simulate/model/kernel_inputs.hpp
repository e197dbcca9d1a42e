#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "engine/simulate/model/response_pieces.hpp"
#include "engine/simulate/model/response_steps.hpp"
#include "engine/simulate/scenario/period.hpp"

/// The vector kernel works in the linear form of the transforms, which needs no trigonometry for each sample.
/// In the frame that turns with the rotor the wind has an `axial` part, a `radial` part towards sensor 1 and
/// a `tangential` part along that sensor's track. A sensor at the angle p from sensor 1 then sees
///
///     V/k1 = axial + kα·(radial·cos p + tangential·sin p)
///
/// and the flow across its path is ω·r − (tangential·cos p − radial·sin p). Path speeds are in units of the
/// box's k1 throughout. All that does not change within a period is worked out here, in double precision.
namespace spinwind::kernel {

/// For each sample.
struct RotorTables {
    mann::Floats sine, cosine;  ///< Of the true azimuth.
    /// Of the azimuth from the apparent vertical, which vibration tilts; both over 3·kα. Perfect
    /// accelerometers give this azimuth.
    mann::Floats sensed_sine, sensed_cosine;
};

[[nodiscard]] RotorTables rotor_tables(const Operation& operation);

/// The formula at all but the steepest angles, where a division can replace the root that cos α needs.
struct NearPolynomial {
    static constexpr std::size_t degree = 6;

    std::array<float, degree + 1> coefficients;  ///< In 1/(tan² α + `shift`), from the constant term up.
    float shift;
    float largest_divisor;  ///< Up to here the polynomial is within `ResponseFit::tolerance` of the gain.
};

/// The lateral response without an arctangent or a sine.
struct ResponseFit {
    static constexpr std::size_t degree = 8;
    static constexpr double tolerance = 2e-7;

    /// The fastest way, for most samples on AVX-512.
    std::vector<ResponsePieces> windows;

    /// The fastest ways on other CPUs. The steps are for a response that has no `polynomial`.
    std::optional<NearPolynomial> near;
    std::optional<ResponseSteps> steps;

    /// For any angle: in 2·cos α − 1, from the constant term up. Used if it is within `tolerance` of the
    /// gain.
    std::optional<std::array<float, degree + 1>> polynomial;

    /// Otherwise a line for each cell of tan α/(1 + |tan α|), centred on even steps from −1 to 1. Gathers are
    /// slow, so one word holds both numbers: read as a whole it is the gain less 1 in `value_unit`, to 22
    /// bits, and its lowest `slope_bits` are the slope. A slope's rounding averages out over its cell.
    static constexpr int slope_bits = 10;
    static constexpr std::size_t fewest_cells = 4096, most_cells = 65536;
    std::vector<std::int32_t> lines;  ///< One more than the cells, of which a rough table gets more.
    float value_unit = 0;
    float slope_unit = 0;  ///< Of the slope's bits when they are shifted to the top of the word.
};

[[nodiscard]] ResponseFit fit_response(const Operation& operation);

struct Yaw {
    float cosine, sine;
    const ResponsePieces* pieces;  ///< Those that suit the condition, or null.
};

/// Of a turbulence intensity and an inclination.
struct FrameConstants {
    std::array<float, 3> level_x,
        level_z;  ///< Before the yaw: the mean, and the parts of a unit of u and of w.
    float sigma_v;
    float true_tilt_cosine, true_tilt_sine;
    float box_tilt_cosine, box_tilt_sine;
    float k_alpha;
    float track_speed;
};

[[nodiscard]] FrameConstants frame_constants(const Operation& operation, const Condition& condition);
[[nodiscard]] AngleSpread angle_spread(const Operation& operation, const Condition& condition);
[[nodiscard]] Yaw yaw_constants(const Operation& operation, const Condition& condition,
                                const ResponseFit& response);

struct SensorConstants {
    float axial, radial, tangential;  ///< The path speed for a unit of each, with the constant gains.
    float position_cosine, position_sine;
    float direction_tangent;
    float tunnel;  ///< The error in standard uncertainties.
};

struct ErrorConstants {
    std::array<SensorConstants, 3> sensors;
    float tangent_limit;                   ///< Of the lateral angle in the direction gain.
    std::array<float, 3> tunnel_variance;  ///< A polynomial in |V|.
    /// Turns the sensed sine and cosine into the accelerometers' two combinations.
    std::array<std::array<float, 2>, 2> azimuth;
    bool moves_accelerometers;
};

[[nodiscard]] ErrorConstants error_constants(const Operation& operation, const InstrumentErrors& errors);

/// The most yaw angles in one call of the kernel.
inline constexpr std::size_t most_yaws = 16;

struct Inputs {
    const Fluctuations& wind;
    const RotorTables& rotor;
    const ResponseFit& response;
    std::size_t samples;
    FrameConstants frame;
    std::span<const Yaw> yaws;
    std::optional<ErrorConstants> errors;
    bool angles;  ///< Whether the deviations of yaw and inclination are wanted.
};

}  // namespace spinwind::kernel
