"""The `careers` section of a study."""

from spatialmw.config.base import Settings


class CareersStudy(Settings):
    pass
