#pragma once

#include <array>
#include <cstdint>
#include <string>

namespace spinwind::measure {

enum class CheckVerdict {
    passes,
    complete,
    same,
    undecided,
    no_evidence,
    not_checked,
    fails,
    incomplete,
    measure_again,
    differs
};

/// What a verdict means for the results. The numbers are stored in them.
enum class CheckOutcome : std::int64_t { passed = 0, open = 1, failed = 2, function_not_valid = 3 };

struct VerdictKind {
    const char* word;
    CheckOutcome outcome;
};

/// In the order of `CheckVerdict`.
inline constexpr std::array<VerdictKind, 10> verdict_kinds{{
    {"passes", CheckOutcome::passed},
    {"complete", CheckOutcome::passed},
    {"same", CheckOutcome::passed},
    {"undecided", CheckOutcome::open},
    {"no evidence", CheckOutcome::open},
    {"not checked", CheckOutcome::open},
    {"fails", CheckOutcome::failed},
    {"incomplete", CheckOutcome::failed},
    {"measure again", CheckOutcome::failed},
    {"differs", CheckOutcome::function_not_valid},
}};

struct Check {
    std::string name;
    CheckVerdict verdict;
    std::string detail;
};

}  // namespace spinwind::measure
