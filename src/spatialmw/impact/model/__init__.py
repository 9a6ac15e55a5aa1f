"""Raises counted on a survey, and carried along commutes."""
