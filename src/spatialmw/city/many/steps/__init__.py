"""Where files meet the model."""
