"""The internal rate of return, which a cash flow may have none or several of."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from calculations.result import Returns

_SAME_RATE = 1e-6
"""Where the NPV only touches zero, floats give two roots this close together, or this close to real."""


def internal_rates(flows: Sequence[float]) -> list[float]:
    """Every rate above −100% at which the net present value is zero."""
    largest = max(map(abs, flows), default=0)
    if not largest:
        return []
    # With x = 1 + rate, the future value is a polynomial in x whose coefficients are the flows.
    roots = np.roots(np.round(np.asarray(flows) / largest, 15))
    real = sorted(
        float(root.real) for root in roots if abs(root.imag) < _SAME_RATE and root.real > _SAME_RATE
    )
    return [round(root - 1, 12) for lower, root in pairwise([0.0, *real]) if root - lower > _SAME_RATE]


def returns(npv: float, flows: Sequence[float]) -> Returns:
    rates = internal_rates(flows)
    if len(rates) == 1:
        return Returns(npv=npv, irr=rates[0], rates=rates, irr_text=f"{rates[0]:.2%}")
    listed = ", ".join(f"{rate:.2%}" for rate in rates)
    return Returns(
        npv=npv,
        rates=rates,
        irr_text=f"several ({listed}); go by the NPV" if rates else "none; go by the NPV",
    )
