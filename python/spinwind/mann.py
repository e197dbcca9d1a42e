"""Boxes of Mann's (1994, 1998) turbulence.

A box is an xarray.Dataset with the fluctuations u, v and w in m/s, over x, y and z in m. x points downwind, y
to the left and z up. The box's last plane along x reaches the rotor first.
"""

from __future__ import annotations

import copy
import os
import threading
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from . import _core
from ._arguments import FilePath, choice_index, described, is_instance, is_path, path_text, thread_count
from ._boxes import COMPONENTS, box_contents, box_from
from ._contents import RawContents
from ._errors import InputError
from ._progress import Progress
from ._results import Findings
from ._settings import Request, request_of_arguments
from ._tables import TableLike, table_from
from ._work import run

if TYPE_CHECKING:
    import xarray as xr

__all__ = ["Generator", "fit", "inspect", "open", "save"]

_FORMATS = ("hawc2", "bts", "hdf5", "bladed")  # in the engine's order

Tool: TypeAlias = Literal["hawc2", "hawc2-before-13.1", "openfast"]


def _constraint_items(constraints: Iterable[tuple[TableLike, float, float]] | None) -> list[object] | None:
    form = "a list of (series, y, z), as in constraints=[(wind, 62, 62)]"
    if constraints is None:
        return None
    if not isinstance(constraints, Iterable) or is_path(constraints):
        raise InputError(f"constraints is {described(constraints)}, but must be {form}.")
    items: list[object] = []
    for index, item in enumerate(constraints):
        if not isinstance(item, tuple | list) or len(item) != 3:
            raise InputError(f"constraints[{index}] is {described(item)}, but constraints must be {form}.")
        given: Any = item[0]
        if is_instance(given, "xarray", "Dataset") and list(given.sizes) == ["x"]:
            given = given.isel(x=slice(None, None, -1))  # a line of a box, whose last plane comes first
        # A pickled generator is built again from its arguments, so later changes must not reach them.
        series = copy.deepcopy(table_from(given, f"constraints[{index}]", COMPONENTS))
        items.append({"file": series, "y_m": item[1], "z_m": item[2]})
    return items or None


