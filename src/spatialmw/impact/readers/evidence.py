"""Own-wage elasticities: from Dube and Zipperer's repository of studies, and from a solved `city` scenario."""

import numpy as np

from spatialmw.config.files import TableFile
from spatialmw.data.table import Column, read_table
from spatialmw.errors import InputError, did_you_mean
from spatialmw.impact.settings import StudyChoice

FEWEST_STUDIES = 3


def read_studies(file: TableFile, choice: StudyChoice) -> tuple[int, list[float]]:
    """The number of chosen studies; and their median elasticity, then the ends of their middle two-thirds."""
    wanted = {"country": choice.country != "all", "published": choice.published_only, "year": bool(choice.since)}
    wanted |= {choice.workers: choice.workers != "all"}
    rules = ["study_id"] if choice.ids else [name for name, used in wanted.items() if used]
    columns = [Column(name, "text" if name in ("study_id", "country") else "integer") for name in rules]
    studies = read_table(file, [Column("owe_b", aliases=("elasticity",)), *columns]).frame
    for name in rules:
        if name == "study_id":
            for unknown in sorted(set(choice.ids or ()) - set(studies[name])):
                raise InputError(f"{file.path} has no study_id '{unknown}'.{did_you_mean(unknown, studies[name])}")
            studies = studies[studies[name].isin(choice.ids)]
        elif name == "country":
            studies = studies[studies[name].str.casefold() == choice.country.casefold()]
        else:
            studies = studies[studies[name] >= (choice.since if name == "year" else 1)]
    if len(studies) < FEWEST_STUDIES:
        raise InputError(
            f"{file.path}: `studies` leaves {len(studies)} of them, too few for a range. Choose {FEWEST_STUDIES} or "
            "more, or set parameters.job_elasticity."
        )
    return len(studies), np.quantile(studies["owe_b"], [1 / 2, 1 / 6, 5 / 6]).tolist()


def read_structural(file: TableFile) -> dict[str, float]:
    """From a changes.csv: low-wage jobs and pay where the low wage rose, and all jobs in the zone."""
    numbers = [Column(name, blanks=True) for name in ("baseline", "counterfactual")]
    rows = read_table(file, [Column("id", "code"), Column("group", "text"), Column("variable", "text"), *numbers]).frame
    jobs, wage = (rows[(rows["variable"] == name) & (rows["group"] != "all")] for name in ("employment", "wage"))
    low = jobs.merge(wage[wage["group"] == "low"], on=["id", "group"], suffixes=("", "_wage"))
    low = low[(low["counterfactual_wage"] > low["baseline_wage"] * (1 + 1e-9)) & (low["baseline"] > 0)]
    if low.empty:
        raise InputError(f"{file.path}: no low wage rises in it. Give the changes.csv of a `city` minimum wage.")
    pay = np.average(np.log(low["counterfactual_wage"] / low["baseline_wage"]), weights=low["baseline"])
    before, after = low["baseline"].sum(), low["counterfactual"].sum()
    return {
        "elasticity": float(np.log(after / before) / pay),
        "wage_percent": float(100 * np.expm1(pay)),
        "low_wage_job_change": float(after - before),
        "zone_job_change": float(jobs["counterfactual"].sum() - jobs["baseline"].sum()),
    }
