#include "engine/run/jobs/packed_sweep.hpp"

#include "engine/io/yaml/yaml_tree.hpp"
#include "engine/simulate/scenario/knots.hpp"
#include "engine/simulate/scenario/parse.hpp"

namespace spinwind {
namespace {

Study study_without_wind(const Provenance& provenance, const std::vector<std::string>& assumed,
                         const std::string& file, Monitor& monitor) {
    Settings settings{parse_yaml(provenance.scenario, file)};
    Study study{parse_scenario(settings, monitor), WindSupply{}, provenance};
    warn_of_skipped_knots(study.scenario, monitor);
    study.scenario.assumed = assumed;
    return study;
}

void take_variants(ByteReader reader, const std::string& file, Sweep& sweep) {
    sweep.form = reader.integer() == static_cast<std::uint64_t>(Sweep::Form::grid) ? Sweep::Form::grid
                                                                                   : Sweep::Form::list;
    sweep.name = reader.text();
    sweep.keys = reader.texts();
    Monitor silent;
    do {
        Variant& variant = sweep.variants.emplace_back();
        variant.name = reader.text();
        variant.values = reader.texts();
        variant.warnings = reader.texts();
        const auto assumed = reader.texts();
        variant.study = study_without_wind(take_provenance(reader), assumed, file, silent);
    } while (reader.left() > 0);
}

}  // namespace

std::string packed_sweep(const Sweep& sweep) {
    ByteWriter writer;
    writer.integer(static_cast<std::uint64_t>(sweep.form));
    writer.text(sweep.name);
    writer.texts(sweep.keys);
    for (const auto& [study, name, values, warnings] : sweep.variants) {
        writer.text(name);
        writer.texts(values);
        writer.texts(warnings);
        writer.texts(study.scenario.assumed);
        put(writer, study.provenance);
    }
    return std::move(writer.bytes);
}

Sweep unpacked_sweep(const JobFileHeader& header, const std::string& file, Monitor& monitor) {
    Sweep sweep;
    sweep.provenance = header.provenance;
    if (const auto start = sweep.provenance.scenario.find("\nreport:"); start != std::string::npos) {
        sweep.report.yaml = sweep.provenance.scenario.substr(start + 1);
        sweep.provenance.scenario.resize(start + 1);
    }
    if (header.sweep.empty()) {
        sweep.variants.push_back({study_without_wind(sweep.provenance, header.assumed, file, monitor)});
        return sweep;
    }
    try {
        take_variants(ByteReader(header.sweep), file, sweep);
    } catch (const std::out_of_range&) {
        throw InputError({file}, "the list of variants is damaged. Run the shard again.");
    }
    return sweep;
}

}  // namespace spinwind
