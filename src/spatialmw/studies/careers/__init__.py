"""The careers part's steps."""
