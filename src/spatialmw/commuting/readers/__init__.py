"""Readers of the files that only this part takes, and the settings for which `spatialmw check` calls them."""

from spatialmw.commuting.readers import tables

READERS = {"house_values": tables.read_house_values, "manufacturing": tables.read_manufacturing}
