"""The design audit's exhibits."""
