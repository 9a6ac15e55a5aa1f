"""The city part's sections."""
