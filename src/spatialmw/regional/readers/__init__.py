"""Readers of the files that only this part takes, and the settings for which `spatialmw check` calls them."""

from spatialmw.regional.readers import brazil

READERS = {"minimum_wage.brazil": brazil.read_minimum_wages, "microregions": brazil.read_microregions}
