"""The emission factor of a grid from its power units (TOOL07 v7, and VT0011 where a version takes it)."""
