"""The same rises in many cities, each within its own commuting zone."""
