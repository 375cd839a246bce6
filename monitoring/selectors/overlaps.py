"""Where imports cover the same minutes and disagree."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from calculations.metering.logs.channel_names import channel_name
from calculations.readers.logs.clock import clock_time
from calculations.readers.logs.readings import Readings
from calculations.readers.logs.timeline import Timeline

_WINDOW_MINUTES = 366 * 24 * 60


def find_conflicts(
    name: str, new: Readings, others: Mapping[str, Readings], time_zone: str | None
) -> list[dict[str, Any]]:
    """For each channel in dispute: for how long, from when, and what each file says at that first minute."""
    everything = {**others, name: new}
    timeline = Timeline(list(everything.values()))
    end = int(new.starts.max()) + new.interval_minutes
    found: dict[str, dict[str, Any]] = {}
    # Only windows that hold readings, as one stray stamp can lie decades from the rest.
    for first in np.unique(new.starts // _WINDOW_MINUTES * _WINDOW_MINUTES).tolist():
        first = max(first, int(new.starts.min()))
        window = timeline.window(first, min((first // _WINDOW_MINUTES + 1) * _WINDOW_MINUTES, end))
        for channel, disputed in window.conflicts.items():
            if channel_name(channel) not in found:
                minute = first + int(disputed.argmax())
                said = {
                    file: Timeline([readings]).window(minute, minute + 1).values.get(channel)
                    for file, readings in everything.items()
                }
                found[channel_name(channel)] = {
                    "channel": channel_name(channel),
                    "first": f"{clock_time(minute, time_zone):%Y-%m-%d %H:%M}",
                    "minutes": 0,
                    "values": {
                        file: float(earlier[0])
                        for file, earlier in said.items()
                        if earlier is not None and not np.isnan(earlier[0])
                    },
                }
            found[channel_name(channel)]["minutes"] += int(disputed.sum())
    return list(found.values())
