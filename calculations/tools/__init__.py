"""The CDM's tools, one to a module."""
