"""The `regional` section of a study."""

from spatialmw.config.base import Settings


class RegionalStudy(Settings):
    pass
