"""The files that only the impact part takes."""

from functools import partial

from spatialmw.data.minimum_wage import read_list
from spatialmw.impact.readers.areas import read_areas

READERS = {"impact.inputs.areas": read_areas, "state_minimum_wage": partial(read_list, keys=["state"])}
