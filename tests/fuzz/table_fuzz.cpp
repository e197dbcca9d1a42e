// A libFuzzer target: any bytes as a campaign's table, up to its records. They may be packed, and they are
// also tried as a workbook's sheet and as a format of time. tools/fuzz runs it.
#include <tbb/global_control.h>
#include <zip.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "engine/io/table/time_format.hpp"
#include "engine/measure/records/source_records.hpp"

namespace spinwind::fuzz {
namespace {

using Rows = std::vector<std::pair<std::size_t, std::vector<std::string_view>>>;

/// The quick parser of numbers must agree with the general one.
void read_rows(TableReader& table, Rows& rows) {
    while (table.next_row()) {
        rows.emplace_back(table.line(), table.cells());
        for (std::size_t column = 0; column < table.cells().size(); ++column) {
            double value = 0;
            if (table.plain_number(column, value) &&
                parse_table_number(table.cells()[column], table.decimal_mark()) != value)
                std::abort();
        }
    }
}

/// Reading in batches must give the same rows, up to the same mistake.
void check_batches(const SharedBytes& bytes, char decimal) {
    const TableReader start(TableFile(bytes, "table").open_only(), WantedColumns{{"u"}, 1},
                            {decimal, "", true, false});
    // A workbook stores its numbers with points, however they are shown.
    if (!start.form().is_workbook && start.decimal_mark() != decimal) std::abort();
    std::array<std::pair<Rows, std::string>, 2> found;
    for (const std::size_t batch : {0, 1}) {
        try {
            TableReader table = start.look_ahead();
            if (batch == 0) read_rows(table, found[batch].first);
            while (auto part = table.take_rows(9)) read_rows(*part, found[batch].first);
        } catch (const InputError& error) {
            found[batch].second = error.what();
        }
    }
    if (found[0] != found[1]) std::abort();
}

/// Chance would seldom get an archive's checksums right, so the bytes are packed here.
SharedBytes as_workbook(std::string_view sheet) {
    const std::array<std::pair<const char*, std::string_view>, 4> parts{{
        {"xl/workbook.xml",
         R"(<w><sheet name="a" id="1"/><sheet name="b" id="1"/><c fullCalcOnLoad="1"/></w>)"},
        {"xl/_rels/workbook.xml.rels", R"(<r Id="1" Target="s.xml"/>)"},
        {"xl/styles.xml", R"(<cellXfs><xf numFmtId="0"/><xf numFmtId="22"/><xf numFmtId="9"/></cellXfs>)"},
        {"xl/s.xml", sheet},
    }};
    zip_source_t* memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
    zip_source_keep(memory);
    zip_t* archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
    for (const auto& [name, text] : parts) {
        const auto index =
            zip_file_add(archive, name, zip_source_buffer(archive, text.data(), text.size(), 0), 0);
        zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
    }
    zip_close(archive);
    std::string bytes(sheet.size() + 2000, '\0');
    zip_source_open(memory);
    bytes.resize(zip_source_read(memory, bytes.data(), bytes.size()));
    zip_source_close(memory);
    zip_source_free(memory);
    return SharedBytes(bytes);
}

/// Its first line as a format, for its second.
void check_time_format(std::string_view text) {
    const auto end = std::min(text.find('\n'), text.size());
    const std::string format = expanded_time_format(std::string(text.substr(0, end)));
    if (fault_of_time_format(format).empty())
        static_cast<void>(parse_formatted_time(text.substr(std::min(end + 1, text.size())), format));
}

measure::Campaign campaign_for(std::string_view text) {
    using namespace measure;
    Campaign campaign;
    campaign.turbine.rated_power = 2000;
    campaign.filters.push_back({"filter", "status", ValuesRule{{"stop"}, false}, Location{}});
    DataSource& source = campaign.sources.emplace_back();
    source.time_columns = {"time"};
    if (text.starts_with("date")) source.time_columns = {"date", "time"};
    source.channels = {{"reference_speed", "u", Dimension::speed, possible_speed, {}},
                       {"status", "status", Dimension::none, any_value, {}, true, true}};
    if (text.starts_with("2"))
        std::tie(source.time_columns[0], source.channels[0].column) = std::pair("1", "2");
    source.zone = TimeZone::named(text.size() % 3 == 0 ? "Europe/Copenhagen" : "UTC").value_or(TimeZone{});
    source.least_coverage = 0.1;
    return campaign;
}

void check_records(const SharedBytes& bytes) {
    const auto campaign = campaign_for(bytes.view);
    measure::SourceRecords source(campaign, campaign.sources.front(), {});
    source.add(TableFile(bytes, "table", TableFile::Reading::in_sections));
    source.end_files();
    Monitor silent;
    measure::Notes notes{silent};
    const auto records = source.finish({measure::ten_minutes, source.path().midnight()}, notes);
    if (!std::ranges::is_sorted(records.times) ||
        records.find("reference_speed")->size() != records.times.size())
        std::abort();
}

}  // namespace
}  // namespace spinwind::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
    spinwind::SharedBytes bytes(std::string(reinterpret_cast<const char*>(data), size));
    if (bytes.view.starts_with('<')) bytes = spinwind::fuzz::as_workbook(bytes.view);
    spinwind::fuzz::check_time_format(bytes.view);
    try {
        spinwind::fuzz::check_batches(bytes, size % 2 == 0 ? '.' : ',');
    } catch (const spinwind::InputError&) {
        // The columns may still be found by their numbers.
    }
    try {
        spinwind::fuzz::check_records(bytes);
    } catch (const spinwind::InputError&) {
        return 0;
    }
    return 0;
}
