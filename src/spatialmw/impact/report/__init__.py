"""The impact part of a report."""
