"""Readers of the files that only this part takes, and the settings for which `spatialmw check` calls them."""

from spatialmw.skills.readers import tables

READERS = {"attributes": tables.read_attributes, "microdata.metros": tables.read_metros}
