"""The error and the warning that the package raises."""

import inspect
import re
import warnings

# The engine's messages name the command's options. These are the arguments that stand for them.
_ARGUMENTS = {
    "--above": "above_m_s",
    "--align": "align",
    "--alpha-epsilon": "alpha_epsilon",
    "--bottom-height": "bottom_height_m",
    "--columns": "columns",
    "--constrain": "constraints",
    "--for": "tool",
    "--format": "format",
    "--gamma": "gamma",
    "--hub-height": "hub_height_m",
    "--iec-class": "iec_class",
    "--kernel": "kernel",
    "--length-scale": "length_scale",
    "--max-frequency": "max_frequency_hz",
    "--mirror-v": "mirror_v",
    "--path-length": "path_length_m",
    "--period": "period_s",
    "--points": "points",
    "--rate": "rate_hz",
    "--scale-at": "scale_at",
    "--set": "set",
    "--spacing": "spacing",
    "--span": "span_deg",
    "--stopped": "stopped",
    "--temperature": "temperature_c",
    "--tilt": "tilt_deg",
    "--turbulence-intensity": "turbulence_intensity",
    "--wind-speed": "wind_speed_m_s",
    "-o": "the path that you save to",
}


class InputError(ValueError):
    """A mistake in the input. The message says where it is, what is wrong, and what to do."""

    __module__ = "spinwind"

    def __init__(self, message: str = "") -> None:
        super().__init__(message)
        options = dict.fromkeys(re.findall(r"(?<![\w-])--?[a-z][a-z-]*", message))
        if hints := [f"{option} is {_ARGUMENTS[option]}" for option in options if option in _ARGUMENTS]:
            self.__notes__ = [f"In Python, {', and '.join(hints)}."]


class DataWarning(UserWarning):
    """The calculation continued, but something in the input or the result needs your attention."""

    __module__ = "spinwind"


def warn(text: str) -> None:
    """The warning points at the user's own line."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(text, DataWarning, stacklevel=level)
