"""Where files meet the commuting model."""
