"""How often the 95 % interval of `compare` holds the true difference, on simulated farms."""

import warnings

import spinwind
from farm_model import simulated_farm

FARMS = 500
TRUE_PERCENT = 2


def held_percent(memory_days: float, block_days: float) -> list[float]:
    """By the plain bootstrap, and by the statistical uncertainty."""
    held = [0, 0]
    for seed in range(1000, 1000 + FARMS):
        farm = simulated_farm({"A": 1, "B": 1 + TRUE_PERCENT / 100}, 120, seed, memory_days=memory_days)
        campaign = {
            "turbine": {"rated_power_kw": 2000, "rotor_diameter_m": 90},
            "data": {"table": farm, "columns": {name: name for name in farm}},
            "transfer_function": {"method": "none"},
        }
        base, other = spinwind.measure(campaign, progress=False).turbines.values()
        found = spinwind.compare(base, other, block_days=block_days, progress=False).dataset.sel(mean_wind=8)
        error = abs(found["difference"].item() - TRUE_PERCENT)
        for place, name in enumerate(("u_bootstrap", "u_statistical")):
            held[place] += error <= 1.96 * found[name].item()
    return [100 * count / FARMS for count in held]


def main() -> None:
    warnings.simplefilter("ignore", spinwind.DataWarning)
    print("| Memory, days | Blocks, days | Held by u_bootstrap, % | Held by u_statistical, % |")
    for memory_days, block_days in ((0.02, 3), (0.5, 3), (1, 3), (2, 3), (2, 7)):
        plain, widened = held_percent(memory_days, block_days)
        print(f"| {memory_days:g} | {block_days} | {plain:.0f} | {widened:.0f} |", flush=True)


if __name__ == "__main__":
    main()
