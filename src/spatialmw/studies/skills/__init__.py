"""Where files meet the skills model."""
