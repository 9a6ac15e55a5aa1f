"""Where files meet the border part."""
