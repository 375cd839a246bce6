"""Checks of one input against another, or against what is usual. None changes a figure."""
