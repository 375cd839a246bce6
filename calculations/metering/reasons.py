"""Why an hour earned what it did."""

from enum import IntFlag, auto

import numpy as np

from calculations.readers.logs.readings import Mask


class Reason(IntFlag):
    NO_DATA = auto()
    IMPOSSIBLE = auto()
    CONFLICT = auto()
    SUBSTITUTED = auto()
    EXCLUDED = auto()
    OUT_OF_SERVICE = auto()
    LATE_CALIBRATION = auto()
    NO_FLAME = auto()
    COLD = auto()
    OUT_OF_LIMITS = auto()
    MEASURED = auto()
    IDLE = auto()
    NO_EVIDENCE = auto()
    NOT_CREDITED = auto()
    ENTERED_AS_TOTAL = auto()
    NO_GAS = auto()
    COUNTED_TWICE = auto()


_WORDS = {
    Reason.NO_DATA: "readings missing",
    Reason.IMPOSSIBLE: "impossible reading",
    Reason.CONFLICT: "logs disagree",
    Reason.SUBSTITUTED: "gap filled by substitution",
    Reason.EXCLUDED: "excluded by the user",
    Reason.OUT_OF_SERVICE: "no instrument in service",
    Reason.LATE_CALIBRATION: "calibration overdue or failed",
    Reason.NO_FLAME: "no flame recorded",
    Reason.COLD: "flare cold or its temperature missing",
    Reason.OUT_OF_LIMITS: "outside the maker's limits",
    Reason.MEASURED: "measured efficiency",
    Reason.IDLE: "not running",
    Reason.NO_EVIDENCE: "no evidence of running",
    Reason.NOT_CREDITED: "not credited by this methodology",
    Reason.ENTERED_AS_TOTAL: "entered as a total",
    Reason.NO_GAS: "no record, but the gas went elsewhere",
    Reason.COUNTED_TWICE: "counted under another device",
}
NORMAL = "normal"

LOSSES = {
    "gaps": "Gaps in the data (estimated)",
    "excluded": "Excluded times and meters out of service",
    "calibration": "Late calibration",
    "flare_efficiency": "Flare efficiency",
    "flare_faults": "Cold or out-of-range flares",
    "idle": "Idle engines and boilers",
    "not_credited": "Uses that earn nothing",
}
"""The steps from methane collected to methane destroyed. The hourly table has a `lost_…_nm3` column for each."""


def in_words(reasons: int) -> str:
    return "; ".join(words for reason, words in _WORDS.items() if reasons & reason) or NORMAL


class Reasons:
    """The reasons that apply to each hour of one device."""

    def __init__(self, minutes: int) -> None:
        self.by_hour = np.zeros(minutes // 60, dtype=np.int32)

    def mark(self, reason: Reason, minutes: Mask | None) -> None:
        if minutes is not None:
            self.by_hour[np.flatnonzero(minutes) // 60] |= reason.value

    def mark_hours(self, reason: Reason, hours: Mask) -> None:
        self.by_hour[hours] |= reason.value

    def has(self, reason: Reason) -> Mask:
        return self.by_hour & reason.value != 0
