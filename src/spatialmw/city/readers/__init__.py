"""Readers of the files that only this part takes, and the settings for which `spatialmw check` calls them."""

from spatialmw.city.readers import benefits

READERS = {"replacement_rates": lambda file: benefits.read_replacement_rates([file])}
