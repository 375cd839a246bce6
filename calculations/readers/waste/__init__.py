"""A landfill's waste history."""
