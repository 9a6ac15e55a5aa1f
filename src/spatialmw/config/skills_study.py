"""The `skills` section of a study."""

from spatialmw.config.base import Settings


class SkillsStudy(Settings):
    pass
