"""The method's results beside published ones. The cases are fixed here, and nothing is fitted to them."""

from collections.abc import Iterator
from datetime import date
from typing import Any

import numpy as np
import pandas as pd

from spatialmw.config.files import TableFile, TableFiles
from spatialmw.config.workers import WorkerSource
from spatialmw.data.table import Column, read_table
from spatialmw.impact.model.assess import Schedule, assess
from spatialmw.impact.model.groups import by_group
from spatialmw.impact.settings import CBO_ELASTICITY, Comparisons, Parameters, Proposal, Question, Sources
from spatialmw.impact.steps.case import Case, build_case
from spatialmw.report.published import FIRST_COLUMNS, marked
from spatialmw.states import state_fips

Row = tuple[str, str, float, float]


class ComparisonSettings(Comparisons):
    state_minimum_wage: TableFiles
    federal_minimum_wage: TableFiles | None = None

    def case(self, *workers: WorkerSource) -> Case:
        lists: dict[str, Any] = self.model_dump(include={"state_minimum_wage", "federal_minimum_wage"})
        return build_case(Sources(workers=workers, **lists), Question(proposal=_everywhere(date(2030, 1, 1), 1)))


def _everywhere(day: date, level: float) -> Proposal:
    return Proposal(steps={day: level})


def versus_published(settings: ComparisonSettings) -> pd.DataFrame:
    with_tips = (
        own.model_copy(update={"columns": {"wage": "wageotc"}}) for own in (settings.cps_2022, settings.cps_2023)
    )
    rows = [
        *_federal(settings.case(settings.cps_2022)),
        *_later_shares(settings.case(*with_tips), settings.later_shares),
        *restaurant_payroll(settings.case(settings.morg_2014)),
    ]
    return marked(pd.DataFrame(rows, columns=FIRST_COLUMNS))


def _federal(case: Case) -> Iterator[Row]:
    """EPI's and CBO's 2023 estimates for the Raise the Wage Act. CBO's wage growth is a guess."""
    for table, year, growth, published in (
        ("EPI: $17 in July 2028", 2028, 0.029, {"affected": 27.9, "share": 19.0, "direct": 14.7}),
        ("CBO: $17 in July 2029", 2029, 0.036, {"affected": 18.6, "direct": 8.9, "jobs": -0.7}),
    ):
        parameters = Parameters(first_year_growth=0.05, wage_growth=growth)
        workers = case.assess(_everywhere(date(year, 7, 1), 17), parameters, bounds=False).workers()
        jobs, direct = workers["jobs"] / 1e6, workers["direct"]
        affected, logs = jobs @ (direct | workers["indirect"]), np.log(workers["w2"] / workers["w1"])
        ours = {
            "affected": ("Affected workers, millions", affected),
            "share": ("Affected, % of workers", 100 * affected / jobs.sum()),
            "direct": ("Directly affected, millions", jobs @ direct),
            "jobs": ("Job change, millions", CBO_ELASTICITY * (jobs @ (logs * direct))),
        }
        yield from ((table, ours[key][0], value, ours[key][1]) for key, value in published.items())


def _later_shares(case: Case, file: TableFile) -> Iterator[Row]:
    """Wages are carried to the middle of the year that EPI counted."""
    columns = [Column("state_abb", "text"), Column("dates", "text"), Column("low_wage_threshold")]
    later = read_table(file, [*columns, Column("low_wage_share", blanks=True)]).frame.dropna()
    later = later[later["dates"] == "July 2024 through June 2025"].assign(state=later["state_abb"].map(state_fips))
    workers = case.assess(_everywhere(date(2025, 1, 1), 1), bounds=False).workers()
    states = {state: own.to_records() for state, own in workers[["w1", "wage", "jobs"]].groupby(workers["state"])}
    for wage, item in (("w1", "with wages carried forward"), ("wage", "with wages left as they were")):
        errors = [
            np.average(states[state][wage] < limit, weights=states[state]["jobs"]) - share
            for state, limit, share in later[["state", "low_wage_threshold", "low_wage_share"]].dropna().to_numpy()
        ]
        table = "EPI: shares under $10 to $25 by state, 2024-25"
        yield table, f"Mean absolute error in points, {item}", 0.0, 100 * np.abs(errors).mean()


def restaurant_payroll(case: Case) -> Iterator[Row]:
    """An overnight rise from each state's minimum in December 2014. The QCEW's 0.17 to 0.20 is shown by its middle."""
    workforce, day = case.workforce, np.array(["2014-12-01"], "datetime64[D]")
    law = case.law.at(workforce.locations["state"], day)["minimum"].to_numpy()[None]
    for level in (10.10, 12.0):
        schedule = Schedule(day, np.ones(law.size, bool), law, np.full_like(law, level))
        workers = assess(workforce, schedule, Parameters(wage_growth=0), bounds=False).workers()
        workers = workers[workers["restaurant"] == 1]
        payroll = np.log1p(by_group(workers, case.parameters)["payroll_percent"].iloc[0] / 100)
        rise = np.average(np.log(workers["proposal"] / workers["law"]), weights=workers["jobs"])
        yield (
            "QCEW, 2009-2019: restaurant payroll",
            f"Elasticity to the minimum, up to ${level:.2f}",
            0.185,
            payroll / rise,
        )
