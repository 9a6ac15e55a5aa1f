"""The files that only the impact part takes."""

from spatialmw.impact.readers.areas import read_areas

READERS = {"impact.inputs.areas": read_areas}
