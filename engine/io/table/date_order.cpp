#include "engine/io/table/date_order.hpp"

#include <fmt/format.h>

#include <bit>
#include <vector>

#include "engine/core/words.hpp"

namespace spinwind {
namespace {

/// One bit for each order.
using Orders = unsigned;
constexpr Orders all_orders = 0b111;

template <class Test>
Orders orders_where(Test holds) {
    Orders orders = 0;
    for (const DateOrder order : date_orders) orders |= holds(order) ? 1U << static_cast<unsigned>(order) : 0;
    return orders;
}

Orders orders_of(const ClockReadings& clock) {
    return orders_where([&clock](DateOrder order) { return clock[order] != ClockReadings::none; });
}

Orders common_orders(std::span<const RowStamp> stamps) {
    Orders left = all_orders;
    for (const auto& stamp : stamps) left &= orders_of(stamp.clock);
    return left;
}

std::optional<DateOrder> only_order(Orders orders) {
    if (!std::has_single_bit(orders)) return std::nullopt;
    return static_cast<DateOrder>(std::countr_zero(orders));
}

template <class Function>
std::vector<std::string> for_each_reading(const ClockReadings& clock, Function text_of) {
    std::vector<std::string> texts;
    for (const DateOrder order : {DateOrder::day_first, DateOrder::month_first, DateOrder::year_first}) {
        if (clock[order] != ClockReadings::none) texts.push_back(text_of(order));
    }
    return texts;
}

const char* first_part(DateOrder order) {
    return std::array{"year", "day", "month"}[static_cast<std::size_t>(order)];
}

}  // namespace

const char* order_name(DateOrder order) {
    return std::array{"year first", "day first", "month first"}[static_cast<std::size_t>(order)];
}

std::string ambiguous_date_text(const ClockReadings& clock) {
    const auto readings = for_each_reading(clock, [&clock](DateOrder order) {
        return fmt::format("{} if the {} comes first", time_text(clock[order], 0).substr(0, 10),
                           first_part(order));
    });
    return fmt::format("the date is ambiguous: it is {}, and no other row shows which is right.",
                       joined(readings, " and "));
}

std::string order_choices(const ClockReadings& clock) {
    return joined(
        for_each_reading(clock, [](DateOrder order) { return fmt::format("{}_first", first_part(order)); }),
        " or ");
}

std::optional<DateOrder> proven_order(std::span<const RowStamp> stamps) {
    Orders left = all_orders;
    for (const auto& stamp : stamps) {
        left &= orders_of(stamp.clock);
        if (const auto order = only_order(left)) return order;
    }
    return std::nullopt;
}

std::optional<DateOrder> order_over_midnight(std::span<const RowStamp> stamps) {
    const Orders possible = common_orders(stamps);
    Orders running_on = 0;
    for (std::size_t row = 1; row < stamps.size(); ++row) {
        const Orders near = possible & orders_where([&](DateOrder order) {
                                const Time before = stamps[row - 1].clock[order];
                                const Time after = stamps[row].clock[order];
                                return std::min(before, after) != ClockReadings::none &&
                                       std::chrono::abs(after - before) <= std::chrono::hours(1);
                            });
        if (near != possible) running_on |= near;
    }
    return only_order(running_on);
}

bool orders_conflict(std::span<const RowStamp> stamps) {
    return common_orders(stamps) == 0;
}

std::optional<Time> only_reading(const ClockReadings& clock) {
    const Time latest = clock.latest();
    const auto agrees = [latest](Time other) { return other == latest || other == ClockReadings::none; };
    return std::ranges::all_of(clock.by_order, agrees) ? std::optional(latest) : std::nullopt;
}

}  // namespace spinwind
