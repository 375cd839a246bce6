"""Findings about a project file as a whole. None changes a figure."""
