"""The border part's exhibits."""
