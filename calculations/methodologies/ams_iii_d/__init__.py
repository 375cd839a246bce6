"""AMS-III.D: biogas from manure."""
