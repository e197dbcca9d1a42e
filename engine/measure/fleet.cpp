#include "engine/measure/fleet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "engine/core/gather.hpp"
#include "engine/core/words.hpp"
#include "engine/core/work.hpp"
#include "engine/measure/analyse.hpp"
#include "engine/measure/campaign_results.hpp"
#include "engine/measure/compare/blocks.hpp"
#include "engine/measure/fleet/fleet_dataset.hpp"
#include "engine/measure/records/sources.hpp"
#include "mann/simd/threads.hpp"

namespace spinwind::measure {
namespace {

bool is_on_turbine_key(const Filter& filter) {
    return filter.signal == "turbine";
}

bool names_one_turbine(const Filter& filter) {
    const auto* rule = std::get_if<ValuesRule>(&filter.rule);
    return is_on_turbine_key(filter) && rule != nullptr && rule->keeps && rule->values.size() == 1;
}

/// A short overlap counts as a duplicate, as it does between files.
bool run_side_by_side(const std::map<std::string, Period>& turbines) {
    auto spans = gather(turbines, [](const auto& turbine) { return turbine.second; });
    std::ranges::sort(spans, {}, &Period::from);
    return std::ranges::adjacent_find(spans, [](Period one, Period next) {
               return 50 * (one.to - next.from) > std::min(one.to - one.from, next.to - next.from);
           }) != spans.end();
}

bool is_of_one_turbine(const Campaign& campaign, const Sources& sources, Monitor& monitor) {
    const auto filter = std::ranges::find_if(campaign.turbine_filters, is_on_turbine_key);
    const auto& turbines = sources.turbines();
    const bool has_times = !campaign.sources.front().time_columns.empty();
    if (filter == campaign.turbine_filters.end() || (has_times && run_side_by_side(turbines))) return false;
    if (turbines.size() > 1)
        monitor.warning(fmt::format(
            "{}: this filter leaves {} turbine names, such as {} and {}. They are measured together as one "
            "turbine, because {}. To measure them as a fleet, remove the filter. If the files do not call "
            "the column \"turbine\", you can instead give the filter the column's name in the files.",
            filter->where.text(), turbines.size(), in_quotes(turbines.begin()->first),
            in_quotes(turbines.rbegin()->first),
            has_times ? "their periods do not overlap" : "the records have no times"));
    return true;
}

/// The name of the one turbine that a stored transfer function is the own function of. Empty if there is
/// none.
std::string reference_turbine(const Campaign& campaign) {
    if (!campaign.transfer.file || campaign.transfer.second_turbine) return "";
    KeptNotes unused;  // each turbine reads the file again
    std::string name = read_transfer(*campaign.transfer.file, unused.notes()).origin.turbine;
    if (name.empty())
        throw InputError(
            {campaign.transfer.file->source},
            "this transfer function does not name the turbine that it was measured on, so the reference "
            "turbine in the fleet is unknown. Set transfer_function.turbine to second.");
    return name;
}

Campaign campaign_of_turbine(Campaign campaign, const std::string& name, const std::string& reference) {
    TransferSettings& transfer = campaign.transfer;
    if (!reference.empty()) transfer.second_turbine = lowercase(name) != lowercase(reference);
    if (!reference.empty() && !transfer.second_turbine) transfer.second_tunnel = transfer.reference_tunnel;
    campaign.name += ", " + name;
    campaign.turbine.name = name;
    for (Filter& filter : campaign.filters) {
        auto* rule = std::get_if<PeriodRule>(&filter.rule);
        auto* log = rule != nullptr ? std::get_if<PeriodLog>(&rule->periods) : nullptr;
        if (log != nullptr && log->goes_by_turbine) log->values = {name};
    }
    return campaign;
}

/// One turbine between `analyse_wind` and its results.
struct TurbineWork {
    TurbineWork(Campaign own, const Budgets& shared)
        : campaign(std::move(own)), budgets(shared.for_turbine(campaign)), analysis(kept.notes().monitor) {}

    Campaign campaign;
    Budgets budgets;
    KeptNotes kept;
    Analysis analysis;
};

class FleetWork {
public:
    FleetWork(const Campaign& campaign, const CampaignInputs& inputs, const KeptNotes& shared,
              Sources& sources)
        : campaign_(&campaign),
          inputs_(&inputs),
          shared_(&shared),
          sources_(&sources),
          reference_(reference_turbine(campaign)),
          turbines_(
              gather(sources.turbines(), [](const auto& turbine) { return FleetTurbine{turbine.first}; })),
          work_(turbines_.size()) {
        std::ranges::stable_sort(turbines_, is_before_naturally, &FleetTurbine::name);
    }

    std::vector<FleetTurbine> measure_all() {
        // The site's density is one for all turbines, so all their records are needed before any curve.
        const bool needs_density = std::isnan(campaign_->curve.reference_density);
        if (needs_density) for_each_turbine([this](std::size_t i) { start(i); });
        ConditionBin site;
        for (const auto& work : work_) {
            if (work) site.merge(work->analysis.conditions.all);
        }
        const double density = needs_density ? site_density(site) : campaign_->curve.reference_density;
        for_each_turbine([&](std::size_t i) {
            if (!needs_density) start(i);
            finish(i, density);
        });
        return std::move(turbines_);
    }

private:
    void for_each_turbine(const std::function<void(std::size_t)>& step) {
        mann::parallel_for(turbines_.size(), [&](std::size_t i) {
            try {
                if (turbines_[i].mistake.empty()) step(i);
            } catch (const InputError& error) {
                turbines_[i].mistake = error.what();
                work_[i].reset();
            }
        });
    }

