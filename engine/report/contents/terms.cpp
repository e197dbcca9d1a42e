#include "engine/report/contents/terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/core/gather.hpp"
#include "engine/report/contents/contents.hpp"

namespace spinwind::report {
namespace {

bool contributes(const ShownTerm& term) {
    return std::ranges::any_of(term.contributions, [](double value) { return value > 0; });
}

/// By their mean share, and no more than there are colours for.
std::vector<ShownTerm> largest_terms(const TermsBySpeed& budget) {
    auto terms = budget.terms;
    std::erase_if(terms, std::not_fn(contributes));
    std::ranges::stable_sort(terms, std::greater(), [&budget](const ShownTerm& term) {
        double sum = 0;
        for (const double percent : percent_of(term.contributions, budget.combined))
            sum += std::isnan(percent) ? 0 : square(percent);
        return sum;
    });
    terms.resize(std::min<std::size_t>(terms.size(), 6));
    return terms;
}

}  // namespace

ShownTerm shown_term(const Dataset& results, std::size_t term, std::vector<double> contributions) {
    return {results.texts("term_description").at(term), "", results.texts("term_input").at(term),
            results.texts("term_distribution").at(term), std::move(contributions)};
}

Table TermsBySpeed::usual_budget(const std::string& title, std::string note) const {
    auto filled = speeds;
    for (std::size_t i = 0; i < filled.size(); ++i) {
        if (std::isnan(combined.at(i))) filled[i] = no_value;
    }
    const std::size_t usual = usual_index(filled);
    return budget_table(fmt::format(fmt::runtime(title), plain(speeds.at(usual)).text), unit,
                        gather(terms,
                               [usual](const ShownTerm& term) {
                                   return BudgetLine{term.label + term.remark, term.input, term.distribution,
                                                     term.contributions.at(usual)};
                               }),
                        combined.at(usual), std::move(note));
}

std::vector<Table> TermsBySpeed::contributions(const std::string& title,
                                               const std::string& speed_header) const {
    std::vector<TableColumn> columns{{speed_header, plain(speeds)}};
    for (const auto& term : terms) {
        if (contributes(term)) columns.push_back({term.label, uncertainty(term.contributions)});
    }
    columns.push_back({"combined", uncertainty(combined)});
    columns.push_back(
        {fmt::format("expanded, k = {:g}", coverage_factor), uncertainty(scaled(combined, coverage_factor))});
    return narrow_tables(fmt::format("{}, in {}", title, unit), columns,
                         "All columns but the last are standard uncertainties. A term that is zero at every "
                         "wind speed is left out.");
}

Plot TermsBySpeed::sizes(std::string title, const Axis& x) const {
    Plot plot{std::move(title),
              "The plot shows the combined standard uncertainty and its largest terms.",
              x,
              {"Standard uncertainty, " + unit, Scale::from_zero}};
    for (const auto& term : largest_terms(*this))
        plot.traces.push_back({term.label, Mark::linked_points, static_cast<Colour>(plot.traces.size()),
                               speeds, term.contributions});
    plot.traces.insert(plot.traces.begin(),
                       {"combined", Mark::linked_points, Colour::black, speeds, combined});
    return plot;
}

Plot TermsBySpeed::shares(std::string title, const Axis& x) const {
    Plot plot{std::move(title),
              "The share of a term is the square of its contribution, divided by the square of the combined "
              "uncertainty.",
              x,
              {"Share of the variance, %", Scale::percent}};
    std::vector<double> top(speeds.size());
    for (const auto& term : largest_terms(*this)) {
        const auto bottom = top;
        for (std::size_t i = 0; i < top.size(); ++i)
            top[i] += 100 * square(term.contributions.at(i) / combined.at(i));
        plot.traces.push_back(
            {term.label, Mark::bars, static_cast<Colour>(plot.traces.size()), speeds, top, bottom, top});
    }
    if (std::ranges::any_of(top, [](double sum) { return sum < 99.99; }))
        plot.traces.push_back(
            {"all others", Mark::bars, Colour::grey, speeds, top, top, std::vector<double>(top.size(), 100)});
    return plot;
}

}  // namespace spinwind::report
