"""A border sample's tables."""

from dataclasses import replace

import pandas as pd

from spatialmw.border.model.designs import LOW_WAGE_CEILING, MONTHLY_HOURS
from spatialmw.border.report.view import GAP, HOME, INTERVAL, WORK, View, band_name
from spatialmw.report import formats
from spatialmw.report.document import Columns, Table
from spatialmw.report.regressions import regression_table

TERMS = {HOME: "Log minimum, residence", WORK: "Log minimum, workplace", GAP: "Log minimum, workplace − residence"}
# The paper's number → the file's name and the caption.
CAPTIONS = {
    "1": ("panel", "Panel design: log low-wage commuters across a border"),
    "2": ("same_residence", "Same-residence design: log low-wage commuters"),
    "3": ("job_shares", "Low-wage share of jobs, workplace minus residence"),
    "4": ("resident_shares", "Low-wage share of residents, workplace minus residence"),
    "H.1": ("high_minimums", "Where full-time work at the minimum is not low-wage"),
    "H.2": ("same_workplace", "Same-workplace design: log low-wage commuters"),
    "H.3": ("corners", "Counties linked to two or more other states"),
    "H.4": ("earnings_groups", "Log commuters by earnings group"),
    "Poisson": ("poisson", "Poisson estimates, which keep zero flows"),
}
COMPARISONS = {"panel": "Panel", "residence": "Same residence", "workplace": "Same workplace"}
EFFECTS = {"state_trends": "State trends", "division_years": "Division × year", "pair_trends": "Pair trends"}
CHOICES = {
    "comparison": ("Design", COMPARISONS),
    "outcome": ("Earnings", {"low": "Low", "mid": "Mid", "high": "High"}),
    "high_minimums": ("Such states", {"drop": "Left out", "regroup": "Low + mid"}),
}


def estimates_table(view: View, number: str, folded: bool) -> Table:
    rows = view.rows(number)
    fits, shown = rows.drop_duplicates("column"), rows[rows["term"].isin(TERMS)]
    shares = fits["outcome"].str.endswith("share").any()
    facts = {label: list(fits[key].map(names)) for key, (label, names) in CHOICES.items() if fits[key].nunique() > 1}
    flags = {label: fits["effects"] == key for key, label in EFFECTS.items()} | {"Controls": fits["controls"]}
    marks = _effects(fits) | flags
    facts |= {label: ["Yes" if flag else "" for flag in mark] for label, mark in marks.items() if mark.any()}
    for key, label, digits in (
        ("adjusted_r_squared", "Adjusted R²", 3),
        ("workplace_counties", "Work counties", 0),
        ("residence_counties", "Home counties", 0),
        ("clusters", "Fewest clusters", 0),
        ("mean_outcome", "Mean, in levels", 3 if shares else 1),
    ):
        if fits[key].notna().any():
            facts[label] = ["" if pd.isna(value) else formats.decimal(value, digits) for value in fits[key]]

    name, caption = CAPTIONS[number]
    terms = {term: label for term, label in TERMS.items() if term in set(shown["term"])}
    note = _note(view, number, fits, shown)
    digits, errors = 3 if shares else 2, shown.set_index(["column", "term"])["std_error"].dropna()
    papers = {
        f"Clustered error{label.removeprefix('Log minimum')}": [
            f"[{formats.decimal(errors[column, term], digits)}]" if (column, term) in errors else ""
            for column in fits["column"]
        ]
        for term, label in terms.items()
    }
    leading = rows.assign(std_error=rows["jackknife_std_error"], p_value=rows["jackknife_p_value"])
    table = regression_table(view.exhibit(name), caption, leading, terms, papers | facts, note, digits)
    return replace(table, folded=folded, data=rows)


def _effects(fits: pd.DataFrame) -> dict[str, pd.Series]:
    some, basic = fits["effects"] != "none", fits["effects"] == "basic"
    panel, home, work = (some & (fits["comparison"] == kind) for kind in COMPARISONS)
    return {
        "Pair effects": panel | (some & ~basic),
        "Year effects": panel & (fits["effects"] != "division_years"),
        "Residence × year": home,
        "Workplace × year": work,
        "Workplace effects": home & basic,
        "Residence effects": work & basic,
    }


