"""Findings about a period's records and instruments."""
