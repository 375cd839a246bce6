"""ACM0001: landfill gas."""
