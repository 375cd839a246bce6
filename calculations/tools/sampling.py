"""Confidence bounds of a sample's mean."""

import math

from calculations.readers.logs.readings import Values


def student_t(confidence: float, samples: int) -> float:
    """The two-sided quantile of Student's distribution."""
    from scipy.special import stdtrit  # Slow to import, and most projects never need it.

    return float(stdtrit(samples - 1, (1 + confidence) / 2))


def lower_bound(values: Values, confidence: float = 0.95, samples: int | None = None) -> float:
    """The lower end of the two-sided Student interval of the mean, and never below 0.

    `samples` is the number of independent readings, where each is repeated over the minutes that it stands for.
    """
    count = samples or len(values)
    deviation = float(values.std()) * math.sqrt(count / (count - 1))
    return max(float(values.mean()) - student_t(confidence, count) * deviation / math.sqrt(count), 0)
