#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <set>
#include <span>
#include <vector>

#include "engine/uncertainty/joint_inputs.hpp"

/// A response surface is a polynomial in random inputs, each with mean 0 and standard deviation 1. It is
/// written over numbered variables: the constant 1, then the inputs, then sums and products of earlier
/// variables.
namespace spinwind {

using VariableIndex = std::size_t;

/// Variables that are multiplied. An empty list is the constant 1.
using Factors = std::vector<VariableIndex>;

struct SurfaceInputs {
    InputGroup group;        ///< Its `u` does not count.
    std::size_t coordinate;  ///< The first of its coordinates in a point.
};

/// The variables and terms of a surface.
class Basis {
public:
    struct Pair {
        VariableIndex first, second;
    };
    struct Derived {
        Pair operands;
        bool is_sum;
    };
    /// Products that are added, and share a coefficient.
    using Term = std::vector<Pair>;

    explicit Basis(std::vector<SurfaceInputs> inputs);

    /// The variables of one group of inputs.
    [[nodiscard]] std::vector<VariableIndex> members(std::size_t group) const;
    [[nodiscard]] VariableIndex sum(const std::vector<VariableIndex>& variables);

    /// Adds the product of all these factors, unless it is there. Terms with the same `outer` are cheaper to
    /// draw.
    void add_product(const Factors& outer, const Factors& inner);
    void add_term(Term term) { terms_.push_back(std::move(term)); }

    [[nodiscard]] const std::vector<SurfaceInputs>& inputs() const { return inputs_; }
    /// The groups with their copula's parameter.
    [[nodiscard]] const JointInputs& joint() const { return joint_; }
    [[nodiscard]] const std::vector<Derived>& derived() const { return derived_; }
    [[nodiscard]] const std::vector<Term>& terms() const { return terms_; }
    [[nodiscard]] std::size_t variables() const { return first_members_.back() + derived_.size(); }

    /// Each term's value at a point of the unit cube.
    void evaluate(std::span<const double> point, std::span<double> terms) const;

private:
    [[nodiscard]] VariableIndex derive(Derived variable);
    [[nodiscard]] VariableIndex product(Factors factors);

    std::vector<SurfaceInputs> inputs_;
    JointInputs joint_;
    std::vector<VariableIndex> first_members_;  ///< Of each group, and then the first derived variable.
    std::vector<Derived> derived_;
    std::vector<Term> terms_;
    std::map<Factors, VariableIndex> products_;
    std::set<Factors> product_terms_;
};

struct Surface {
    Basis basis;
    std::vector<double> coefficients;  ///< One for each term.
    /// The surface is this cubic of the terms' sum, from its constant term up.
    std::array<double, 4> link{0, 1, 0, 0};

    struct Addition {
        VariableIndex variable;
        double coefficient;
    };
    std::vector<Addition> additions;  ///< Inputs that are simply added to it.

    /// What it misses. A trial adds one of these, which that coordinate of its point chooses.
    std::vector<double> residuals;
    std::size_t residual_coordinate = 0;
};

}  // namespace spinwind
