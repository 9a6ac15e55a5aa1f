"""The `commuting` section of a study."""

from spatialmw.config.base import Settings


class CommutingStudy(Settings):
    pass
