"""What each device destroyed and made, as figures of the trace."""
