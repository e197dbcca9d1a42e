#pragma once

#include <string>
#include <vector>

#include "engine/report/contents/document.hpp"
#include "engine/report/contents/terms.hpp"

namespace spinwind::report {

/// A campaign's records, for scatter plots.
struct RecordClouds {
    const Dataset& results;
    std::vector<std::size_t> used;

    /// Of two signals in the records that pass the filters; empty if either is absent.
    [[nodiscard]] Trace operator()(const std::string& x, const std::string& y, std::string name = "records",
                                   Colour colour = Colour::sky) const;
};

/// The terms of the budget of this `name`, for one curve if they have that dimension.
[[nodiscard]] TermsBySpeed campaign_terms(const Dataset& results, const std::string& name,
                                          const std::string& unit, std::vector<double> speeds,
                                          std::vector<double> combined, std::size_t curve = 0);

/// A whole sentence for each curve that is compared with a warranted one.
[[nodiscard]] std::vector<std::string> warranty_sentences(const Dataset& results);

inline constexpr const char* turbine_title = "The turbine";
inline constexpr const char* descriptions_title = "Descriptions by the laboratory";

/// The keys under `description` for which the results have neither a text nor anything in its place.
[[nodiscard]] std::vector<std::string> missing_descriptions(const Dataset& results);

/// As in "report.client or description.customer".
[[nodiscard]] std::string keys_that_describe(const std::string& key);

/// The parts of a campaign's report, in their order. Each adds what the results allow.
void add_power_curves(const Dataset& results, const RecordClouds& clouds, Document& document);
void add_warranty(const Dataset& results, Document& document);
void add_nacelle_anemometer(const Dataset& results, const RecordClouds& clouds, Document& document);
void add_transfer_function(const Dataset& results, const RecordClouds& clouds, Document& document);
void add_conditions(const Dataset& results, const RecordClouds& clouds, Document& document);
void add_setup(const Dataset& results, Document& document);

/// Says where the document meets each reporting requirement, so it must come after all other parts.
void add_requirements(const Dataset& results, Document& document);

}  // namespace spinwind::report
