"""The regressions. With C the commuters from n to i in year t, and m the log minimum wage:

    panel           log C = β_n m_nt + β_i m_it + pair effects + year effects
    same residence  log C = β (m_it − m_nt) + residence-year effects + workplace effects
    same workplace  log C = β (m_it − m_nt) + workplace-year effects + residence effects

The second measures β_i and the third −β_n, since their effects absorb the other end's minimum wage.
"""

from dataclasses import dataclass, replace
from typing import Literal, get_args, get_type_hints

import numpy as np
import pandas as pd

from spatialmw.border.model.panel import ENDS
from spatialmw.econometrics.effects import Grouping, Trend
from spatialmw.econometrics.jackknife import LeaveOut
from spatialmw.errors import InputError
from spatialmw.numerics.arrays import log_or
from spatialmw.places import require_columns

LOW_WAGE_CEILING = 1250  # dollars a month
# Four weeks of 40 hours, as in the paper's table H.1. A true month would put even $7.25 over the ceiling.
MONTHLY_HOURS = 160
SHARES = ("job_share", "resident_share")


@dataclass(frozen=True)
class Design:
    """`effects` beyond `basic` are added to it. `high_minimums` treats states where full-time pay is not low."""

    comparison: Literal["panel", "residence", "workplace"] = "panel"
    effects: Literal["none", "basic", "pairs", "state_trends", "division_years", "pair_trends"] = "basic"
    controls: bool = True
    outcome: Literal["low", "mid", "high", "job_share", "resident_share"] = "low"
    corners: bool = False
    high_minimums: Literal["keep", "drop", "regroup"] = "keep"
    poisson: bool = False

    def __post_init__(self) -> None:
        for name, kind in get_type_hints(Design).items():
            if get_args(kind) and getattr(self, name) not in get_args(kind):
                raise InputError(f"A design's {name} cannot be '{getattr(self, name)}'. Use one of {get_args(kind)}.")
        if self.outcome in SHARES and (self.poisson or self.comparison != "panel"):
            raise InputError("Differences in shares are fitted by least squares in the panel design. Use that.")

    @property
    def terms(self) -> list[str]:
        return ["log_residence_minimum", "log_workplace_minimum"] if self.comparison == "panel" else ["gap"]

    @property
    def free_ends(self) -> list[str]:
        """The ends whose yearly changes the effects do not absorb, and whose controls therefore enter."""
        return [end for end in ENDS if end != self.comparison]

    @property
    def needs_own_state(self) -> bool:
        """Whether flows within a state are the comparison group."""
        return self.comparison != "panel" and not self.corners

    @property
    def groupings(self) -> list[Grouping]:
        if self.effects == "none":
            return []
        yearly: Grouping = "year" if self.comparison == "panel" else (self.comparison, "year")
        lasting = self.free_ends[0] if self.comparison != "panel" and self.effects == "basic" else "pair"
        if self.effects == "division_years":
            divisions: list[Grouping] = [(f"{end}_division", "year") for end in self.free_ends]
            return [lasting, *divisions] if self.comparison == "panel" else [lasting, yearly, *divisions]
        return [lasting, yearly]

    @property
    def trends(self) -> list[Trend]:
        units = {"state_trends": [f"{end}_state" for end in self.free_ends], "pair_trends": ["pair"]}
        return [(unit, "year") for unit in units.get(self.effects, [])]

    @property
    def clusters(self) -> list[str]:
        return ["segment", *ENDS, *(["pair"] if self.comparison == "panel" and self.outcome not in SHARES else [])]

    def leave_out(self, rows: pd.DataFrame) -> LeaveOut:
        """A flow involves the states at its two ends, and a comparison of two flows those at their free ends."""
        varying = [f"{end}_state" for end in ENDS if rows[f"{end}_state"].nunique() > 1]
        if self.comparison == "panel" and self.effects != "none" and len(varying) == 1:
            return LeaveOut(varying[0])  # the year effects absorb the shocks of the one state at the other end
        if self.comparison == "panel" or self.effects == "none":
            return LeaveOut("residence_state", partner="workplace_state")
        return LeaveOut(f"{self.free_ends[0]}_state", within=(self.comparison, "year"))

    def rows(self, frame: pd.DataFrame) -> pd.DataFrame:
        """The design's rows of a prepared panel, with the outcome as `level` and as it is fitted, `y`."""
        rows = frame if self.needs_own_state else frame[frame["crosses"]]
        if self.corners:
            end = "workplace" if self.comparison == "workplace" else "residence"
            other = ENDS[1 - ENDS.index(end)]
            rows = rows[rows.groupby(end)[f"{other}_state"].transform("nunique") >= 2]
        if self.outcome in SHARES:
            require_columns(rows, "the panel", [f"{end}_{self.outcome}" for end in ENDS])
            rows = _main_direction(rows)
            level = rows[f"workplace_{self.outcome}"] - rows[f"residence_{self.outcome}"]
        else:
            require_columns(rows, "the panel", [self.outcome, *(["mid"] if self.high_minimums == "regroup" else [])])
            level = rows[self.outcome]
        high = rows["workplace_minimum"] * MONTHLY_HOURS > LOW_WAGE_CEILING
        if self.high_minimums == "regroup" and self.outcome == "low":
            level = level + rows["mid"] * rows["workplace_state"].isin(rows.loc[high, "workplace_state"])
        logged = not self.poisson and self.outcome not in SHARES
        rows = rows.assign(level=level, y=log_or(level.to_numpy(float), np.nan) if logged else level)
        return rows[~high] if self.high_minimums == "drop" else rows


