"""Readers of the files that only this part takes."""
