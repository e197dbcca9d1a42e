// A libFuzzer target: any bytes as a campaign's table, up to its sorted records. tools/fuzz runs it.
#include <tbb/global_control.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "engine/io/table/table_reader.hpp"
#include "engine/measure/records/source_rows.hpp"

namespace spinwind::fuzz {
namespace {

using Rows = std::vector<std::pair<std::size_t, std::vector<std::string_view>>>;

/// The quick parser of numbers must agree with the general one.
void read_rows(TableReader& table, char decimal, Rows& rows) {
    while (table.next_row()) {
        rows.emplace_back(table.line(), table.cells());
        for (std::size_t column = 0; column < table.cells().size(); ++column) {
            double value = 0;
            if (table.plain_number(column, value) &&
                parse_table_number(table.cells()[column], decimal) != value)
                std::abort();
        }
    }
}

/// Reading in batches must give the same rows, up to the same mistake.
void check_batches(const SharedBytes& bytes, char decimal) {
    const TableReader start(bytes, "table", {"u"}, {}, {decimal, "", true, false});
    std::array<std::pair<Rows, std::string>, 2> found;
    for (const std::size_t batch : {0, 1}) {
        try {
            TableReader table = start;
            if (batch == 0) read_rows(table, decimal, found[batch].first);
            while (auto part = table.take_rows(9)) read_rows(*part, decimal, found[batch].first);
        } catch (const InputError& error) {
            found[batch].second = error.what();
        }
    }
    if (found[0] != found[1]) std::abort();
}

void check_records(const SharedBytes& bytes, bool local_time) {
    measure::DataSource source;
    source.time_columns = {"time"};
    source.channels = {{"reference_speed", "u", measure::Dimension::speed, measure::possible_speed, {}},
                       {"status", "status", measure::Dimension::none, measure::any_value, {}, true, true}};
    source.zone = TimeZone::named(local_time ? "Europe/Copenhagen" : "UTC").value_or(TimeZone{});
    measure::SourceReader reader(source);
    Monitor silent;
    measure::Notes notes{silent};
    reader.add_bytes(bytes, "table");
    const auto records = ordered_records(source, reader.finish(notes), true, notes);
    if (!std::ranges::is_sorted(records.times) ||
        records.find("reference_speed")->size() != records.times.size())
        std::abort();
}

}  // namespace
}  // namespace spinwind::fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
    const spinwind::SharedBytes bytes(std::string(reinterpret_cast<const char*>(data), size));
    try {
        if (!bytes.view.starts_with("PK")) spinwind::fuzz::check_batches(bytes, size % 2 == 0 ? '.' : ',');
        spinwind::fuzz::check_records(bytes, size % 3 == 0);
    } catch (const spinwind::InputError&) {
        return 0;
    }
    return 0;
}