class Generator:
    """Makes boxes of one model on one grid. The work that does not depend on the seed is done once, here.

        generator = spinwind.mann.Generator(alpha_epsilon=0.1, points=(8192, 32, 32), spacing=(1, 4, 4))
        boxes = [generator.generate(seed) for seed in range(1, 7)]

    Args:
        points: The number of points along x, y and z.
        spacing: The spacing of the points, in m.
        length_scale: The length scale L, in m. The default is 33.6, as in IEC 61400-1.
        gamma: The shear distortion. The default is 3.9, as in IEC 61400-1.
        alpha_epsilon: αε^(2/3), in m^(4/3)/s². By default it is 1.
        turbulence_intensity, wind_speed_m_s: In place of alpha_epsilon, these scale each box so that the
            standard deviation of u is their product. 0.12 is 12 %.
        iec_class, hub_height_m: Together with wind_speed_m_s, these take L, gamma and the standard deviation
            of u from IEC 61400-1.
        scale_at: Whether the whole box (the default) or the line at the hub gets that standard deviation.
        bottom_height_m: The height of the grid's lowest row. By default the hub is in the middle.
        constraints: Measured wind that each box passes through, as a list of (series, y, z). A series is an
            array with the columns u, v and w, another table, or a file's path. Its first sample is the box's
            last plane. y and z are in m from the box's first point. This needs wind_speed_m_s. The box's
            attribute "constraints" says what was done with each series.
        rate_hz: The sampling rate of the series. By default it is found from their timestamps. Without a rate
            or timestamps, a series must have one sample for each plane.
        columns: The names of u, v and w in the series, if the columns have other names.
        align: Rotate each series so that u points along its mean wind.
        mirror_v: Change the sign of v, for series whose v points to the right, as a spinner's does. If some
            series are the samples of a replay, only those are changed.
        compensation: Restore the energy of the scales that are too small for the grid in y and z.
        aperiodic: The axes along which the box must not repeat, as in "yz".
        threads: The number of threads. By default, all CPUs that the process may use. A box does not
            depend on it.
        progress: As for `spinwind.simulate`.

    Raises:
        InputError: A value is impossible, or the box is too large for the memory.
    """

    def __init__(
        self,
        *,
        points: Sequence[int],
        spacing: Sequence[float],
        length_scale: float | None = None,
        gamma: float | None = None,
        alpha_epsilon: float | None = None,
        turbulence_intensity: float | None = None,
        wind_speed_m_s: float | None = None,
        iec_class: Literal["A+", "A", "B", "C"] | None = None,
        hub_height_m: float | None = None,
        scale_at: Literal["box", "hub"] | None = None,
        bottom_height_m: float | None = None,
        constraints: Iterable[tuple[TableLike, float, float]] | None = None,
        rate_hz: float | None = None,
        columns: Sequence[str] | None = None,
        align: bool = False,
        mirror_v: bool = False,
        compensation: bool = True,
        aperiodic: str = "",
        threads: int | None = None,
        progress: Progress = None,
    ) -> None:
        lines = _constraint_items(constraints)
        if wind_speed_m_s is not None and turbulence_intensity is None and iec_class is None and not lines:
            raise InputError(
                "wind_speed_m_s only scales a box together with turbulence_intensity or iec_class, or gives "
                "the time of constraints. A box holds no mean wind. For a .bts or .wnd file, give the speed "
                "to spinwind.mann.save."
            )
        request = request_of_arguments(
            "Generator",
            points=points,
            spacing_m=spacing,
            length_scale_m=length_scale,
            gamma=gamma,
            alpha_epsilon=alpha_epsilon,
            turbulence_intensity=turbulence_intensity,
            wind_speed_m_s=wind_speed_m_s,
            iec_class=iec_class,
            hub_height_m=hub_height_m,
            scale_at=scale_at,
            bottom_height_m=bottom_height_m,
            constraints=lines,
            rate_hz=rate_hz,
            columns=columns,
            align=align,
            mirror_v=mirror_v,
            compensation=compensation,
            aperiodic=aperiodic,
        )
        self.__setstate__((request, thread_count(threads), progress))

    def __getstate__(self) -> tuple[Request, int, Progress]:
        return self._request, self._threads, None if callable(self._progress) else self._progress

    def __setstate__(self, state: tuple[Request, int, Progress]) -> None:
        self._request, self._threads, self._progress = request, threads, progress = state
        self._maker = run("Preparing", lambda monitor: _core.BoxMaker(monitor, request, threads), progress)
        self._in_use = threading.Lock()

    def generate(self, seed: int = 1) -> xr.Dataset:
        """Returns the box of this seed, with the same values as the command. Later calls do not change it."""
        request = request_of_arguments("generate", seed=seed)
        if seed is None:
            raise InputError("seed is None, but must be a whole number. Each seed always gives the same box.")

        def work(monitor: _core.Monitor) -> RawContents:
            with self._in_use:
                return self._maker.generate(monitor, request, self._threads)

        return box_from(run("Generating", work, self._progress))


def save(
    box: xr.Dataset,
    prefix: FilePath,
    *,
    format: Literal["hawc2", "bts", "bladed", "hdf5"] | None = None,
    tool: Tool | None = None,
    wind_speed_m_s: float | None = None,
    hub_height_m: float | None = None,
    bottom_height_m: float | None = None,
    shear_exponent: float | None = None,
) -> list[Path]:
    """Writes a box as `spinwind mann generate` does, and returns the paths of its files.

    Args:
        box: A box, or a part of one.
        prefix: The start of the files' names. A file that spinwind did not write is never replaced.
        format: The file format. By default the prefix's ending .bts, .wnd or .h5 decides, or else "hawc2".
        tool: The program that will read files of the format "hawc2", by default "hawc2". It decides the order
            of the values.
        wind_speed_m_s, hub_height_m: A .bts or .wnd file needs them, as it holds the mean wind too. By
            default they are those that the Generator was given.
        bottom_height_m: The height of the grid's lowest row. By default it is the Generator's, or else the
            hub is in the middle.
        shear_exponent: The exponent of the mean wind's power law. By default it is 0.
    """
    contents, path = box_contents(box, "box"), path_text(prefix, "prefix")
    index = -1 if format is None else choice_index(format, _FORMATS, "format")
    frame = request_of_arguments(
        "save",
        tool=tool,
        wind_speed_m_s=wind_speed_m_s,
        hub_height_m=hub_height_m,
        bottom_height_m=bottom_height_m,
        shear_exponent=shear_exponent,
    )
    files = run("Saving", lambda monitor: _core.save_box(monitor, contents, frame, path, index))
    return [Path(os.fsdecode(file)) for file in files]


