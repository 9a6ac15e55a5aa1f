"""From workers to places: wages at a common make-up of the workforce, and the industry instrument.

`workers` has id (the place), college (1 or 0), female, race, experience, log_wage, hours (in the year) and weight.
"""

import numpy as np
import pandas as pd

from spatialmw.econometrics.covariance import identify
from spatialmw.errors import InputError
from spatialmw.notes import Note

BAND_YEARS, LAST_BAND = 10, 4  # experience of 0-9 years, 10-19, ..., 40 and more


def race_dummies(workers: pd.DataFrame) -> pd.DataFrame:
    races = sorted(set(workers["race"].unique()) - {"white"})
    return pd.DataFrame({f"race_{race}": workers["race"] == race for race in races}, index=workers.index, dtype=float)


def _profile(female: pd.Series, experience: pd.Series) -> pd.DataFrame:
    linear, square = experience / BAND_YEARS, (experience / BAND_YEARS) ** 2
    terms = {"female": female, "linear": linear, "square": square}
    return pd.DataFrame(terms | {"female_linear": female * linear, "female_square": female * square})


def city_wages(workers: pd.DataFrame, least_sample: int = 20) -> tuple[pd.DataFrame, list[Note]]:
    """Each place's workers and wage by skill, after Acemoglu and Autor (2011).

    A place's own regression predicts the log wage of white workers by sex and band of experience, and the cells
    are averaged by their national hours. Centring the regressors at that average makes it a coefficient.
    """
    midpoint = ((workers["experience"] // BAND_YEARS).clip(0, LAST_BAND) + 0.5) * BAND_YEARS
    national = np.average(_profile(workers["female"], midpoint), axis=0, weights=workers["weight"] * workers["hours"])
    centred, college = _profile(workers["female"], workers["experience"]) - national, workers["college"]
    design = pd.concat(
        [college, centred, centred.mul(college, axis=0).add_prefix("college_"), race_dummies(workers)], axis=1
    )
    rows, thin, collinear = [], [], []
    weight, skilled = workers["weight"].to_numpy(float), college.to_numpy() == 1
    # One regression a place, with no errors: arrays are many times quicker than the regression layer's frames.
    columns = np.column_stack([workers["log_wage"], np.ones(len(design)), design]) * np.sqrt(weight)[:, None]
    usable = np.isfinite(columns).all(axis=1)
    for place, own in sorted(workers.groupby("id").indices.items()):
        high, kept = skilled[own], columns[own[usable[own]]]
        if min(high.sum(), (~high).sum()) < least_sample:
            thin.append(place)
            continue
        basis, identified = identify(kept[:, 1:], np.linalg.norm(kept[:, 1:], axis=0))
        if not identified[:2].all():
            collinear.append(place)
            continue
        low_wage, premium = basis[:2] @ np.linalg.lstsq(kept[:, 1:] @ basis, kept[:, 0])[0]
        counts = {"high_workers": weight[own][high].sum(), "low_workers": weight[own][~high].sum()}
        rows.append({"id": place, **counts, "high_wage": np.exp(low_wage + premium), "low_wage": np.exp(low_wage)})
    if len(rows) < 2:
        raise InputError(
            f"Fewer than two locations have {least_sample} usable workers of each skill. "
            "Use a larger sample or larger areas, or lower skills.data.microdata.least_sample."
        )
    notes = []
    reasons = {f"with fewer than {least_sample} sampled workers of a skill": thin, "too uniform to adjust": collinear}
    for reason, places in reasons.items():
        if places:
            share = workers["weight"][workers["id"].isin(places)].sum() / workers["weight"].sum()
            notes.append(Note("dropped", f"Locations {reason}: {share:.1%} of workers.", len(places), "locations"))
    return pd.DataFrame(rows), notes


def industry_instrument(workers: pd.DataFrame) -> tuple[pd.Series, list[Note]]:
    """By place: the log ratio of high to low skill that each industry has elsewhere, averaged over the place's jobs."""
    weight = workers["weight"]
    jobs = pd.DataFrame({"high": weight * workers["college"], "low": weight * (1 - workers["college"])})
    jobs = jobs.groupby([workers["id"], workers["industry"]]).sum()
    elsewhere = jobs.groupby("industry").transform("sum") - jobs
    known = (elsewhere > 0).all(axis=1)
    size, ratio = jobs[known].sum(axis=1), np.log(elsewhere["high"][known] / elsewhere["low"][known])
    lost = float(weight[workers["industry"].isna()].sum() + jobs[~known].to_numpy().sum())
    text = "From the industry instrument: jobs of no known industry, or of one that lacks a skill elsewhere."
    instrument = (size * ratio).groupby("id").sum() / size.groupby("id").sum()
    return instrument, [Note("dropped", text, lost, "people")] if lost else []
