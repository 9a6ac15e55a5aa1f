"""The `audit` section of a study."""

from spatialmw.config.base import Settings


class AuditStudy(Settings):
    pass
