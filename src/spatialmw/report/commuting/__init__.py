"""The commuting model in a report."""
