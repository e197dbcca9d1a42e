"""Small campaigns, written as a user would write them."""

import io
import json
import zipfile

import numpy as np
import pandas as pd
import xarray as xr
from support import ROOT, refusal, run

EXAMPLE_CAMPAIGN = ROOT / "scenarios/campaign/campaign.yaml"
TURBINE = {"rated_power_kw": 2000, "rotor_diameter_m": 90, "hub_height_m": 80}


def records(start="2026-01-20", **signals):
    """Ten-minute records of these signals, with a wind of 8 m/s unless it is given."""
    table = pd.DataFrame({"reference_speed": 8.0} | signals)
    return table.assign(time=pd.date_range(start, periods=len(table), freq="10min"))


def source(folder, table, name="data", **keys):
    table.to_csv(folder / f"{name}.csv", index=False)
    return {"files": [f"{name}.csv"], "columns": {column: column for column in table}} | keys


def campaign(folder, data, **keys):
    """The arguments that measure it. `data` is the YAML's, or a table with columns named as signals."""
    if isinstance(data, pd.DataFrame):
        data = source(folder, data, **keys.pop("reading", {}))
    text = json.dumps({"turbine": TURBINE, "data": data} | keys, indent=1, ensure_ascii=False)
    (folder / "campaign.yaml").write_text(text)
    return ["measure", folder / "campaign.yaml", "-o", folder / "out"]


class Measured:
    def __init__(self, *arguments):
        done = run(*arguments)
        self.folder = arguments[arguments.index("-o") + 1]
        self.summary, self.warnings = done.stdout, done.stderr
        self.results = xr.load_dataset(self.folder / "results.h5", engine="h5netcdf")

    def table(self, name):
        return pd.read_csv(self.folder / f"{name}.csv")

    def used(self):
        """The places of the records that pass the filters."""
        return list(np.flatnonzero(self.results["record_filter"] == 0))

    def times(self):
        return list(pd.to_datetime(self.results["record"].to_numpy()))

    def values(self, signal):
        return list(self.results[f"record_{signal}"].to_numpy())

    def steps(self, action):
        """The rows of reading.csv with this action."""
        return self.table("reading").query("action == @action")

    def verdict(self, check):
        return self.table("checks").set_index("check")["verdict"][check]


def measure(folder, data, **keys):
    return Measured(*campaign(folder, data, **keys))


def refused(folder, data, **keys):
    return refusal(*campaign(folder, data, **keys))


def saved_source(folder, text, columns, name="data.csv", **keys):
    """A source of one file with just this text or these bytes."""
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return {"files": [name], "columns": columns} | keys


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()
