"""The careers part's exhibits."""
