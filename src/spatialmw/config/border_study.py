"""The `border` section of a study."""

from spatialmw.config.base import Settings


class BorderStudy(Settings):
    pass
