"""One period's days in one year: its columns, instruments and samples, and the form that its gas takes."""
