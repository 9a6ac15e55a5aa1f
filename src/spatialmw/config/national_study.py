"""The `national` section of a study."""

from spatialmw.config.base import Settings


class NationalStudy(Settings):
    pass
