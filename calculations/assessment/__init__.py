"""Additionality and the investment analysis."""