def _note(view: View, number: str, fits: pd.DataFrame, shown: pd.DataFrame) -> str:
    sentences = [
        "Errors are the jackknife's. Those in brackets cluster by border, work county and home county, like the paper.",
        f"Both ends {view.where}.",
    ]
    if number == "H.1":
        sentences.append(f"These are work states where {MONTHLY_HOURS} hours pay over ${LOW_WAGE_CEILING:,} a month.")
    if fits["controls"].any():
        sentences.append(f"Controls: {', '.join(view.facts['controls']).replace('_', ' ')}.")
    for reason, columns in shown.groupby("reason", sort=False)["column"]:
        sentences.append(f"Not identified in {', '.join(columns.unique())}: {reason}.")
    for dropped, columns in fits.groupby("dropped", sort=False)["column"]:
        sentences.append(f"Rows left out of {', '.join(columns)}: {dropped}.")
    if number != "Poisson":
        sentences.append(f"Compare table {number} of Pérez Pérez (2022).")
    return " ".join(sentences)


def attrition_table(view: View) -> Table:
    frame = view.attrition.assign(
        pairs_removed=-view.attrition["pairs"].diff(), jobs_removed=-view.attrition["jobs"].diff()
    )
    headings = {"pairs_removed": "Pairs removed", "jobs_removed": "Jobs removed", "pairs": "Pairs left"}
    headings |= {"jobs": "Jobs left", "low_wage_jobs": "Low-wage", "low_wage_crossers": "Low-wage, crossing"}
    columns: Columns = {"rule": ("Rule", str)} | {key: (heading, formats.count) for key, heading in headings.items()}
    note = "Jobs are summed over the years. A pair is a home county and a work county, in that order."
    return Table(view.exhibit("attrition"), "What each sample rule removes", frame, columns, note)


def crossings_table(view: View) -> Table:
    """Each direction in its last year; the CSV has every year, band and earnings group."""
    postal = view.facts["postal"]
    flows = view.crossings.assign(
        home=view.crossings["residence_state"].map(postal),
        work=view.crossings["workplace_state"].map(postal),
        jobs=view.crossings[["low", "mid", "high"]].sum(axis=1),
    )
    last = flows[flows["year"] == flows.groupby("work")["year"].transform("max")]
    keys = ["work", "home", "year"]
    wide = last.set_index([*keys, "band"])[["low", "jobs"]].unstack("band", fill_value=0)
    frame = wide["low"].reindex(columns=view.bands, fill_value=0).assign(jobs=wide["jobs"].get(view.band, 0))
    frame = frame.map(formats.count).reset_index()
    frame["direction"] = frame["home"] + " to " + frame["work"]
    columns: Columns = {"direction": ("Home to work", str), "year": ("Year", str)}
    columns |= {band: (band_name(band).capitalize(), str) for band in view.bands}
    columns["jobs"] = (f"All earnings, {band_name(view.band)}", str)
    caption, note = (
        "Low-wage commuters across each border, by band",
        "Before the rules on missing years, local minimums and size.",
    )
    return Table(view.exhibit("crossings"), caption, frame, columns, note, len(frame) > 12, flows)


def high_minimums_table(view: View) -> Table:
    wages = view.wages[view.wages["year"].isin(view.facts["years"])]
    high = wages.assign(monthly=wages["minimum_wage"] * MONTHLY_HOURS).query("monthly > @LOW_WAGE_CEILING")
    frame = high.groupby("state", as_index=False).agg(since=("year", "min"), monthly_pay=("monthly", "mean"))
    frame["state"] = frame["state"].map(view.facts["postal"])
    columns: Columns = {"state": ("State", str), "since": ("First sample year", str)}
    columns["monthly_pay"] = ("Mean monthly pay in those years", formats.dollars)
    caption = f"States where {MONTHLY_HOURS} hours at the minimum pay over ${LOW_WAGE_CEILING:,}"
    return Table(view.exhibit("high_minimum_states"), caption, frame, columns, folded=True)


def truth_table(view: View, elasticity: float) -> Table:
    """The demo's estimates beside what it planted."""
    cases = [
        ("Panel, workplace minimum", "1", "(3)", WORK, elasticity),
        ("Panel, residence minimum", "1", "(3)", HOME, 0.0),
        ("Same residence", "2", "(3)", GAP, elasticity),
        ("Same workplace", "H.2", "(3)", GAP, 0.0),
        ("Corner counties", "H.3", "(3)", GAP, elasticity),
        ("Poisson panel", "Poisson", "(1)", WORK, elasticity),
        ("Mid-wage commuters", "H.4", "(5)", GAP, 0.0),
    ]
    planted = pd.DataFrame(cases, columns=["design", "table", "column", "term", "truth"])
    frame = planted.merge(view.estimates)[["design", "truth", "estimate", "lower", "upper", *INTERVAL]]
    headings = {"truth": "Planted", "estimate": "Estimate", INTERVAL[0]: "95% from", INTERVAL[1]: "to"}
    columns: Columns = {"design": ("Design", str)} | {key: (text, formats.decimal) for key, text in headings.items()}
    return Table(view.exhibit("versus_truth"), "Elasticities beside the truth", frame, columns)
