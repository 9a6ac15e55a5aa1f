"""Where files meet the impact model."""
