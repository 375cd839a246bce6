"""From an entered total to the same gas."""
