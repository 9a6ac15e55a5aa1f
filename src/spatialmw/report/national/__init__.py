"""The national study's sections of a report."""
