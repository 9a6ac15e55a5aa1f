"""The regional part of a report."""