    void start(std::size_t i) {
        work_[i] = std::make_unique<TurbineWork>(
            campaign_of_turbine(*campaign_, turbines_[i].name, reference_), inputs_->budgets);
        TurbineWork& work = *work_[i];
        shared_->add_to(work.analysis.notes);
        work.analysis.records = sources_->take_records(work.analysis.notes, turbines_[i].name);
        analyse_wind(work.campaign, work.budgets, work.analysis);
    }

    void finish(std::size_t i, double density) {
        const auto work = std::move(work_[i]);
        work->campaign.curve.reference_density = density;
        auto [dataset, curves] = campaign_results(work->campaign, *inputs_, work->budgets, work->analysis);
        add_warnings(work->kept.warnings(), dataset);
        FleetTurbine& turbine = turbines_[i];
        const auto names = dataset.optional_texts("curve");
        for (std::size_t curve = 0; curve < names.size(); ++curve)
            turbine.curves[names[curve]] = std::move(curves[curve]);
        turbine.results = std::move(dataset);
    }

    const Campaign* campaign_;
    const CampaignInputs* inputs_;
    const KeptNotes* shared_;
    Sources* sources_;
    std::string reference_;
    std::vector<FleetTurbine> turbines_;
    std::vector<std::unique_ptr<TurbineWork>> work_;
};

void warn_of_settings_for_one_turbine(const Campaign& campaign, Monitor& monitor) {
    const auto warn = [&monitor](const char* key, const char* reason) {
        monitor.warning(
            fmt::format("{} is applied in the same way to every turbine of the fleet, although {}. If that "
                        "is wrong, measure the turbines one by one.",
                        key, reason));
    };
    if (!campaign.site.disturbed.empty() || !campaign.site.calibration.empty())
        warn("site", "it describes the surroundings of only one turbine");
    const TransferSettings& transfer = campaign.transfer;
    if (transfer.second_tunnel.slope != transfer.reference_tunnel.slope ||
        transfer.second_tunnel.offset != transfer.reference_tunnel.offset)
        warn("transfer_function.wind_tunnel", "each turbine has its own sensors");
}

void warn_of_unknown_names(const Campaign& campaign, const Sources& sources, Monitor& monitor) {
    for (const Filter& filter : campaign.turbine_filters) {
        const auto* rule = std::get_if<ValuesRule>(&filter.rule);
        if (rule == nullptr) continue;
        for (const std::string& value : rule->values) {
            if (std::ranges::none_of(sources.names_in_files(),
                                     [&value](const std::string& name) { return is_among(name, {value}); }))
                monitor.warning(fmt::format("{}: no turbine is named {}. Check the filter.",
                                            filter.where.text(), in_quotes(value)));
        }
    }
}

/// A turbine may have no period in a table. If none has any, the table has other names.
void warn_of_unmatched_logs(const Campaign& campaign, const std::vector<FleetTurbine>& turbines,
                            Monitor& monitor) {
    for (const Filter& filter : campaign.filters) {
        const auto* rule = std::get_if<PeriodRule>(&filter.rule);
        const auto* log = rule != nullptr ? std::get_if<PeriodLog>(&rule->periods) : nullptr;
        const auto loses_records = [&filter](const FleetTurbine& turbine) {
            if (!turbine.results) return false;
            const auto& labels = turbine.results->texts("filter");
            return turbine.results->numbers("filter_removed")
                       .at(std::ranges::find(labels, filter.label) - labels.begin()) > 0;
        };
        if (log != nullptr && log->goes_by_turbine && !rule->keeps &&
            std::ranges::none_of(turbines, loses_records))
            monitor.warning(
                fmt::format("{}: this table removes no record of any turbine. Check that its column {} holds "
                            "the turbine names.",
                            log->tables.front().source, in_quotes(log->column)));
    }
}

}  // namespace

std::optional<Dataset> measure_fleet(const Campaign& campaign, const std::string& resolved_yaml,
                                     Monitor& monitor) {
    if (std::ranges::any_of(campaign.turbine_filters, names_one_turbine)) return std::nullopt;
    KeptNotes shared;
    const CampaignInputs inputs(campaign, resolved_yaml, shared.notes());
    Sources sources(campaign);
    if (is_of_one_turbine(campaign, sources, monitor)) return std::nullopt;
    warn_of_settings_for_one_turbine(campaign, monitor);
    warn_of_unknown_names(campaign, sources, monitor);
    if (campaign.sources.front().time_columns.empty() && !campaign.warranty)
        monitor.warning(blocks_without_times);
    auto turbines = FleetWork(campaign, inputs, shared, sources).measure_all();
    if (std::ranges::none_of(turbines,
                             [](const FleetTurbine& turbine) { return turbine.results.has_value(); }))
        throw InputError(
            fmt::format("{} This error comes from the turbine {}. All other turbines have an error too, so "
                        "there are no results.",
                        turbines.front().mistake, in_quotes(turbines.front().name)));
    warn_of_unmatched_logs(campaign, turbines, monitor);
    return fleet_dataset(campaign, std::move(turbines), monitor);
}

}  // namespace spinwind::measure
