"""What stands beside the official forecast: its uncertainty, the fit to the meters, and the gas curve."""