def _main_direction(rows: pd.DataFrame) -> pd.DataFrame:
    """Of each two counties, the direction with more low-wage commuters a year."""
    pairs = rows.groupby([*ENDS, "pair"], as_index=False)["low"].mean().sort_values("low", kind="stable")
    unordered = pd.DataFrame(np.sort(pairs[list(ENDS)].to_numpy(), axis=1))
    return rows[rows["pair"].isin(pairs.loc[~unordered.duplicated(keep="last").to_numpy(), "pair"])]


def _numbered(*designs: Design) -> dict[str, Design]:
    return {f"({number})": design for number, design in enumerate(designs, 1)}


def _steps(design: Design) -> list[Design]:
    return [replace(design, effects="none", controls=False), replace(design, controls=False), design]


_PANEL = [*_steps(Design()), Design(effects="state_trends"), Design(effects="division_years")]
_PAIR_TRENDS = Design(effects="pair_trends")
_RESIDENCE, _WORKPLACE = Design("residence"), Design("workplace")
# Without pair effects, lasting differences between pairs bias Poisson, and least squares in an unbalanced panel.
WITHIN = Design("residence", "pairs")

# Table → column → design, under the paper's numbers.
TABLES: dict[str, dict[str, Design]] = {
    "1": _numbered(*_PANEL, _PAIR_TRENDS),
    "2": _numbered(*_steps(_RESIDENCE), WITHIN),
    "3": _numbered(*(replace(_PANEL[column], outcome="job_share") for column in (1, 2, 4))),
    "4": _numbered(*(replace(_PANEL[column], outcome="resident_share") for column in (1, 2, 4))),
    "H.1": _numbered(
        *(replace(base, high_minimums=rule) for base in (Design(), WITHIN) for rule in ("drop", "regroup"))
    ),
    "H.2": _numbered(*_steps(_WORKPLACE), replace(_WORKPLACE, effects="pairs")),
    "H.3": _numbered(*_steps(replace(_RESIDENCE, corners=True)), *_steps(replace(_WORKPLACE, corners=True))),
    "H.4": _numbered(
        *(replace(base, outcome=group) for base in (_PAIR_TRENDS, _RESIDENCE) for group in ("low", "mid", "high"))
    ),
    "Poisson": _numbered(
        *(replace(design, poisson=True) for design in (*_PANEL[2:], _PAIR_TRENDS, WITHIN, Design("workplace", "pairs")))
    ),
}
