"""The one list of parts. The Snakefile, the config, `solve`, `check` and the report all read it.

A part's name is that of its section in a study, its rule file and its folder of results.
"""

from importlib import import_module
from types import ModuleType
from typing import NamedTuple


class Part(NamedTuple):
    package: str
    study: str  # the class of its section, in `settings`
    solves: bool = False  # whether it has `steps.scenario`, and so is a `model:` of `spatialmw solve`

    def module(self, name: str) -> ModuleType:
        return import_module(f"{self.package}.{name}")


# In the order of a report's sections.
PARTS = {
    "impact": Part("spatialmw.impact", "ImpactStudy", solves=True),
    "city": Part("spatialmw.city", "CityStudy", solves=True),
    "national": Part("spatialmw.city.national", "NationalStudy"),
    "border": Part("spatialmw.border", "BorderStudy"),
    "audit": Part("spatialmw.audit", "AuditStudy"),
    "commuting": Part("spatialmw.commuting", "CommutingStudy", solves=True),
    "regional": Part("spatialmw.regional", "RegionalStudy"),
    "skills": Part("spatialmw.skills", "SkillsStudy", solves=True),
    "careers": Part("spatialmw.careers", "CareersStudy", solves=True),
}
