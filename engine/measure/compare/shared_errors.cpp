#include "engine/measure/compare/shared_errors.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "engine/core/gather.hpp"

namespace spinwind::measure {
namespace {

/// One of the two or four curves of a difference. Each of its instruments is known by the place of the first
/// curve that has it.
struct Member {
    const ComparedCampaign* campaign;
    std::size_t member_index, turbine, mast, period = 0, function = 0;
    bool has_measured_function = false;
};

/// Terms with the same key are one error.
using ErrorKey = std::tuple<std::string, ErrorOwner, std::size_t, std::size_t>;

std::vector<Member> members_of(const Comparison& comparison, std::size_t other) {
    std::vector<Member> members;
    for (const std::size_t index : comparison.members(other)) {
        const ComparedCampaign& campaign = comparison.campaigns[index];
        const std::size_t member_index = members.size();
        const auto first_with = [&](const auto& is_same) {
            return static_cast<std::size_t>(
                std::ranges::find_if(members,
                                     [&](const Member& earlier) { return is_same(*earlier.campaign); }) -
                members.begin());
        };
        const std::size_t tested_turbine = comparison.is_same_turbine ? 0 : member_index;
        members.push_back({&campaign, member_index, member_index < 2 ? tested_turbine : 2,
                           comparison.is_same_mast ? 0 : member_index, first_with([&](const auto& earlier) {
                               return have_same_period(earlier, campaign);
                           }),
                           first_with([&](const auto& earlier) {
                               return have_same_function(earlier, campaign, comparison.curve);
                           }),
                           comparison.curve == "nacelle" ||
                               campaign.results->attribute_text("transfer_method") != "stored"});
    }
    return members;
}

bool is_within_function(const ErrorTerm& term) {
    return term.is_of_function && term.owner != ErrorOwner::season;
}

/// Where one file gave only the function's whole uncertainty, it must be one term in all curves that have the
/// function.
std::vector<ErrorTerm> comparable_terms(const Member& member, const std::vector<Member>& members) {
    auto terms = member.campaign->curve.terms;
    for (const Member& other : members) {
        const auto& theirs = other.campaign->curve.terms;
        const auto stored = std::ranges::find(theirs, "stored", &ErrorTerm::name);
        if (other.function != member.function || stored == theirs.end()) continue;
        ErrorTerm whole = *stored;
        whole.sizes.assign(member.campaign->curve.binned.bins.size(), 0);
        for (const ErrorTerm& term : terms) {
            if (is_within_function(term))
                std::ranges::transform(whole.sizes, term.sizes, whole.sizes.begin(),
                                       [](double a, double b) { return std::hypot(a, b); });
        }
        std::erase_if(terms, is_within_function);
        terms.push_back(std::move(whole));
        break;
    }
    return terms;
}

ErrorKey key_of(const ErrorTerm& term, const Member& member, const std::vector<Member>& members) {
    using enum ErrorOwner;
    if (term.owner == season) return {term.name, season, member.function, member.period};
    ErrorOwner owner = term.owner;
    const Member* holder = &member;
    if (term.is_of_function) {
        // A function holds the errors of the mast and the turbine that measured it.
        const auto measurer = std::ranges::find_if(members, [&member](const Member& other) {
            return other.function == member.function && other.has_measured_function;
        });
        if (measurer == members.end()) return {term.name, function, member.function, 0};
        holder = &*measurer;
        const auto& theirs = holder->campaign->curve.terms;
        const auto own = std::ranges::find(theirs, term.name, &ErrorTerm::name);
        owner = own != theirs.end() ? own->owner : function;
    }
    if (owner == turbine || owner == mast)
        return {term.name, owner, owner == mast ? holder->mast : holder->turbine, 0};
    return {term.name, owner, owner == function ? member.function : member.member_index, 0};
}

}  // namespace

bool have_same_function(const ComparedCampaign& one, const ComparedCampaign& other,
                        const std::string& curve) {
    const std::string prefix = function_prefix(*one.results, curve);
    if (prefix.empty() || function_prefix(*other.results, curve).empty()) return false;
    const auto is_same = [&](const std::string& speed) {
        constexpr double rounding = 1e-3;  // in m/s, of a file that a spreadsheet has saved again
        return std::ranges::equal(one.results->numbers(prefix + speed),
                                  other.results->numbers(prefix + speed),
                                  [](double a, double b) { return std::abs(a - b) <= rounding; });
    };
    return is_same("reference") && is_same(curve);
}

std::map<std::string, std::vector<TermShare>> term_shares(const Comparison& comparison, std::size_t other,
                                                          const EnergyScale& scale) {
    const auto members = members_of(comparison, other);
    const std::size_t winds = scale.winds().size();
    std::map<std::string, std::vector<TermShare>> shares;
    std::map<ErrorKey, std::pair<std::string, std::vector<double>>> errors;
    for (const Member& member : members) {
        // The ratio is (other / base) / (control's other / control's base).
        const double sign = member.member_index == 1 || member.member_index == 2 ? 1 : -1;
        const BinnedCurve& curve = member.campaign->curve.binned;
        const auto bins = scale.common_bins(curve, members[member.member_index ^ 1U].campaign->curve.binned);
        for (const ErrorTerm& term : comparable_terms(member, members)) {
            const auto effects = scale.effects(curve, term, bins);
            auto& [label, sums] =
                errors.try_emplace(key_of(term, member, members), term.label, std::vector<double>(winds))
                    .first->second;
            auto& share = shares.try_emplace(label, winds).first->second;
            for (std::size_t wind = 0; wind < winds; ++wind) {
                sums[wind] += sign * effects[wind];
                share[wind].u_unshared = std::hypot(share[wind].u_unshared, effects[wind]);
            }
        }
    }
    for (const auto& [key, error] : errors) {
        auto& share = shares.at(error.first);
        for (std::size_t wind = 0; wind < winds; ++wind)
            share[wind].u = std::hypot(share[wind].u, error.second[wind]);
    }
    return shares;
}

}  // namespace spinwind::measure
