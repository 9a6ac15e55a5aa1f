"""The city model on every county at once."""
