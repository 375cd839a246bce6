"""Reading loggers' files, and laying their readings on one grid of minutes."""