def open(
    prefix: FilePath,
    *,
    points: Sequence[int] | None = None,
    spacing: Sequence[float] | None = None,
    tool: Tool | None = None,
) -> xr.Dataset:
    """Reads a HAWC2, .bts, .wnd, HDF5 or netCDF box.

    For a .bts or .wnd file, the mean wind at each height is subtracted.

    Args:
        prefix: The start of the files' names, or one of the files.
        points, spacing: The grid along x, y and z. Only HAWC2 files need it, because they do not store it.
        tool: The program for which such files were written, as for `save`.
    """
    request = request_of_arguments(
        "open", box=path_text(prefix, "prefix"), points=points, spacing_m=spacing, tool=tool
    )
    return box_from(run("Reading", lambda monitor: _core.open_box(monitor, request)))


def inspect(
    box: xr.Dataset | FilePath,
    *,
    points: Sequence[int] | None = None,
    spacing: Sequence[float] | None = None,
    length_scale: float | None = None,
    gamma: float | None = None,
    alpha_epsilon: float | None = None,
    threads: int | None = None,
) -> Findings:
    """Compares a box's standard deviations, `sigma`, and its spectra with those of the model.

    Args:
        box: A box, or the prefix of its files.
        points, spacing: As for `open`.
        length_scale, gamma, alpha_epsilon: The model to compare with. By default they are the box's own.
            If it has none, they are those of IEC 61400-1, scaled to the box's standard deviation of u.
        threads: The number of threads. By default, all CPUs that the process may use.
    """
    count = thread_count(threads)
    request = request_of_arguments(
        "inspect",
        box=box,
        points=points,
        spacing_m=spacing,
        length_scale_m=length_scale,
        gamma=gamma,
        alpha_epsilon=alpha_epsilon,
    )
    return Findings(run("Inspecting", lambda monitor: _core.inspect_box(monitor, request, count)))


def fit(
    series: TableLike | list[TableLike],
    *,
    rate_hz: float,
    columns: Sequence[str] | None = None,
    period_s: float | None = None,
    max_frequency_hz: float | None = None,
    wind_speed_m_s: float | None = None,
    threads: int | None = None,
) -> Findings:
    """Fits Mann's `length_scale_m`, `gamma` and `alpha_epsilon` to a measured series.

    Args:
        series: A table of u, v and w in m/s without gaps, or a list of tables that follow each other. A table
            is a DataFrame, a dict of arrays, an array with three columns, or a file's path.
        rate_hz: The sampling rate.
        columns: The names of u, v and w in the table, if the columns have other names.
        period_s: The length of each periodogram. By default it is 600.
        max_frequency_hz: The highest frequency to fit. By default it is a tenth of the rate.
        wind_speed_m_s: The mean wind speed, for an aligned series whose mean has been removed.
        threads: The number of threads. By default, all CPUs that the process may use.
    """
    count = thread_count(threads)
    request = request_of_arguments(
        "fit",
        rate_hz=rate_hz,
        columns=columns,
        period_s=period_s,
        max_frequency_hz=max_frequency_hz,
        wind_speed_m_s=wind_speed_m_s,
    )
    if isinstance(series, list) and series:
        tables = [table_from(part, f"series[{index}]", COMPONENTS) for index, part in enumerate(series)]
    else:
        tables = [table_from(series, "series", COMPONENTS)]
    return Findings(run("Fitting", lambda monitor: _core.fit_site(monitor, request, tables, count)))
