"""Results as a notebook shows them."""

from __future__ import annotations

from html import escape
from typing import TYPE_CHECKING

import numpy as np

from ._contents import Contents

if TYPE_CHECKING:
    import pandas as pd

MAIN_TABLES = (
    "sweep",
    "classes",
    "budget",
    "tolerances",
    "monte_carlo",
    "summary",
    "power_curve",
    "aep",
    "warranty",
    "fleet",
    "comparison",
)
MOST_ROWS = 30
MOST_VALUES_IN_CELL = 4


def results_html(contents: Contents, tables: dict[str, pd.DataFrame], warnings: list[str]) -> str:
    parts = [f"<p><b>{name}</b></p>{_table(tables[name])}" for name in MAIN_TABLES if name in tables]
    if contents.attributes["kind"] == "validation":
        parts.append(f"<p>Verdict: <b>{escape(str(contents.attributes['verdict']))}</b></p>")
    parts.append(f"<p>All tables: {escape(', '.join(tables))}.</p>")
    return _framed(contents, parts, warnings)


def findings_html(contents: Contents, warnings: list[str]) -> str:
    import pandas as pd

    rows = [
        (name, ", ".join(f"{value:.6g}" for value in values), units, description)
        for name, dimensions, units, description, values in contents.variables
        if isinstance(values, np.ndarray) and dimensions != [name] and values.size <= MOST_VALUES_IN_CELL
    ]
    table = pd.DataFrame(rows, columns=["name", "value", "units", "meaning"])
    return _framed(contents, [_table(table)], warnings)


def _table(frame: pd.DataFrame) -> str:
    html = frame.to_html(index=False, max_rows=MOST_ROWS, na_rep="", float_format="{:.6g}".format)
    return f'<div style="overflow-x: auto">{html}</div>'


def _framed(contents: Contents, parts: list[str], warnings: list[str]) -> str:
    title = escape(str(contents.attributes.get("name", "")))
    listed = "".join(f"<p><b>Warning:</b> {escape(warning)}</p>" for warning in warnings)
    # These classes keep Jupyter from reading a user's dollar signs as formulas.
    return f'<div class="tex2jax_ignore mathjax_ignore"><h4>{title}</h4>{listed}{"".join(parts)}</div>'
