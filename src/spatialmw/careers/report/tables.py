"""The careers part's tables."""

from functools import partial

import pandas as pd

from spatialmw.report import formats
from spatialmw.report.document import Columns, Table
from spatialmw.report.regressions import regression_table

EXPERIMENTS = {
    "baseline": "As estimated",
    "ability": "Equal ability at entry",
    "search": "Equal search and matching",
    "returns": "Equal returns to experience",
    "intercepts": "Equal nominal wage levels",
}
CHANGES = {
    "job_to_job": "Job to job",
    "job_to_job_move": "Job to job, moving in",
    "via_unemployment": "Via unemployment",
    "via_unemployment_move": "Via unemployment, moving in",
}
logs = partial(formats.decimal, digits=3)


def words(name: str) -> str:
    return name.replace("_", " ")


def points(value: float) -> str:
    return formats.decimal(100 * value, 1)


def share(value: float) -> str:
    return formats.share(value, 0)


_GROUP_AND_SIZE: Columns = {"group": ("Group", words), "size": ("Size", str)}


def premia_table(name: str, caption: str, premia: pd.DataFrame, note: str) -> Table:
    """Tables 1 and 2: a column to each specification, and a block of rows to each group."""
    wages = premia["wages"] + ", " if "wages" in premia else ""
    groups = premia["group"].map(words) + ": " if premia["group"].nunique() > 1 else ""
    stacked = premia.assign(column=(wages + premia["specification"]).str.capitalize(), term=groups + premia["term"])
    rows = stacked.groupby(["group", "column"])["observations"].first().map(formats.count)
    counts = {
        f"of which {words(group)}": [rows.get((group, column), "") for column in stacked["column"].unique()]
        for group in stacked["group"].unique()[1:]
    }
    terms = {term: term.capitalize() for term in stacked["term"]}
    return regression_table(name, caption, stacked, terms, counts, note, digits=3)


def turnover_table(frame: pd.DataFrame) -> Table:
    columns = _GROUP_AND_SIZE | {name: (label, formats.decimal) for name, label in CHANGES.items()}
    columns["weeks_via_unemployment"] = ("Weeks unemployed", formats.decimal)
    columns["weeks_via_unemployment_move"] = ("Weeks, moving in", formats.decimal)
    columns |= {"share_at_entry": ("At entry", share), "share_at_15": ("At 15 years", share)}
    columns |= {f"to_{size}": (f"Ends in {size}", share) for size in frame["size"].unique()}
    note = "Counts are for a worker who spends all 15 years in the class. The last three columns follow its entrants."
    return Table("careers_turnover", "Job changes and moves over 15 years of work", frame, columns, note, folded=True)


def growth_regression_table(frame: pd.DataFrame) -> Table:
    stacked = frame.assign(column=(frame["group"].map(words) + ", " + frame["wages"]).str.capitalize())
    terms = {term: words(term).replace("^2", "²").replace("^3", "³").capitalize() for term in frame["term"]}
    note = "Each person has equal weight. Errors are clustered by person. Unknown: across a job with no wage."
    return regression_table("careers_growth_regression", "Changes in the log wage", stacked, terms, note=note, digits=3)


def growth_sources_table(frame: pd.DataFrame) -> Table:
    kinds = {"within_job": "Within jobs", **CHANGES, "unknown": "Unknown", "total": "Total"}
    entry = {"entry_wage_real": "At entry, real", "entry_wage": "At entry"}
    kinds = {name: label for name, label in entry.items() if name in frame} | kinds
    columns = (
        _GROUP_AND_SIZE | {"measure": ("", str)} | {name: (label, formats.decimal) for name, label in kinds.items()}
    )
    note = "Only real wages are net of local prices. The gap is that in total growth against small places."
    return Table("careers_growth_sources", "Sources of log wage growth over 15 years", frame, columns, note)


def ability_table(name: str, frame: pd.DataFrame) -> Table:
    stacked = frame.assign(column="(" + frame["specification"].astype(str) + ")")
    known = {"medium": "Medium", "large": "Large", "test_score": "Test score, in s.d.", "high_type": "Pr(high type)"}
    terms = {term: label for term, label in known.items() if term in set(frame["term"])}
    fits = {"R²": list(stacked.groupby("column")["r_squared"].first().map(formats.decimal))}
    note = (
        "With a quadratic in experience; errors are clustered by person. "
        "The type was inferred from these same wages, which flatters it."
    )
    return regression_table(name, "Log real wages and two measures of ability", stacked, terms, fits, note)


def counterfactual_table(name: str, caption: str, frame: pd.DataFrame, note: str = "") -> Table:
    changed = frame["experiment"] != "baseline"
    frame = frame.assign(**{column: frame[column].where(changed) for column in frame.filter(regex="change|share")})
    known: Columns = {
        "mobility": ("Mobility", str),
        "experiment": ("Experiment", EXPERIMENTS.__getitem__),
        "size": ("Size", str),
        "truth": ("True premium", logs),
        "premium": ("Premium", logs),
        "premium_lower": ("From", logs),
        "premium_upper": ("To", logs),
        "change": ("Change", logs),
        "change_lower": ("From", logs),
        "change_upper": ("To", logs),
        "share": ("Share of the nominal gap", share),
    }
    return Table(name, caption, frame, {key: known[key] for key in known if key in frame}, note, folded=True)


def fit_table(name: str, caption: str, frame: pd.DataFrame) -> Table:
    columns: Columns = {"item": ("Quantity", str.capitalize)}
    columns |= {"observed": ("Observed", formats.decimal), "model": ("Model", formats.decimal)}
    note = "Rates are percents of quarters worked; flows between classes are percents of all moves; premia are logs."
    return Table(name, caption, frame, columns, note, folded=True)


def parameters_table(name: str, caption: str, frame: pd.DataFrame) -> Table:
    numbers = {"baseline": "Baseline", "counterfactual": "Counterfactual", "truth": "Truth", "estimate": "Estimate"}
    numbers |= {"std_error": "Standard error"}
    columns: Columns = {"term": ("Parameter", str), "symbol": ("Symbol", str)}
    columns |= {key: (label, formats.setting) for key, label in numbers.items() if key in frame}
    columns |= {key: (key.capitalize(), str) for key in ("status", "source") if key in frame}
    return Table(name, caption, frame, columns, folded=True)
