"""Monitoring periods as one account, and the protection of what was submitted."""
