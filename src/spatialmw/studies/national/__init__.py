"""The city model on every county at once: its steps. See docs/national.md."""
