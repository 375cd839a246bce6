"""The internal rate of return, which a cash flow may have none or several of."""

from collections.abc import Sequence

import numpy as np

from calculations.result import Returns


def internal_rates(flows: Sequence[float]) -> list[float]:
    """Every rate above −100% at which the net present value is zero."""
    trimmed = np.trim_zeros(np.asarray(flows, dtype=float))
    if len(trimmed) < 2:
        return []
    # With x = 1 + rate, the future value is a polynomial in x whose coefficients are the flows.
    roots = np.roots(trimmed / np.abs(trimmed).max())
    return sorted(
        {round(float(root.real) - 1, 12) for root in roots if abs(root.imag) < 1e-9 and root.real > 1e-9}
    )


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
