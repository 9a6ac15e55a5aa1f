"""What the exhibits of one sample are made from."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

HOME, WORK, GAP = "log_residence_minimum", "log_workplace_minimum", "gap"
INTERVAL = ["jackknife_lower", "jackknife_upper"]  # the one that a report leads with


def band_name(band: str) -> str:
    return "no band" if band == "none" else f"{band} km"


@dataclass(frozen=True)
class View:
    name: str
    panel: pd.DataFrame
    wages: pd.DataFrame
    attrition: pd.DataFrame
    crossings: pd.DataFrame
    estimates: pd.DataFrame
    facts: dict[str, Any]
    title: str = ""

    @property
    def band(self) -> str:
        return str(self.facts["bands"][0])

    @property
    def bands(self) -> list[str]:
        """From the narrowest."""
        return sorted(self.facts["bands"], key=lambda band: float("inf" if band == "none" else band))

    @property
    def where(self) -> str:
        return "at any distance from the border" if self.band == "none" else f"within {self.band} km of the border"

    @property
    def crossers(self) -> pd.DataFrame:
        return self.panel[self.panel["residence_state"] != self.panel["workplace_state"]]

    def exhibit(self, name: str) -> str:
        return f"border_{self.name}_{name}"

    def rows(self, table: str, column: str | None = None, term: str | None = None) -> pd.DataFrame:
        rows = self.estimates
        for key, value in (("table", table), ("column", column), ("term", term)):
            rows = rows if value is None else rows[rows[key] == value]
        return rows
